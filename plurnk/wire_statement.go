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

// MarshalJSON writes the wire form. Read it back as part of an [Item].
func (s *Find) MarshalJSON() ([]byte, error) { return json.Marshal(toWire(s)) }

// MarshalJSON writes the wire form. Read it back as part of an [Item].
func (s *Read) MarshalJSON() ([]byte, error) { return json.Marshal(toWire(s)) }

// MarshalJSON writes the wire form. Read it back as part of an [Item].
func (s *Edit) MarshalJSON() ([]byte, error) { return json.Marshal(toWire(s)) }

// MarshalJSON writes the wire form. Read it back as part of an [Item].
func (s *Copy) MarshalJSON() ([]byte, error) { return json.Marshal(toWire(s)) }

// MarshalJSON writes the wire form. Read it back as part of an [Item].
func (s *Move) MarshalJSON() ([]byte, error) { return json.Marshal(toWire(s)) }

// MarshalJSON writes the wire form. Read it back as part of an [Item].
func (s *Show) MarshalJSON() ([]byte, error) { return json.Marshal(toWire(s)) }

// MarshalJSON writes the wire form. Read it back as part of an [Item].
func (s *Hide) MarshalJSON() ([]byte, error) { return json.Marshal(toWire(s)) }

// MarshalJSON writes the wire form. Read it back as part of an [Item].
func (s *Send) MarshalJSON() ([]byte, error) { return json.Marshal(toWire(s)) }

// MarshalJSON writes the wire form. Read it back as part of an [Item].
func (s *Exec) MarshalJSON() ([]byte, error) { return json.Marshal(toWire(s)) }
