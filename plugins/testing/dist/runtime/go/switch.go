package groundwork

import (
	_gwflag "flag"
	_gwstrconv "strconv"
	_gwatomic "sync/atomic"
)

const _gwCanary = -2

var (
	_gwMutant    = _gwNumber("mutant", -1)
	_gwMostSteps = _gwNumber("steps", 1<<62)
	_gwSteps     int64
	// A stretch lasts from one event of a test to the next. Each probe is noted once in it.
	_gwStretch int32
	_gwSeenIn  [1 << 20]int32
)

func _gwNumber(name string, otherwise int64) int64 {
	if number, err := _gwstrconv.ParseInt(_gwSetting(name), 10, 64); err == nil {
		return number
	}
	return otherwise
}

// Tests may lie in a package that cannot import this one. The flags are a place that both can reach.
func init() {
	_gwNote("probe", "-1")
	_gwflag.Func("test.groundwork", "ends a stretch of probes", func(string) error {
		_gwatomic.AddInt32(&_gwStretch, 1)
		_gwNote("steps", _gwstrconv.FormatInt(_gwatomic.SwapInt64(&_gwSteps, 0), 10))
		return nil
	})
}

// _gw is the probe. It gives 1 for the fault that is on, and else 0: a comparison of that fits any boolean type.
//
//go:noinline
func _gw(probe int64) uint {
	if _gwMutant == _gwCanary {
		panic("Groundwork's canary: this run must fail")
	}
	if steps := _gwatomic.AddInt64(&_gwSteps, 1); steps > _gwMostSteps {
		if steps == _gwMostSteps+1 {
			_gwNote("endless")
		}
		panic("Groundwork stopped an endless loop")
	}
	if !_gwIsLimited {
		stretch := _gwatomic.LoadInt32(&_gwStretch) + 1
		if _gwatomic.LoadInt32(&_gwSeenIn[probe]) != stretch {
			_gwatomic.StoreInt32(&_gwSeenIn[probe], stretch)
			_gwNote("probe", _gwstrconv.FormatInt(probe, 10))
		}
	}
	if probe == _gwMutant {
		return 1
	}
	return 0
}
