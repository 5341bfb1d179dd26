package plurnk

import (
	"encoding/json"
	"errors"
	"fmt"
	"strings"
)

type wireItem struct {
	Kind      string         `json:"kind"`
	Statement *wireStatement `json:"statement,omitempty"`
	Error     *ParseError    `json:"error,omitempty"`
	Text      *string        `json:"text,omitempty"`
	Position  *Position      `json:"position,omitempty"`
}

// MarshalJSON writes the wire form, in which the items are never null.
func (r Result) MarshalJSON() ([]byte, error) {
	type plain Result
	if r.Items == nil {
		r.Items = []Item{}
	}
	return json.Marshal(plain(r))
}

// UnmarshalJSON reads the wire form.
func (r *Result) UnmarshalJSON(data []byte) error {
	type plain Result
	if err := json.Unmarshal(data, (*plain)(r)); err != nil || r.UnparsedTail == nil || len(r.Items) == 0 {
		return err
	}
	tag, ok := strings.CutSuffix(r.UnparsedTail.Reason, neverClosed)
	if last := r.Items[len(r.Items)-1].Err; ok && last != nil && strings.HasPrefix(last.Message, missingCloseTag) {
		last.CloseTag = ":" + tag
	}
	return nil
}

// MarshalJSON writes the wire form, which has no byte range. Bytes that are not
// UTF-8 become U+FFFD, as in any JSON.
func (it Item) MarshalJSON() ([]byte, error) {
	switch {
	case it.Err != nil:
		return json.Marshal(wireItem{Kind: "error", Error: it.Err})
	case !isNil(it.Statement):
		return json.Marshal(wireItem{Kind: "statement", Statement: toWire(it.Statement)})
	}
	return json.Marshal(wireItem{Kind: "text", Text: &it.Text, Position: &it.Position})
}

// UnmarshalJSON reads the wire form. It checks the shape only; pass a statement
// from an untrusted source through [Format] to check its content.
func (it *Item) UnmarshalJSON(data []byte) error {
	var wire wireItem
	if err := json.Unmarshal(data, &wire); err != nil {
		return err
	}
	switch {
	case wire.Kind == "text" && wire.Text != nil && wire.Position != nil:
		*it = Item{Text: *wire.Text, Position: *wire.Position}
	case wire.Kind == "error" && wire.Error != nil:
		*it = Item{Err: wire.Error, Position: wire.Error.Position}
	case wire.Kind == "statement" && wire.Statement != nil:
		*it = Item{Statement: wire.Statement.source, Position: wire.Statement.Position}
	default:
		return fmt.Errorf("item of kind %q is unknown or incomplete", wire.Kind)
	}
	return nil
}

type wireLocalPath struct {
	Kind string `json:"kind"`
	Raw  string `json:"raw"`
}

type wireURLPath struct {
	wireLocalPath
	Scheme   string                `json:"scheme"`
	Username nullable              `json:"username"`
	Password nullable              `json:"password"`
	Hostname nullable              `json:"hostname"`
	Port     *int                  `json:"port"`
	Pathname string                `json:"pathname"`
	Search   map[string]wireValues `json:"search"`
	Fragment nullable              `json:"fragment"`
}

// MarshalJSON writes the wire form, with the parts of a URL.
func (p Path) MarshalJSON() ([]byte, error) {
	u, err := p.URL()
	switch {
	case err != nil:
		return nil, err
	case p == "":
		return []byte("null"), nil
	case u == nil:
		return json.Marshal(wireLocalPath{Kind: "local", Raw: string(p)})
	}
	search := make(map[string]wireValues, len(u.Search))
	for name, values := range u.Search {
		search[name] = values
	}
	return json.Marshal(wireURLPath{
		wireLocalPath: wireLocalPath{Kind: "url", Raw: string(p)},
		Scheme:        u.Scheme, Username: nullable(u.Username), Password: nullable(u.Password),
		Hostname: nullable(u.Hostname), Port: u.Port, Pathname: u.Pathname,
		Search: search, Fragment: nullable(u.Fragment),
	})
}

// UnmarshalJSON reads the wire form.
func (p *Path) UnmarshalJSON(data []byte) error { return unmarshalRaw(data, (*string)(p)) }

type wireMatcher struct {
	Dialect Dialect `json:"dialect"`
	Raw     string  `json:"raw"`
	Pattern *string `json:"pattern,omitempty"`
	Flags   *string `json:"flags,omitempty"`
	Regexp  string  `json:"regexp,omitempty"`
}

// MarshalJSON writes the wire form, with the dialect and the parts of a regex.
func (m Matcher) MarshalJSON() ([]byte, error) {
	if m == "" {
		return []byte("null"), nil
	}
	wire := wireMatcher{Dialect: m.Dialect(), Raw: string(m)}
	if pattern, flags, ok := m.Regex(); ok {
		wire.Pattern, wire.Flags, wire.Regexp = &pattern, &flags, wire.Raw
	}
	return json.Marshal(wire)
}

// UnmarshalJSON reads the wire form.
func (m *Matcher) UnmarshalJSON(data []byte) error { return unmarshalRaw(data, (*string)(m)) }

// unmarshalRaw reads null, or an object whose other members all follow from "raw".
func unmarshalRaw(data []byte, raw *string) error {
	var wire *struct {
		Raw *string `json:"raw"`
	}
	if err := json.Unmarshal(data, &wire); err != nil || wire == nil {
		return err
	}
	if wire.Raw == nil {
		return errors.New(`path or body has no "raw" member`)
	}
	*raw = *wire.Raw
	return nil
}

// A nullable is a string that is null when it is empty.
type nullable string

func (s nullable) MarshalJSON() ([]byte, error) {
	if s == "" {
		return []byte("null"), nil
	}
	return json.Marshal(string(s))
}

// wireValues are the values of one search parameter: a string, or a list of several.
type wireValues []string

func (v wireValues) MarshalJSON() ([]byte, error) {
	if len(v) == 1 {
		return json.Marshal(v[0])
	}
	return json.Marshal([]string(v))
}
