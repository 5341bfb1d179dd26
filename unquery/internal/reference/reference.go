// Package reference is a second evaluator, which tests hold the real one to. It
// follows docs/unquery/language.md, shares nothing with the real one but the
// parser, and is as slow as it likes.
//
// Its method differs on purpose. It keeps no running totals: a value in the
// template only records the visits that reach it, and every result is computed
// from that list. For "$sum(a)/$count" over three documents it records three
// contexts. To read the result it adds up a in each, as an exact fraction, and
// divides by the length of the list.
//
// It covers templates over plain JSON, with only the more common functions.
package reference

import (
	"errors"
	"fmt"

	"github.com/triglot/triglot/unquery/syntax"
)

// ErrUnsupported matches the error for a template that this package does not cover.
var ErrUnsupported = errors.New("not covered by the reference")

// Options are the settings of a run.
type Options struct {
	KeepNulls bool
	Now       int64
}

// Run returns the result of a template over JSON documents that stand back to
// back. Floats are written with an exponent, which tells them from integers.
func Run(template, documents string, options Options) (text string, err error) {
	tree, err := syntax.Parse([]byte(template))
	if err != nil {
		return "", err
	}
	docs, err := decodeAll(documents)
	if err != nil {
		return "", err
	}
	defer func() {
		if cause := recover(); cause != nil {
			if err, _ = cause.(error); !errors.Is(err, ErrUnsupported) {
				panic(cause)
			}
		}
	}()
	r := &run{now: options.Now, funcs: map[string]*syntax.Member{}}
	syntax.Walk(tree, func(node syntax.Node) bool {
		if member, ok := node.(*syntax.Member); ok && kindOf(member) == syntax.DirectiveFunc {
			r.funcs[member.Key.(*syntax.Directive).Name] = member
		}
		return true
	})
	root := r.accumulator(tree, options.KeepNulls)
	for _, doc := range docs {
		root.visit(scope{place: placeOf(doc)})
	}
	return encode(root.read().value), nil
}

// unsupported ends the run. Run turns the panic into its error.
func unsupported(what any) data {
	panic(fmt.Errorf("%w: %v", ErrUnsupported, what))
}

type run struct {
	now   int64
	funcs map[string]*syntax.Member
}

// An accumulator is what one part of the template has gathered.
type accumulator interface {
	visit(scope)
	// holds reports whether it has contributed, or has an aggregate's state.
	holds() bool
	read() result
}

type result struct {
	value       data
	contributed bool
	emptied     bool // it would have contributed, had a #then not given nothing
	dropped     bool // a condition that is tested at the end is false
	keptNull    bool // it has a null to show, which the caller asked for

	sortKeys map[*syntax.Sort]data // the results of the sorted values in it
}

// shown reports whether the result appears in the object or array around it.
func (r result) shown() bool { return (r.contributed || r.keptNull) && !r.dropped }

// unless drops a result if one of its end tests failed. What had contributed still has.
func (r result) unless(failed bool) result {
	if failed {
		return result{contributed: r.contributed || r.emptied, keptNull: r.keptNull, dropped: true}
	}
	return r
}

func (r *run) accumulator(template syntax.Template, keepNulls bool) accumulator {
	switch t := template.(type) {
	case *syntax.Object:
		return newObject(r, t, keepNulls)
	case *syntax.Array:
		return &array{run: r, template: t, keepNulls: keepNulls}
	}
	return &leaf{run: r, template: template.(*syntax.Value), keepNulls: keepNulls, tests: endTests{}}
}

// once returns the result of a single visit to a member's template, through its modifiers.
func (r *run) once(member *syntax.Member, s scope, keepNulls bool) result {
	fresh := r.modified(member, keepNulls)
	fresh.visit(s)
	return fresh.read()
}
