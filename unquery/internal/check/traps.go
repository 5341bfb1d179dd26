package check

import (
	"slices"
	"strings"

	"github.com/triglot/triglot/unquery/syntax"
)

// This file finds habits from other languages that parse here with another meaning.

func (c *checker) comparison(compare *syntax.Compare, at place) {
	switch compare.Op {
	case syntax.OpEqual, syntax.OpNotEqual:
		if slices.ContainsFunc([]syntax.Expr{compare.X, compare.Y}, isFieldNull) {
			c.warnf(compare, at, "null is read as the name of a field; write x! to test that x is not null, and !x! that it is")
		}
	case syntax.OpIn, syntax.OpNotIn:
		c.membership(compare, at)
	}
}

func isFieldNull(expr syntax.Expr) bool {
	field, ok := expr.(*syntax.Field)
	return ok && field.X == nil && field.Name == "null"
}

// membership warns of c in ['Oslo'] and c in 'Oslo'.
func (c *checker) membership(compare *syntax.Compare, at place) {
	item, fault := compare.Y, "%.60s is not an array"
	if index, ok := item.(*syntax.Index); ok && index.X == nil {
		item, fault = index.Index, "%.60s is not a list: brackets pick an element of the context"
	}
	if !isLiteral(item) {
		return
	}
	instead := &syntax.Compare{Op: syntax.OpEqual, X: compare.X, Y: item}
	if compare.Op == syntax.OpNotIn {
		instead.Op = syntax.OpNotEqual
	}
	c.warnf(compare.Y, at, fault+"; write %.60s, or for several values x %s $split('a,b', ',')",
		syntax.Format(compare.Y), syntax.Format(instead), compare.Op)
}

func isLiteral(expr syntax.Expr) bool {
	switch expr.(type) {
	case *syntax.String, *syntax.Int, *syntax.Float, *syntax.Bool, *syntax.Date:
		return true
	}
	return false
}

// index warns of headers['host'].
func (c *checker) index(index *syntax.Index, at place) {
	if key, ok := index.Index.(*syntax.String); ok && index.X != nil {
		c.warnf(index, at, "brackets take the number of an element, not a key; write %.120s",
			syntax.Format(&syntax.Field{X: index.X, Name: key.Value}))
	}
}

// subtraction warns of user-agent, and once of x-forwarded-for.
func (c *checker) subtraction(last *syntax.Binary, at place) {
	if c.hyphens[last] || !isHyphen(last) {
		return
	}
	// The tree of a-b-c is (a-b)-c, so the words come from right to left.
	words, first := []string{firstField(last.Y).Name}, last
	for {
		words = append(words, lastField(first.X).Name)
		before, ok := first.X.(*syntax.Binary)
		if !ok || !isHyphen(before) || firstField(before.Y) != lastField(before) {
			break
		}
		first, c.hyphens[before] = before, true
	}
	slices.Reverse(words)
	name := strings.Join(words, "-")
	c.warnf(lastField(first.X), at, "%.60s is read as a subtraction; write `%.60[1]s` in backticks for a field, or put spaces around the minus", name)
}

// isHyphen reports whether b is a minus that touches a name on each side.
func isHyphen(b *syntax.Binary) bool {
	if b.Op != syntax.OpSub {
		return false
	}
	left, right := lastField(b.X), firstField(b.Y)
	return left != nil && right != nil && left.Column+len(left.Name) == b.Column && right.Column == b.Column+1
}

// lastField returns the name with which the text of expr ends, or nil.
func lastField(expr syntax.Expr) *syntax.Field {
	switch e := expr.(type) {
	case *syntax.Field:
		return e
	case *syntax.Binary:
		return lastField(e.Y)
	case *syntax.Rebase:
		return lastField(e.X)
	}
	return nil
}

// firstField returns the name with which the text of expr starts, or nil.
func firstField(expr syntax.Expr) *syntax.Field {
	switch e := expr.(type) {
	case *syntax.Field:
		if e.X == nil {
			return e
		}
		return firstField(e.X)
	case *syntax.Index:
		return firstField(e.X)
	case *syntax.Lookup:
		return firstField(e.X)
	case *syntax.Binary:
		return firstField(e.X)
	}
	return nil
}
