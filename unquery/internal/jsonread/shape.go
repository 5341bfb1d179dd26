package jsonread

import "github.com/triglot/triglot/unquery/internal/value"

// Shape says which parts of a value to build. Scalars are always built, and so
// are the items of an array, each with the array's own Shape. Of an object,
// only the members that the Shape names are. The zero Shape names none.
type Shape struct {
	whole   bool
	fields  []shapeField
	keyBits uint64
}

type shapeField struct {
	key   string
	shape *Shape
}

// Whole returns a Shape that leaves nothing out.
func Whole() *Shape { return &Shape{whole: true} }

// KeepWhole makes s leave nothing out.
func (s *Shape) KeepWhole() { s.whole = true }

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
	s.keyBits |= value.KeyBit(key)
	return field
}

// Has reports whether the member of that key is built.
func (s *Shape) Has(key string) bool { return s.member(key) != nil }

// member returns the Shape of a member, or nil for one to skip.
func (s *Shape) member(key string) *Shape {
	if s == nil || s.whole {
		return s
	}
	if s.keyBits&value.KeyBit(key) != 0 {
		for _, field := range s.fields {
			if field.key == key {
				return field.shape
			}
		}
	}
	return nil
}
