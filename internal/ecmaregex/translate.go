package ecmaregex

import (
	"fmt"
	"strconv"
	"unicode"
	"unicode/utf8"
)

// An analysis is a valid pattern, and what the parser found out about it.
type analysis struct {
	pattern string
	flags   flags
	groups  groups
	traits  traits
	size    int
}

// groups are a pattern's capturing groups.
type groups struct {
	count  int
	byName map[string]int
}

// traits are the features that decide which engine can run a pattern.
type traits struct {
	backtracks   bool // it has something that regexp lacks
	engineFolds  bool // the engine must ignore case: the translation does not list every case
	repeatsEmpty bool // as in (a*)*, where the two engines end the match in different places
	lineAnchors  bool // ^ or $ under the m flag
	properties   int  // how many \p{…} it has
	looksBack    bool // ^, \b or \B
}

func analyse(pattern string, options Options) (analysis, error) {
	flags, err := parseFlags(options.Flags)
	if err != nil {
		return analysis{}, err
	}
	flags.properties = flags.unicode || options.Properties
	p := parser{rest: pattern, flags: flags}
	whole := p.pattern()
	if p.err == nil && p.needsGroups {
		// What \2 and \k mean depends on groups that may come after them.
		p = parser{rest: pattern, flags: flags, known: p.groups, knowsGroups: true}
		whole = p.pattern()
	}
	if p.err != nil {
		return analysis{}, p.err
	}
	return analysis{pattern, flags, p.groups, p.traits, whole.size}, nil
}

// translate rewrites the pattern for an engine, so that it needs no flags: under
// the i flag, for example, "a" becomes "[Aa]".
func (a analysis) translate(to syntax) writer {
	p := parser{rest: a.pattern, flags: a.flags, known: a.groups, knowsGroups: true, out: writer{syntax: to}}
	p.pattern()
	return p.out
}

// A syntax is the pattern language of one engine.
type syntax int

const (
	noSyntax syntax = iota // only checking: nothing is written
	linearSyntax
	backtrackingSyntax
)

// A writer builds a translation.
type writer struct {
	syntax     syntax
	text       []byte
	classChars int64 // how many characters its classes list
}

func (w *writer) write(text string) {
	w.either(text, text)
}

func (w *writer) either(linear, backtracking string) {
	switch w.syntax {
	case linearSyntax:
		w.text = append(w.text, linear...)
	case backtrackingSyntax:
		w.text = append(w.text, backtracking...)
	case noSyntax:
	}
}

func (w *writer) number(n int) {
	if w.syntax != noSyntax {
		w.text = strconv.AppendInt(w.text, int64(n), 10)
	}
}

func (w *writer) char(char rune) {
	switch {
	case w.syntax == noSyntax:
	case char > 0xFFFF:
		w.text = utf8.AppendRune(w.text, char)
	case w.syntax == linearSyntax:
		w.text = fmt.Appendf(w.text, `\x{%x}`, char)
	default:
		w.text = fmt.Appendf(w.text, `\u%04x`, char)
	}
}

// set writes a class. Its ranges are in order, and already hold the other cases.
func (w *writer) set(set charSet, negated bool) {
	if w.syntax == noSyntax {
		return
	}
	if set.properties == "" && countChars(set.ranges) > unicode.MaxRune/2 {
		set.ranges, negated = complement(set.ranges), !negated
	}
	if set.properties == "" && len(set.ranges) == 0 {
		w.everything(negated)
		return
	}
	w.classChars += countChars(set.ranges)
	w.write("[")
	if negated {
		w.write("^")
	}
	for _, r := range set.ranges {
		w.char(r.low)
		if r.high > r.low {
			w.write("-")
			w.char(r.high)
		}
	}
	w.write(set.properties)
	w.write("]")
}

// everything writes the class of all characters, or else of none.
func (w *writer) everything(all bool) {
	if all {
		w.either("(?s:.)", "[^]")
	} else {
		w.either(`[^\x00-\x{10FFFF}]`, "[]")
	}
}
