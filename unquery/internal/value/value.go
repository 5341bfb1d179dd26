// Package value holds the immutable JSON values that queries work on.
//
// A Value is three words and is passed by value. It may be borrowed: it then
// points into a buffer that is reused for the next document, and whoever wants
// it for longer calls Keep.
package value

import (
	"math"
	"unsafe"
)

// Kind is the type of a Value.
type Kind uint8

// The kinds of Value. A missing value is Null.
const (
	Null Kind = iota
	Bool
	Int
	Float
	String
	Array
	Object
	Printed // an array that is JSON already, and can only be written out
)

// Value is a JSON value. The zero Value is null.
type Value struct {
	ptr  unsafe.Pointer // a string's bytes, a long integer's digits, the first item or member, or a *large
	bits uint64         // a number, a boolean or a length
	size uint32         // see Size; it saturates
	info info
}

// info packs a Kind, three flags and the depth of nesting.
type info uint32

const (
	kindMask   info = 7
	isBorrowed info = 8
	isLarge    info = 16
	isLong     info = 32
	depthShift      = 8
)

// What a Value and a member's key add to Size, beside their text.
const (
	valueSize = 24
	keySize   = 16
)

// NewBool returns b as a Value.
func NewBool(b bool) Value {
	v := Value{info: info(Bool)}
	if b {
		v.bits = 1
	}
	return v
}

// NewInt returns n as a Value.
func NewInt(n int64) Value {
	return Value{bits: uint64(n), info: info(Int)}
}

// NewFloat returns f as a Value, or null for NaN and the infinities, which
// JSON cannot hold.
func NewFloat(f float64) Value {
	if math.IsNaN(f) || math.IsInf(f, 0) {
		return Value{}
	}
	return Value{bits: math.Float64bits(f), info: info(Float)}
}

// NewLong returns an integer that does not fit in 64 bits, given its digits and
// the nearest float. It is a Float in arithmetic, and exact in everything else.
func NewLong(digits string, nearest float64) Value {
	v := NewFloat(nearest)
	if !v.IsNull() {
		v.ptr, v.size, v.info = unsafe.Pointer(unsafe.StringData(digits)), uint32(len(digits)), v.info|isLong
	}
	return v
}

// IsLong reports whether v is a Float that stands for an integer beyond 64 bits.
func (v Value) IsLong() bool { return v.info&isLong != 0 }

func (v Value) digits() string { return unsafe.String((*byte)(v.ptr), v.size) }

// NewString returns s as a Value.
func NewString(s string) Value {
	return Value{ptr: unsafe.Pointer(unsafe.StringData(s)), bits: uint64(len(s)), size: saturate(len(s)), info: info(String)}
}

// BorrowString returns s as a Value that Keep will copy. It is for text that
// is, or may be, part of a borrowed string.
func BorrowString(s string) Value {
	v := NewString(s)
	v.info |= isBorrowed
	return v
}

// Kind returns the type of v.
func (v Value) Kind() Kind { return Kind(v.info & kindMask) }

// IsNull reports whether v is null or missing.
func (v Value) IsNull() bool { return v.Kind() == Null }

// IsNumber reports whether v is an Int or a Float.
func (v Value) IsNumber() bool { return v.Kind() == Int || v.Kind() == Float }

// IsContainer reports whether v is an Array or an Object.
func (v Value) IsContainer() bool { return v.Kind() >= Array }

// Bool reports whether v is true.
func (v Value) Bool() bool { return v.Kind() == Bool && v.bits != 0 }

// Int returns the integer that v holds, or 0 for another kind.
func (v Value) Int() int64 {
	if v.Kind() != Int {
		return 0
	}
	return int64(v.bits)
}

// Float returns the Int or Float that v holds, or 0 for another kind.
func (v Value) Float() float64 {
	if v.Kind() == Float {
		return math.Float64frombits(v.bits)
	}
	return float64(v.Int())
}

// Text returns a string itself, a number in its shortest form, "true" or
// "false", and "" for anything else. The text of a borrowed value is borrowed.
func (v Value) Text() string {
	if v.Kind() == String {
		return unsafe.String((*byte)(v.ptr), v.bits)
	}
	return v.format()
}

// Len returns the number of bytes in a string, items in an array or members in
// an object, and 0 for another kind.
func (v Value) Len() int {
	if v.Kind() < String {
		return 0
	}
	return int(v.bits)
}

// Size estimates, in constant time, the bytes that v would take in memory if
// it shared nothing.
func (v Value) Size() int { return valueSize + int(v.size) }

// Depth returns how deeply arrays and objects nest in v: 0 for a scalar.
func (v Value) Depth() int { return int(v.info >> depthShift) }

func saturate(size int) uint32 { return uint32(min(size, math.MaxInt32-valueSize)) }

// IsBorrowed reports whether Keep has anything to copy.
func (v Value) IsBorrowed() bool { return v.info&isBorrowed != 0 }
