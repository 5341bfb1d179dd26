package syntax

import "slices"

// chain prints modifiers, each after a colon unless it has a mark of its own.
func (p *printer) chain(chain []Modifier) {
	for i, modifier := range chain {
		_, isWhere := modifier.(*Where)
		// A bare colon and then an arrow would be read back as one modifier, :->.
		if !isWhere && (!isArrow(modifier) || i > 0 && isBareColon(chain[i-1])) {
			p.write(":")
		}
		p.modifier(modifier)
	}
}

func (p *printer) union(union *Union) {
	for i, chain := range union.Alternatives {
		if i > 0 {
			p.write("||")
			if isBareColon(chain[0]) {
				p.write(":")
			}
		}
		if i < len(union.Alternatives)-1 {
			p.chainWithoutColons(chain)
		} else {
			p.lastAlternative(chain)
		}
	}
}

func (p *printer) lastAlternative(chain []Modifier) {
	p.modifier(chain[0])
	if len(chain) > 1 && isBareColon(chain[0]) && isArrow(chain[1]) {
		p.write(":")
	}
	p.chain(chain[1:])
}

// chainWithoutColons prints an alternative before a ||, which would otherwise
// start at the last colon.
func (p *printer) chainWithoutColons(chain []Modifier) {
	for i, modifier := range chain {
		if i > 0 {
			p.write(joint(chain[i-1], modifier))
		}
		if where, ok := modifier.(*Where); ok && i+1 < len(chain) {
			p.write("?")
			p.condIn(true, where.Cond)
		} else {
			p.modifier(modifier)
		}
	}
}

// joint returns what keeps two modifiers apart when a colon cannot.
func joint(before, after Modifier) string {
	var entered Expr
	if enter, ok := before.(*Enter); ok {
		entered = enter.Path
	}
	_, fromCurrent := entered.(*Current)
	switch m := after.(type) {
	case *Enter, *Descend:
	case *Elements:
		if m.Path == nil && (entered == nil || fromCurrent) {
			return ""
		}
	default:
		return ""
	}
	if fromCurrent {
		return " ."
	}
	return "."
}

func isBareColon(modifier Modifier) bool {
	enter, ok := modifier.(*Enter)
	return ok && enter.Path == nil
}

func isArrow(modifier Modifier) bool {
	switch modifier.(type) {
	case *Switch, *Nodes, *Each, *AsOf, *OnBranch:
		return true
	}
	return false
}

func (p *printer) modifier(modifier Modifier) {
	if isArrow(modifier) {
		p.write("->")
	}
	switch m := modifier.(type) {
	case *Enter:
		p.path(m.Path)
	case *Elements:
		p.path(m.Path)
		p.write("[]")
	case *Members:
		p.pattern(m.Pattern)
	case *Descend:
		p.write("**")
	case *Where:
		p.write("?")
		p.cond(m.Cond)
	case *Union:
		p.union(m)
	case *Switch:
		p.document(m.Document)
	case *Nodes:
		p.nodes(m)
	case *Each:
		p.each(m)
	case *AsOf:
		p.applied("$date", m.Date)
	case *OnBranch:
		p.applied("$branch", m.Branch)
	}
}

func (p *printer) document(expr Expr) {
	switch e := expr.(type) {
	case *Field, *Index:
		// The path of a variable prints as %v.a, and is written $var(v.a).
		p.write("$var(", Format(e)[len("%"):], ")")
	case *Call:
		if slices.Contains(arrowWords, e.Name) {
			p.write("$call(", e.Name, ")")
		} else {
			p.call(e)
		}
	default:
		p.expr(e)
	}
}

func (p *printer) each(each *Each) {
	if each.Legacy {
		p.path(each.Identifiers)
		return
	}
	p.write("$each(")
	p.exprIn(startsWithBrackets(each.Identifiers), each.Identifiers)
	p.write(")")
}

func startsWithBrackets(expr Expr) bool {
	switch e := expr.(type) {
	case *Index:
		return e.X == nil && e.Index == nil || startsWithBrackets(e.X)
	case *Field:
		return startsWithBrackets(e.X)
	case *Lookup:
		return startsWithBrackets(e.X)
	case *Binary:
		return startsWithBrackets(e.X)
	}
	return false
}

func (p *printer) nodes(nodes *Nodes) {
	for _, s := range shorthands {
		if s.absolute == nodes.Absolute && slices.EqualFunc(nodes.Steps, s.steps, (*Step).is) {
			p.write("$", s.name)
			return
		}
	}
	switch {
	case nodes.Absolute:
		p.write("/")
	case !nodes.Steps[0].is(StepParent):
		p.write("./")
	}
	list(p, nodes.Steps, "/", p.step)
	if n := len(nodes.Steps); n > 0 && nodes.Steps[n-1].is(StepParent) {
		p.write("/")
	}
}

func (s *Step) is(kind StepKind) bool { return s.Kind == kind }

func (p *printer) step(step *Step) {
	switch segment := step.Segment.(type) {
	case nil:
		p.write(string(step.Kind))
	case *String:
		p.write(wordOrQuoted(segment.Value, "'`"))
	case *Var:
		p.expr(segment)
	default:
		p.applied("$", segment)
	}
}
