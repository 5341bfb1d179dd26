package pattern

import (
	"strconv"
	"strings"
	"unicode"
)

// group = "(" [ "?" extension ] alternation ")"
func (p *parser) group() *node {
	if p.depth++; p.depth > maxDepth {
		return p.fail("groups nest more than %d deep", maxDepth)
	}
	defer func() { p.depth-- }()
	if !p.accept("?") {
		return p.capture()
	}
	for _, kind := range [...]string{"=", "!", "<=", "<!", ">"} {
		if p.accept(kind) {
			return &node{op: opSpecialGroup, opening: "(?" + kind, subs: []*node{p.body()}}
		}
	}
	switch {
	case p.accept("P<"):
		return p.namedCapture()
	case p.accept("P="):
		return p.backreference(p.names[p.until(")")])
	case p.accept("("):
		return p.conditional()
	}
	return p.flagGroup()
}

// body = alternation ")"
func (p *parser) body() *node {
	body := p.alternation()
	if !p.accept(")") {
		p.fail("missing )")
	}
	return body
}

// capture = body
func (p *parser) capture() *node {
	index := len(p.closed)
	p.closed = append(p.closed, false)
	body := p.body()
	p.closed[index] = true
	return &node{op: opCapture, subs: []*node{body}}
}

// namedCapture = name ">" capture
func (p *parser) namedCapture() *node {
	name := p.until(">")
	if name == "" || strings.IndexFunc(name, unicode.IsNumber) == 0 || strings.TrimFunc(name, isWord) != "" {
		return p.fail("bad group name %q", name)
	}
	if p.names[name] != 0 {
		return p.fail("two groups are named %q", name)
	}
	p.names[name] = len(p.closed) + 1
	return p.capture()
}

func (p *parser) backreference(group int) *node {
	if group < 1 || group > len(p.closed) || !p.closed[group-1] {
		return p.fail("reference to a group that is unknown or still open")
	}
	return &node{op: opBackreference, group: group, foldCase: p.flags.ignoreCase}
}

// conditional = ( name | digits ) ")" sequence [ "|" sequence ] ")"
func (p *parser) conditional() *node {
	name := p.until(")")
	group, err := strconv.Atoi(name)
	if err != nil {
		group = p.names[name]
	}
	if group < 1 || group > len(p.closed) {
		return p.fail("condition on the unknown group %q", name)
	}
	yes, no := p.sequence(), &node{op: opSequence}
	if p.accept("|") {
		no = p.sequence()
	}
	if !p.accept(")") {
		p.fail("missing ) after the two branches of a condition")
	}
	return &node{op: opConditional, group: group, subs: []*node{yes, no}}
}

// globalFlags = "(?" letters ")"
func (p *parser) globalFlags() (found bool) {
	start := p.rest
	if p.accept("(?") {
		if letters := p.span("aimsux", len(p.rest)); letters != "" && p.accept(")") {
			p.setFlags(letters, true)
			return true
		}
	}
	p.rest = start
	return false
}

// flagGroup = [ letters ] [ "-" letters ] ":" body
func (p *parser) flagGroup() *node {
	outer := p.flags
	letters := p.span("aimsux", len(p.rest))
	p.setFlags(letters, true)
	if letters != "" && p.accept(")") {
		return p.fail("flags for the whole pattern must stand at its start")
	}
	if p.accept("-") {
		p.setFlags(p.span("imsx", len(p.rest)), false)
	}
	if !p.accept(":") {
		return p.fail("unknown extension after (?")
	}
	body := p.body()
	p.flags = outer
	return &node{op: opSequence, subs: []*node{body}}
}

func (p *parser) setFlags(letters string, on bool) {
	for _, letter := range letters {
		switch letter {
		case 'a', 'u':
			p.flags.ascii = letter == 'a'
		case 'i':
			p.flags.ignoreCase = on
		case 'm':
			p.flags.multiline = on
		case 's':
			p.flags.dotAll = on
		case 'x':
			p.flags.verbose = on
		}
	}
}
