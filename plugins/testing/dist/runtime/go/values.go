package groundwork

import (
	_gwerrors "errors"
	_gwreflect "reflect"
	_gwsync "sync"
	_gwunsafe "unsafe"
)

type _gwInteger interface {
	~int | ~int8 | ~int16 | ~int32 | ~int64 | ~uint | ~uint8 | ~uint16 | ~uint32 | ~uint64 | ~uintptr
}

type _gwNumeric interface {
	_gwInteger | ~float32 | ~float64
}

func _gwPick[T interface{}](on uint, fault, value T) T {
	if on == 1 {
		return fault
	}
	return value
}

func _gwAdd[T _gwNumeric](on uint, left, right T) T { return _gwPick(on, left-right, left+right) }

func _gwSubtract[T _gwNumeric](on uint, left, right T) T { return _gwPick(on, left+right, left-right) }

func _gwMultiply[T _gwNumeric](on uint, left, right T) T {
	if on == 1 {
		return left / right
	}
	return left * right
}

func _gwDivide[T _gwNumeric](on uint, left, right T) T { return _gwPick(on, left*right, left/right) }

func _gwRemainder[T _gwInteger](on uint, left, right T) T { return _gwPick(on, left*right, left%right) }

// _gwZero takes its type from its argument, so that no fault has to spell one.
func _gwZero[T interface{}](T) (zero T) { return zero }

func _gwLose[T interface{}](on uint, value T) T { return _gwPick(on, _gwZero(value), value) }

func _gwSpoil[T interface{}](on uint, value T) T {
	if on == 1 {
		return _gwOther(value)
	}
	return value
}

var (
	_gwOthers _gwsync.Map
	_gwError  = _gwerrors.New("mutant")
)

// _gwOther gives a value that is not zero, and always the same one for a type, so that f(x) == f(x) still holds.
func _gwOther[T interface{}](T) T {
	value := new(T)
	_gwFill(_gwreflect.ValueOf(value).Elem(), 3)
	first, _ := _gwOthers.LoadOrStore(_gwreflect.TypeOf(value), value)
	return *first.(*T)
}

func _gwFill(value _gwreflect.Value, depth int) {
	// Reflection alone sets no unexported field.
	value = _gwreflect.NewAt(value.Type(), _gwunsafe.Pointer(value.UnsafeAddr())).Elem()
	filled := func(of _gwreflect.Type) _gwreflect.Value {
		part := _gwreflect.New(of).Elem()
		_gwFill(part, depth-1)
		return part
	}
	switch kind, of := value.Kind(), value.Type(); {
	case kind == _gwreflect.Bool:
		value.SetBool(true)
	case kind == _gwreflect.String:
		value.SetString("mutant")
	case value.CanInt() || value.CanUint() || value.CanFloat():
		value.Set(_gwreflect.ValueOf(113).Convert(of))
	case kind == _gwreflect.Interface && _gwreflect.TypeOf(_gwError).Implements(of):
		value.Set(_gwreflect.ValueOf(_gwError))
	case depth == 0:
	case kind == _gwreflect.Pointer:
		value.Set(filled(of.Elem()).Addr())
	case kind == _gwreflect.Slice:
		value.Set(_gwreflect.Append(value, filled(of.Elem())))
	case kind == _gwreflect.Array && value.Len() > 0:
		_gwFill(value.Index(0), depth-1)
	case kind == _gwreflect.Map:
		value.Set(_gwreflect.MakeMap(of))
		value.SetMapIndex(filled(of.Key()), filled(of.Elem()))
	case kind == _gwreflect.Struct && of.PkgPath() != "sync":
		for at := 0; at < value.NumField(); at++ {
			_gwFill(value.Field(at), depth-1)
		}
	}
}
