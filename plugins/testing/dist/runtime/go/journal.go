// Package groundwork is compiled, file by file, into the packages of a copy of the repository. Every name has a
// prefix, and every import an alias, so that none meets one of the package's own.
package groundwork

import (
	_gwos "os"
	_gwpath "path/filepath"
	_gwstrings "strings"
)

// The driver's settings, read before a test can clear the environment.
var (
	_gwJournal, _ = _gwos.OpenFile(_gwos.Getenv("GROUNDWORK_JOURNAL"), _gwos.O_WRONLY|_gwos.O_APPEND, 0)
	_gwPlan, _    = _gwos.ReadFile(_gwos.Getenv("GROUNDWORK_PLAN"))
	_gwIsLimited  = _gwSetting("steps") != ""
	_gwTemporary  = _gwReal(_gwos.TempDir())
)

// _gwNote tells the driver at once, so that a crash loses nothing.
func _gwNote(words ...string) {
	_gwJournal.WriteString(_gwstrings.Join(words, " ") + "\n")
}

// _gwSettings gives the rest of each line of the plan that starts with the name.
func _gwSettings(name string) (values []string) {
	for _, line := range _gwstrings.Split(string(_gwPlan), "\n") {
		if _gwstrings.HasPrefix(line, name+" ") {
			values = append(values, line[len(name)+1:])
		}
	}
	return values
}

func _gwSetting(name string) string {
	return _gwstrings.Join(_gwSettings(name), "")
}

func _gwReal(path string) string {
	if resolved, err := _gwpath.EvalSymlinks(path); err == nil {
		return resolved
	}
	return path
}

func _gwBelow(folder, path string) bool {
	return _gwstrings.HasPrefix(path, folder+string(_gwos.PathSeparator))
}

// _gwMayRemove allows temporary files, what a clean run removed, and what only the copy has.
func _gwMayRemove(path string) bool {
	for _, known := range _gwSettings("writable") {
		if path == known || _gwBelow(known, path) {
			return true
		}
	}
	if root := _gwSetting("root"); _gwBelow(root, path) {
		_, err := _gwos.Lstat(_gwSetting("origin") + path[len(root):])
		return err != nil
	}
	return false
}

// _gwGuard stands before os.Remove and os.RemoveAll, since a fault can turn a path into that of a parent folder.
func _gwGuard(remove func(string) error) func(string) error {
	return func(name string) error {
		whole, _ := _gwpath.Abs(name)
		path := _gwpath.Join(_gwReal(_gwpath.Dir(whole)), _gwpath.Base(whole))
		if _, err := _gwos.Lstat(name); err != nil || _gwBelow(_gwTemporary, path) {
			return remove(name)
		}
		if !_gwIsLimited {
			_gwNote("wrote", path)
		} else if !_gwMayRemove(path) {
			return &_gwos.PathError{Op: "Groundwork kept a mutant from removing", Path: name, Err: _gwos.ErrPermission}
		}
		return remove(name)
	}
}
