package plurnk

import (
	"encoding/json"
	"fmt"
	"strings"
)

// A wireStatement's signal and body point into source, at fields whose types
// differ from one operation to the next.
type wireStatement struct {
	Op         Op          `json:"op"`
	Suffix     string      `json:"suffix"`
	Signal     any         `json:"signal"`
	Path       Path        `json:"path"`
	LineMarker *LineMarker `json:"lineMarker"`
	Body       any         `json:"body"`
	Position   Position    `json:"position"`

	source Statement
}

func toWire(s Statement) *wireStatement {
	head, f := s.Head(), s.fields()
	wire := &wireStatement{
		Op: s.Op(), Suffix: head.Suffix, Path: head.Path, LineMarker: head.LineMarker,
		Position: head.Position, source: s,
	}
	switch {
	case f.tags != nil:
		wire.Signal = f.tags
	case f.status != nil:
		wire.Signal = f.status
	default:
		wire.Signal = (*nullable)(f.runtime)
	}
	switch {
	case f.matcher != nil:
		wire.Body = f.matcher
	case f.destination != nil:
		wire.Body = f.destination
	case f.message != nil:
		wire.Body = (*message)(f.message)
	default:
		wire.Body = (*nullable)(f.text)
	}
	return wire
}

// UnmarshalJSON reads the operation first, since it decides the other types.
func (w *wireStatement) UnmarshalJSON(data []byte) error {
	var tag struct {
		Op Op `json:"op"`
	}
	if err := json.Unmarshal(data, &tag); err != nil {
		return err
	}
	s := newStatement(tag.Op)
	if s == nil {
		return fmt.Errorf("operation %q is unknown", tag.Op)
	}
	type plain wireStatement
	*w = *toWire(s)
	if err := json.Unmarshal(data, (*plain)(w)); err != nil {
		return fmt.Errorf("%s statement: %w", tag.Op, err)
	}
	*s.Head() = Header{Suffix: w.Suffix, Path: w.Path, LineMarker: w.LineMarker, Position: w.Position}
	return nil
}

// A message is SEND's body.
type message string

type wireMessage struct {
	Raw  string          `json:"raw"`
	JSON json.RawMessage `json:"json"`
}

func (m message) MarshalJSON() ([]byte, error) {
	if m == "" {
		return []byte("null"), nil
	}
	valid := Send{Body: strings.ToValidUTF8(string(m), "\uFFFD")}
	return json.Marshal(wireMessage{Raw: valid.Body, JSON: valid.JSON()})
}

func (m *message) UnmarshalJSON(data []byte) error { return unmarshalRaw(data, (*string)(m)) }

// unmarshalStatement reads a statement that must be of the target's operation.
func unmarshalStatement[T any](data []byte, target *T) error {
	var wire *wireStatement
	if err := json.Unmarshal(data, &wire); err != nil || wire == nil {
		return err
	}
	source, ok := any(wire.source).(*T)
	if !ok {
		return fmt.Errorf("%s statement cannot be read into %T", wire.Op, target)
	}
	*target = *source
	return nil
}

// MarshalJSON writes the wire form.
func (s *Find) MarshalJSON() ([]byte, error) { return json.Marshal(toWire(s)) }

// UnmarshalJSON reads the wire form.
func (s *Find) UnmarshalJSON(data []byte) error { return unmarshalStatement(data, s) }

// MarshalJSON writes the wire form.
func (s *Read) MarshalJSON() ([]byte, error) { return json.Marshal(toWire(s)) }

// UnmarshalJSON reads the wire form.
func (s *Read) UnmarshalJSON(data []byte) error { return unmarshalStatement(data, s) }

// MarshalJSON writes the wire form.
func (s *Edit) MarshalJSON() ([]byte, error) { return json.Marshal(toWire(s)) }

// UnmarshalJSON reads the wire form.
func (s *Edit) UnmarshalJSON(data []byte) error { return unmarshalStatement(data, s) }

// MarshalJSON writes the wire form.
func (s *Copy) MarshalJSON() ([]byte, error) { return json.Marshal(toWire(s)) }

// UnmarshalJSON reads the wire form.
func (s *Copy) UnmarshalJSON(data []byte) error { return unmarshalStatement(data, s) }

// MarshalJSON writes the wire form.
func (s *Move) MarshalJSON() ([]byte, error) { return json.Marshal(toWire(s)) }

// UnmarshalJSON reads the wire form.
func (s *Move) UnmarshalJSON(data []byte) error { return unmarshalStatement(data, s) }

// MarshalJSON writes the wire form.
func (s *Show) MarshalJSON() ([]byte, error) { return json.Marshal(toWire(s)) }

// UnmarshalJSON reads the wire form.
func (s *Show) UnmarshalJSON(data []byte) error { return unmarshalStatement(data, s) }

// MarshalJSON writes the wire form.
func (s *Hide) MarshalJSON() ([]byte, error) { return json.Marshal(toWire(s)) }

// UnmarshalJSON reads the wire form.
func (s *Hide) UnmarshalJSON(data []byte) error { return unmarshalStatement(data, s) }

// MarshalJSON writes the wire form.
func (s *Send) MarshalJSON() ([]byte, error) { return json.Marshal(toWire(s)) }

// UnmarshalJSON reads the wire form.
func (s *Send) UnmarshalJSON(data []byte) error { return unmarshalStatement(data, s) }

// MarshalJSON writes the wire form.
func (s *Exec) MarshalJSON() ([]byte, error) { return json.Marshal(toWire(s)) }

// UnmarshalJSON reads the wire form.
func (s *Exec) UnmarshalJSON(data []byte) error { return unmarshalStatement(data, s) }
