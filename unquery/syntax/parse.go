package syntax

import (
	"cmp"
	"fmt"
	"slices"

	"github.com/triglot/triglot/internal/textenc"
)

// maxErrors is the number of faults after which Parse gives up.
const maxErrors = 100

// Parse parses a template and enforces every static rule of the language. The
// template may hold // and /* */ comments, and may be saved as UTF-8 or UTF-16
// with any line ends.
//
// Faults in the template come back as an [ErrorList]. If the JSON itself is
// sound and within the limits, the tree comes back too, with placeholders for
// the faulty parts: it can be inspected, but is not what its author meant.
func Parse(src []byte, opts ...Option) (Template, error) {
	s, err := newSettings(opts)
	if err != nil {
		return nil, err
	}
	if limit := s.limits.MaxTemplateSize; len(src) > limit {
		message := fmt.Sprintf("the template is larger than Limits.MaxTemplateSize (%d bytes)", limit)
		return nil, ErrorList{{Pos: Pos{1, 1}, Message: message, cause: ErrLimit}}
	}
	text := string(textenc.NormalizeNewlines(textenc.Unicode(src)))
	f := newFile(text, s, nil)
	tree := f.parse()
	// A #func round wins over the built-in $round even in calls above it, whose
	// arguments may then have another grammar. A second pass knows of it in time.
	if ahead := f.funcs.hiddenLater(); len(ahead) > 0 {
		f = newFile(text, s, ahead)
		tree = f.parse()
	}
	if len(f.errors) == 0 {
		return tree, nil
	}
	slices.SortStableFunc(f.errors, func(a, b *Error) int {
		return cmp.Or(cmp.Compare(a.Line, b.Line), cmp.Compare(a.Column, b.Column))
	})
	return tree, f.errors
}

// file parses the JSON of a template, and hands each key and string to a parser.
type file struct {
	json   *jsonScanner
	funcs  *funcTable
	depth  depthGauge
	member string // the key of the innermost open member
	errors ErrorList
}

func newFile(text string, s settings, ahead map[string]int) *file {
	return &file{
		json:  newJSONScanner(text),
		funcs: newFuncTable(s.external, ahead),
		depth: depthGauge{limit: s.limits.MaxTemplateDepth},
	}
}

// To give up on a string or on the whole file, the parser panics with one of
// these and recovers further up, as go/parser does.
type (
	abandonString struct{}
	abandonFile   struct{}
)

// catch, when deferred, ends a panic of type T and no other.
func catch[T abandonString | abandonFile]() {
	if r := recover(); r != nil {
		if _, ok := r.(T); !ok {
			panic(r)
		}
	}
}

func (f *file) report(err *Error) {
	if len(f.errors) == maxErrors {
		err.Message = "too many errors"
		f.abandon(err)
	}
	f.errors = append(f.errors, err)
}

func (f *file) abandon(err *Error) {
	f.errors = append(f.errors, err)
	panic(abandonFile{})
}

// file = template EOF
func (f *file) parse() Template {
	defer catch[abandonFile]()
	f.json.fail = func(err *Error) {
		err.Member = f.member
		f.abandon(err)
	}
	f.json.checkEncoding()
	tree := f.template()
	f.json.expectEnd()
	for _, err := range f.funcs.resolveCallsByName() {
		f.report(err)
	}
	return tree
}

// template = object | array | STRING | NUMBER | "true" | "false" | "null"
func (f *file) template() Template {
	switch f.json.peek() {
	case '{':
		return f.object()
	case '[':
		return f.array()
	case '"':
		return f.stringValue(f.json.quoted())
	}
	literal := f.json.scalar()
	return &Value{Pos: literal.Position(), Expr: literal}
}

// object = "{" [ member { "," member } ] "}"
func (f *file) object() *Object {
	object := &Object{Pos: f.json.pos()}
	f.list('}', func() { object.Members = append(object.Members, f.objectMember()) })
	return object
}

// array = "[" [ template { "," template } ] "]"
func (f *file) array() *Array {
	array := &Array{Pos: f.json.pos()}
	f.list(']', func() { array.Elements = append(array.Elements, f.template()) })
	return array
}

// list reads items from an opening bracket to its closer, each a level down.
func (f *file) list(closer byte, item func()) {
	for more := f.json.openList(closer); more; more = f.json.nextInList(closer) {
		outer := f.depth.enter()
		if f.depth.exceeded() {
			err := f.json.errorHere(f.depth.complaint())
			err.Member, err.cause = f.member, ErrLimit
			f.abandon(err)
		}
		item()
		f.depth.leave(outer)
	}
}

// member = STRING ":" template
func (f *file) objectMember() *Member {
	key := f.json.key()
	outer := f.member
	f.member = key.text
	member := &Member{Pos: key.pos, Key: &NameKey{Pos: key.pos, Name: key.text}}
	f.parseString(key, func(p *parser) { p.memberName(member) })
	f.json.expectColon()
	if directive, ok := member.Key.(*Directive); ok && directive.Kind == DirectiveIf {
		member.Value = f.condition()
	} else {
		member.Value = f.template()
	}
	f.member = outer
	return member
}

func (f *file) stringValue(s jsonString) *Value {
	value := &Value{Pos: s.pos, Expr: &Null{Pos: s.pos}}
	if s.text != "" {
		f.parseString(s, func(p *parser) { value = p.value() })
	}
	return value
}

// condition reads the value of an #if.
func (f *file) condition() Template {
	if f.json.peek() != '"' {
		err := f.json.errorHere("#if needs a condition in a string")
		err.Member = f.member
		f.report(err)
		return f.template()
	}
	s := f.json.quoted()
	condition := &Condition{Pos: s.pos, Cond: &Test{Pos: s.pos, Op: OpExists, X: &Null{Pos: s.pos}}}
	f.parseString(s, func(p *parser) { condition.Cond = p.wholeCondition() })
	return condition
}

// parseString parses s with one rule of the grammar. After an error it skips the
// rest of s, and parsing goes on with the next key or string.
func (f *file) parseString(s jsonString, production func(*parser)) {
	defer catch[abandonString]()
	p := &parser{file: f, source: s, lexer: newLexer(s)}
	p.next()
	production(p)
}
