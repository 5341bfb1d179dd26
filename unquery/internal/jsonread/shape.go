package jsonread

import "math"

// Shape says which parts of a value to build. Scalars are always built, and so
// are the items of an array, each with the array's own Shape. Of an object,
// only the members that the Shape names are. The zero Shape names none.
type Shape struct {
	whole   bool
	fields  []shapeField
	lengths uint64 // has bit n%64 set if a key may be n bytes long
}

type shapeField struct {
	key   string
	shape *Shape
}

// Whole returns a Shape that leaves nothing out.
func Whole() *Shape { return &Shape{whole: true, lengths: math.MaxUint64} }

// KeepWhole makes s leave nothing out.
func (s *Shape) KeepWhole() { s.whole, s.lengths = true, math.MaxUint64 }

// maxFields is where looking a key up would cost more than building its value.
const maxFields = 256

// Field adds a member to s, if it is new, and returns the member's Shape.
func (s *Shape) Field(key string) *Shape {
	if len(s.fields) == maxFields {
		s.KeepWhole()
	}
	if field := s.member(key); field != nil {
		return field
	}
	field := new(Shape)
	s.fields = append(s.fields, shapeField{key, field})
	s.lengths |= 1 << (len(key) % 64)
	return field
}

// Has reports whether the member of that key is built.
func (s *Shape) Has(key string) bool { return s.member(key) != nil }

// member returns the Shape of a member, or nil for one to skip.
func (s *Shape) member(key string) *Shape {
	if s == nil || s.whole {
		return s
	}
	if !s.mayHave(len(key)) {
		return nil
	}
	for i := range s.fields {
		// The first bytes tell most keys apart, with no call to compare the rest.
		if f := &s.fields[i]; len(f.key) == len(key) && (key == "" || f.key[0] == key[0]) && f.key == key {
			return f.shape
		}
	}
	return nil
}

// mayHave rules most keys out by their length alone.
func (s *Shape) mayHave(keyLength int) bool { return s.lengths>>(uint(keyLength)%64)&1 != 0 }
