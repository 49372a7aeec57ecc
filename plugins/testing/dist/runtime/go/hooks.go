package groundwork

import (
	_gwflag "flag"
	_gwfmt "fmt"
	_gwos "os"
	_gwreflect "reflect"
	_gwruntime "runtime"
	_gwsort "sort"
	_gwstrconv "strconv"
	_gwstrings "strings"
	_gwsync "sync"
	_gwtesting "testing"
	_gwunsafe "unsafe"
)

var (
	// A test may start the test binary again, and what runs there is no test of this round.
	_gwIsRound = _gwSetting("driver") == _gwstrconv.Itoa(_gwos.Getppid())
	_gwFlags   = _gwflag.CommandLine
	_gwSkipped = _gwPlaces("skip")
	_gwEntered _gwsync.Map
)

// _gwPlaces numbers a setting's values from 1.
func _gwPlaces(setting string) map[string]int {
	places := map[string]int{}
	for at, name := range _gwSettings(setting) {
		places[name] = at + 1
	}
	return places
}

func _gwMark(words ...string) {
	if !_gwIsRound {
		return
	}
	if stretch := _gwFlags.Lookup("test.groundwork"); stretch != nil {
		stretch.Value.Set("")
	}
	_gwNote(words...)
}

// _gwTestOf takes a test, or a suite of testify's.
func _gwTestOf(holder interface{}) _gwtesting.TB {
	if suite, ok := holder.(interface{ T() *_gwtesting.T }); ok {
		holder = suite.T()
	}
	test, ok := holder.(_gwtesting.TB)
	if !ok || !_gwIsRound || _gwreflect.ValueOf(test).IsZero() || test.Name() == "" {
		return nil
	}
	return test
}

// _gwTurn stands before and after a call of Parallel.
func _gwTurn(event string, holder interface{}) {
	if test := _gwTestOf(holder); test != nil {
		_gwMark(event, test.Name())
	}
}

// _gwPanicFile names the file that began the panic which is under way, if one is.
func _gwPanicFile() string {
	callers := make([]uintptr, 32)
	frames := _gwruntime.CallersFrames(callers[:_gwruntime.Callers(0, callers)])
	for frame, more := frames.Next(); more; frame, more = frames.Next() {
		if frame.Function == "runtime.gopanic" {
			frame, _ = frames.Next()
			return frame.File
		}
	}
	return ""
}

// _gwStatusOf takes a panic that a test raises itself for its way to assert.
func _gwStatusOf(name string, cause interface{}) string {
	_gwNote("panic", name, _gwstrings.ReplaceAll(_gwfmt.Sprint(cause), "\n", " "))
	if _, isFault := cause.(_gwruntime.Error); !isFault && _gwstrings.HasSuffix(_gwPanicFile(), "_test.go") {
		return "assertion"
	}
	return "crash"
}

// _gwEnter begins a test. Its result is deferred, and keeps a panic from ending the other tests.
func _gwEnter(holder interface{}) func() {
	test := _gwTestOf(holder)
	if test == nil {
		return func() {}
	}
	name, status := test.Name(), ""
	if _, isHelper := _gwEntered.LoadOrStore(name, true); isHelper {
		return func() {}
	}
	if _gwSkipped[name] > 0 {
		test.SkipNow()
	}
	_gwMark("start", name)
	test.Cleanup(func() {
		switch {
		case status != "":
		case test.Failed():
			status = "assertion"
		case _gwPanicFile() != "":
			status = "crash"
		case test.Skipped():
			status = "skipped"
		default:
			status = "passed"
		}
		_gwMark("end", name, status)
	})
	return func() {
		if cause := recover(); cause != nil && !test.Failed() {
			status = _gwStatusOf(name, cause)
			test.Fail()
		}
		// Other tests may run while it waits for its parallel subtests.
		_gwMark("pause", name)
		test.Cleanup(func() { _gwMark("resume", name) })
	}
}

// _gwExample is _gwEnter for an example, whose output is compared only after it has returned.
func _gwExample(name string) func() {
	if !_gwIsRound || _gwPlaces("run")[name] == 0 {
		return func() {}
	}
	_gwMark("start", name)
	return func() {
		status := "passed"
		if cause := recover(); cause != nil {
			status = _gwStatusOf(name, cause)
		}
		_gwMark("end", name, status)
	}
}

// _gwArrange puts the tests in the plan's order. Package testing offers only a shuffle of its own.
func _gwArrange(all *_gwtesting.M) {
	places := _gwPlaces("run")
	for _, name := range []string{"tests", "examples"} {
		if list := _gwreflect.ValueOf(all).Elem().FieldByName(name); list.IsValid() {
			list = _gwreflect.NewAt(list.Type(), _gwunsafe.Pointer(list.UnsafeAddr())).Elem()
			place := func(at int) int { return places[list.Index(at).FieldByName("Name").String()] }
			_gwsort.SliceStable(list.Interface(), func(one, other int) bool { return place(one) < place(other) })
		}
	}
}
