package syntax

import (
	"bytes"
	"encoding/json"
	"strconv"
	"strings"
)

// Format returns the canonical text of a node: indented JSON for a [Template]
// or a [*Member], and for any other node the text that stands for it inside a
// key or string.
//
// Templates that differ only in spelling print alike. For a tree that [Parse]
// returned without error, parsing the text gives the same tree, positions aside.
func Format(node Node) string {
	p := &printer{notYetDefined: map[string]bool{}}
	Walk(node, func(n Node) bool {
		if d, ok := n.(*Directive); ok && d.Kind == DirectiveFunc {
			p.notYetDefined[d.Name] = true
		}
		return true
	})
	p.node(node)
	return p.out.String()
}

// deepestIndent is the depth from which objects go on one line, so that the
// text stays in proportion to the tree.
const deepestIndent = 16

type printer struct {
	out           bytes.Buffer
	indent        int
	notYetDefined map[string]bool // the #funcs still to be printed
}

func (p *printer) write(texts ...string) {
	for _, text := range texts {
		p.out.WriteString(text)
	}
}

func (p *printer) node(node Node) {
	switch n := node.(type) {
	case Template:
		p.template(n)
	case *Member:
		p.member(n)
	case Key:
		p.key(n)
	case Modifier:
		p.chain([]Modifier{n})
	case *Step:
		p.step(n)
	case Cond:
		p.cond(n)
	case Expr:
		p.expr(n)
	case *Sort:
		p.sort(n)
	}
}

func (p *printer) template(template Template) {
	switch t := template.(type) {
	case *Object:
		p.object(t)
	case *Array:
		p.write("[")
		list(p, t.Elements, ", ", p.template)
		p.write("]")
	case *Value:
		p.value(t)
	case *Condition:
		p.inJSONString(func() { p.cond(t.Cond) })
	}
}

func (p *printer) object(object *Object) {
	if len(object.Members) == 0 {
		p.write("{}")
		return
	}
	margin, closing := " ", " "
	if p.indent < deepestIndent {
		closing = "\n" + strings.Repeat("  ", p.indent)
		margin = closing + "  "
	}
	p.indent++
	p.write("{", margin)
	list(p, object.Members, ","+margin, p.member)
	p.write(closing, "}")
	p.indent--
}

func (p *printer) member(member *Member) {
	p.inJSONString(func() {
		p.key(member.Key)
		p.chain(member.Modifiers)
	})
	p.write(": ")
	p.template(member.Value)
}

func (p *printer) value(value *Value) {
	if value.Guard == nil && value.Constraint == nil && value.Sort == nil {
		switch e := value.Expr.(type) {
		case *Null, *Bool, *Int:
			p.expr(e)
			return
		case *Float:
			p.float(e, 'g')
			return
		}
	}
	p.inJSONString(func() {
		p.expr(value.Expr)
		if value.Guard != nil {
			p.write("?")
			p.condIn(value.Constraint != nil, value.Guard)
		}
		if value.Constraint != nil {
			p.testOf(value.Constraint)
		}
		if value.Sort != nil {
			p.sort(value.Sort)
		}
	})
}

func (p *printer) sort(sort *Sort) {
	p.write("@")
	if sort.Unique {
		p.write("unique_")
	}
	if sort.Descending {
		p.write("descending")
	} else {
		p.write("ascending")
	}
	if sort.Rank != 0 {
		p.write("(", strconv.Itoa(sort.Rank), ")")
	}
}

func (p *printer) key(key Key) {
	switch k := key.(type) {
	case *NameKey:
		p.write(wordOrQuoted(k.Name, "`'"))
	case *PatternKey:
		p.pattern(k.Pattern)
	case *ComputedKey:
		switch k.Expr.(type) {
		case *Var, *Builtin, *Call, *If:
			p.expr(k.Expr)
		default:
			p.applied("$", k.Expr)
		}
	case *Directive:
		p.directive(k)
	}
}

func (p *printer) directive(d *Directive) {
	p.write("#", string(d.Kind))
	if d.Name != "" {
		p.write(" ", d.Name)
	}
	if len(d.Params) > 0 {
		p.write("(", strings.Join(d.Params, ", "), ")")
	}
	if d.Kind == DirectiveFunc {
		delete(p.notYetDefined, d.Name)
	}
}

func (p *printer) pattern(regex string) {
	if regex == "" {
		p.write("{}")
		return
	}
	p.write("{", quote(regex, "'"), "}")
}

// inJSONString turns what content prints into a JSON string.
func (p *printer) inJSONString(content func()) {
	start := p.out.Len()
	content()
	text := string(p.out.Bytes()[start:])
	p.out.Truncate(start)
	encoder := json.NewEncoder(&p.out)
	encoder.SetEscapeHTML(false)
	_ = encoder.Encode(text) // a string always encodes
	p.out.Truncate(p.out.Len() - len("\n"))
}

func list[T any](p *printer, items []T, separator string, item func(T)) {
	for i, each := range items {
		if i > 0 {
			p.write(separator)
		}
		item(each)
	}
}

// quote puts text between the first of marks that it does not hold, or else
// between double quotes, which alone have an escape.
func quote(text, marks string) string {
	for _, mark := range marks {
		if !strings.ContainsRune(text, mark) {
			return string(mark) + text + string(mark)
		}
	}
	return `"` + strings.ReplaceAll(text, `"`, `\"`) + `"`
}

func wordOrQuoted(name, marks string) string {
	if isWord(name) {
		return name
	}
	return quote(name, marks)
}
