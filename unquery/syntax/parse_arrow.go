package syntax

import (
	"slices"
	"strings"
)

// shorthand is an identifier expression that has a name, such as $parent.
type shorthand struct {
	name     string
	absolute bool
	steps    []StepKind
}

var shorthands = []shorthand{
	{name: "self"},
	{name: "parent", steps: []StepKind{StepParent}},
	{name: "children", steps: []StepKind{StepChildren}},
	{name: "descendants", steps: []StepKind{StepChildren, StepSubtree}},
	{name: "descendants_and_self", steps: []StepKind{StepSubtree}},
	{name: "ancestors", steps: []StepKind{StepAncestors}},
	{name: "ancestors_and_self", steps: []StepKind{StepAncestorsAndSelf}},
	{name: "all", absolute: true, steps: []StepKind{StepSubtree}},
}

// arrowWords are the $ names that have a meaning of their own after an arrow.
var arrowWords = func() []string {
	words := []string{"each", "date", "branch"}
	for _, s := range shorthands {
		words = append(words, s.name)
	}
	return words
}()

// arrow = "->" ( arrowFunction | VARIABLE | identifiers | computed | path )
func (p *parser) arrow() Modifier {
	pos := p.next().pos
	switch {
	case p.tok.kind == tokenFunc:
		return p.arrowFunction(pos)
	case p.at("$"):
		start := p.tok.pos
		expr := p.computed()
		if p.at("/") {
			return p.identifierSteps(&Nodes{Pos: pos, Steps: []*Step{{Pos: start, Kind: StepSegment, Segment: expr}}})
		}
		return &Each{Pos: pos, Identifiers: &Lookup{Pos: start, Path: expr}, Legacy: true}
	case p.at("/", ".", "..", "[", "**") || p.tok.kind == tokenQuoted || p.peek(1).text == "/":
		return p.identifiers(pos)
	case p.tok.kind == tokenVar:
		return &Switch{Pos: pos, Document: p.primary()}
	case !p.tok.isName():
		p.failExpecting("an identifier, a variable or a function after ->")
	}
	return &Each{Pos: pos, Identifiers: p.path(), Legacy: true}
}

func (p *parser) afterArrow(t token) bool {
	return strings.HasSuffix(strings.TrimSpace(p.source.text[:t.offset]), "->")
}

// arrowFunction = SHORTHAND | each | ( "$date" | "$branch" ) "(" expression ")"
//
//	| "$var" "(" WORD pathSteps ")" | function
func (p *parser) arrowFunction(pos Pos) Modifier {
	if i := slices.IndexFunc(shorthands, func(s shorthand) bool { return s.name == p.tok.value() }); i >= 0 {
		return shorthands[i].expand(pos, p.next().pos)
	}
	switch {
	case p.accept("$each"):
		return p.each(pos)
	case p.accept("$date"):
		start := p.peek(1)
		date := p.parenthesised()
		if literal, ok := date.(*String); ok {
			p.dateSeconds(start, literal.Value)
		}
		return &AsOf{Pos: pos, Date: date}
	case p.accept("$branch"):
		return &OnBranch{Pos: pos, Branch: p.parenthesised()}
	case p.at("$var"):
		return &Switch{Pos: pos, Document: p.variable(p.next(), p.pathSteps)}
	}
	return &Switch{Pos: pos, Document: p.function()}
}

func (s shorthand) expand(arrow, name Pos) *Nodes {
	nodes := &Nodes{Pos: arrow, Absolute: s.absolute}
	for _, kind := range s.steps {
		nodes.Steps = append(nodes.Steps, &Step{Pos: name, Kind: kind})
	}
	return nodes
}

// each = "$each" "(" expression ")"
func (p *parser) each(pos Pos) *Each {
	p.expect("(")
	if p.at("**") || p.atBrackets() {
		p.failf(p.tok, "$each takes an expression that gives identifiers, not [] or **")
	}
	each := &Each{Pos: pos, Identifiers: p.expression()}
	p.expect(")")
	if p.at("/") {
		p.failf(p.tok, "no path can follow $each(...); start another arrow, as in ->$each(x)->./name")
	}
	return each
}

// identifiers = anchor [ segment ] identifierSteps | segment identifierSteps
func (p *parser) identifiers(pos Pos) *Nodes {
	nodes := &Nodes{Pos: pos}
	if !p.at("/", ".", "..") || p.anchor(nodes) && !p.atIdentifierEnd() {
		p.segment(nodes)
	}
	return p.identifierSteps(nodes)
}

// anchor = "/" | "./" | "../" { "../" }
//
// The last slash after a dot may be left out; anchor reports whether it was there.
func (p *parser) anchor(nodes *Nodes) (slash bool) {
	if nodes.Absolute = p.accept("/"); nodes.Absolute {
		return true
	}
	if p.accept(".") {
		return p.accept("/")
	}
	for slash = true; slash && p.at(".."); slash = p.accept("/") {
		p.link()
		nodes.Steps = append(nodes.Steps, &Step{Pos: p.next().pos, Kind: StepParent})
	}
	return slash
}

func (p *parser) atIdentifierEnd() bool { return p.atEnd() || p.at(":", "?", "||", "->", "{") }

// identifierSteps = { "/" segment | "[" "]" | "**" }
func (p *parser) identifierSteps(nodes *Nodes) *Nodes {
	for p.accept("/") || p.at("[", "**") {
		p.segment(nodes)
	}
	if !p.atIdentifierEnd() {
		p.failf(p.tok, "unexpected %s in an identifier; a segment that is not one plain word goes in quotes", describe(p.tok))
	}
	return nodes
}

// segment = NAME | computed | VARIABLE | "." | "[" "]" | "**"
func (p *parser) segment(nodes *Nodes) {
	p.link()
	step := &Step{Pos: p.tok.pos, Kind: StepSegment}
	switch {
	case p.accept("."):
		return
	case p.tok.isName():
		step.Segment = &String{Pos: step.Pos, Value: p.next().value()}
	case p.at("$"):
		step.Segment = p.computed()
	case p.tok.kind == tokenVar:
		step.Segment = p.primary()
	case p.acceptBrackets():
		step.Kind = StepChildren
	case p.accept("**"):
		step.Kind = StepSubtree
	case p.at("["):
		p.failf(p.tok, "an identifier takes only empty brackets, which stand for all children")
	case p.at(".."):
		p.failf(p.tok, ".. can only start an identifier")
	default:
		p.failExpecting("a segment of an identifier")
	}
	nodes.Steps = append(nodes.Steps, step)
}
