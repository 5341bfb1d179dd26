package plurnk

import "reflect"

// fields holds pointers to a statement's signal and body. Code that reads, writes
// or checks a statement can then switch on the kind of field, and need not know
// all nine operations. One pointer of each of the two groups is set.
type fields struct {
	tags    *[]string
	status  **Status
	runtime *string

	matcher     *Matcher
	destination *Path
	message     *string // SEND's body, which may be JSON
	text        *string
}

func (s *Find) fields() fields { return fields{tags: &s.Tags, matcher: &s.Matcher} }
func (s *Read) fields() fields { return fields{tags: &s.Tags, matcher: &s.Matcher} }
func (s *Edit) fields() fields { return fields{tags: &s.Tags, text: &s.Body} }
func (s *Copy) fields() fields { return fields{tags: &s.Tags, destination: &s.Destination} }
func (s *Move) fields() fields { return fields{tags: &s.Tags, destination: &s.Destination} }
func (s *Show) fields() fields { return fields{tags: &s.Tags, matcher: &s.Matcher} }
func (s *Hide) fields() fields { return fields{tags: &s.Tags, matcher: &s.Matcher} }
func (s *Send) fields() fields { return fields{status: &s.Status, message: &s.Body} }
func (s *Exec) fields() fields { return fields{runtime: &s.Runtime, text: &s.Body} }

// newStatement returns an empty statement, or nil for an unknown operation.
func newStatement(op Op) Statement {
	switch op {
	case OpFind:
		return new(Find)
	case OpRead:
		return new(Read)
	case OpEdit:
		return new(Edit)
	case OpCopy:
		return new(Copy)
	case OpMove:
		return new(Move)
	case OpShow:
		return new(Show)
	case OpHide:
		return new(Hide)
	case OpSend:
		return new(Send)
	case OpExec:
		return new(Exec)
	}
	return nil
}

// isNil reports whether s is nil or holds a nil pointer.
func isNil(s Statement) bool {
	value := reflect.ValueOf(s)
	return s == nil || value.Kind() == reflect.Pointer && value.IsNil()
}
