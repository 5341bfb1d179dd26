package syntax

import (
	"fmt"
	"slices"
	"strconv"

	"github.com/triglot/triglot/unquery/internal/spell"
)

// parser parses one key or string of a file. Each rule of the grammar is a
// method, with the rule as its comment. It never backtracks.
type parser struct {
	file       *file
	source     jsonString
	lexer      lexer
	tok        token // the next token to be parsed
	last       token // the one before it
	aggregates int   // how many have been parsed so far
	inList     bool  // after "in [" or "in (", where people try to write a list
}

// next moves on by one token, and returns the one that it passed.
func (p *parser) next() token {
	p.last, p.tok = p.tok, p.lexer.next()
	if p.tok.kind == tokenUnclosed {
		p.failf(p.tok, "missing closing %s", p.tok.text)
	}
	return p.last
}

// peek returns the nth token after the current one.
func (p *parser) peek(n int) (t token) {
	ahead := p.lexer
	for range n {
		t = ahead.next()
	}
	return t
}

// at reports whether the current token is written as one of texts.
func (p *parser) at(texts ...string) bool { return slices.Contains(texts, p.tok.text) }

func (p *parser) atEnd() bool { return p.tok.kind == tokenEnd }

func (p *parser) accept(text string) bool {
	if !p.at(text) {
		return false
	}
	p.next()
	return true
}

func (p *parser) expect(text string) {
	if !p.accept(text) {
		p.failExpecting(strconv.Quote(text))
	}
}

func (p *parser) expectEnd() {
	if !p.atEnd() {
		p.failf(p.tok, "unexpected %s%s", describe(p.tok), p.hint())
	}
}

// word reads the name of a variable, parameter or function.
func (p *parser) word(what string) token {
	if !isWord(p.tok.text) {
		p.failExpecting(what)
	}
	return p.next()
}

// nested parses a part that lies one level down.
func nested[T any](p *parser, production func() T) T {
	outer := p.file.depth.enter()
	defer p.file.depth.leave(outer)
	p.checkDepth()
	return production()
}

// link counts one more level for an operator or a path step, as in a+b+c or a.b.c.
func (p *parser) link() {
	p.file.depth.link()
	p.checkDepth()
}

func (p *parser) checkDepth() {
	if p.file.depth.exceeded() {
		err := p.errorAt(p.tok, p.file.depth.complaint())
		err.cause = ErrLimit
		p.file.abandon(err)
	}
}

func (p *parser) errorAt(t token, message string) *Error {
	return &Error{Pos: t.pos, Message: message, Member: p.file.member, Text: p.source.text, Offset: t.offset}
}

// reportf records a fault after which the rest of the string still makes sense.
func (p *parser) reportf(t token, format string, args ...any) {
	p.file.report(p.errorAt(t, fmt.Sprintf(format, args...)))
}

// failf records a fault and skips the rest of the string.
func (p *parser) failf(t token, format string, args ...any) {
	p.reportf(t, format, args...)
	panic(abandonString{})
}

func (p *parser) failExpecting(wanted string) {
	p.failf(p.tok, "expected %s, found %s%s", wanted, describe(p.tok), p.hint())
}

func describe(t token) string {
	if t.kind == tokenEnd {
		return "the end of the string"
	}
	return strconv.Quote(abridge(t.text))
}

// suggest returns the end of a message that offers the name nearest to word.
func suggest(sigil, word string, names []string) string {
	if name, ok := spell.Nearest(word, slices.Values(names)); ok {
		return "; did you mean " + sigil + name + "?"
	}
	return ""
}

func asStrings[S ~string](list []S) []string {
	texts := make([]string, len(list))
	for i, s := range list {
		texts[i] = string(s)
	}
	return texts
}
