package xmldoc

import (
	"slices"
	"strconv"
	"strings"

	"github.com/antchfx/xpath"
)

// A path is a location path that the library runs a step or a predicate at a
// time. Left to run it whole, the library counts positions across context
// nodes, repeats nodes and loses document order.
type path struct {
	absolute bool
	from     []path     // a union in parentheses that it starts from
	filter   []*formula // on that union
	steps    []step
}

type step struct {
	axis, test string
	tests      []*formula // the predicates before the first positional one
	positional []*formula // the rest
	compiled   *xpath.Expr
}

func (p *path) add(separator, axis, test string, predicates []*formula) {
	plain := slices.IndexFunc(predicates, (*formula).isPositional)
	if plain < 0 {
		plain = len(predicates)
	}
	if separator == "//" {
		if axis == "child" && plain == len(predicates) {
			axis = "descendant"
		} else {
			p.steps = append(p.steps, step{axis: "descendant-or-self", test: "node()"})
		}
	}
	p.steps = append(p.steps, step{axis: axis, test: test, tests: predicates[:plain], positional: predicates[plain:]})
}

func (s *step) isReverse() bool {
	return strings.HasPrefix(s.axis, "ancestor") || strings.HasPrefix(s.axis, "preceding")
}

// enough returns how many nodes that pass the tests settle the step, or 0 for
// all. It keeps following-sibling::x[1] from walking all the siblings.
func (s *step) enough(use operandUse) int {
	switch {
	case len(s.positional) == 0 && use == anyNode:
		return 1
	case len(s.positional) == 0 || s.axis == "preceding": // which the library gives out of order
		return 0
	}
	position, _ := strconv.Atoi(s.positional[0].source)
	return position
}

func compilePaths(paths []path) error {
	for _, path := range paths {
		if err := compilePaths(path.from); err != nil {
			return err
		}
		if err := compilePredicates(path.filter); err != nil {
			return err
		}
		for i := range path.steps {
			if err := path.steps[i].compile(); err != nil {
				return err
			}
		}
	}
	return nil
}

func (s *step) compile() (err error) {
	if s.compiled, err = compileSource(s.axis + "::" + s.test); err != nil {
		return err
	}
	return compilePredicates(slices.Concat(s.tests, s.positional))
}

func compilePredicates(predicates []*formula) error {
	for _, predicate := range predicates {
		if err := predicate.compile(); err != nil {
			return err
		}
	}
	return nil
}

func compileSource(source string) (*xpath.Expr, error) {
	compiled, err := xpath.Compile(source)
	switch {
	case err == nil:
		return compiled, nil
	case strings.HasPrefix(err.Error(), "the xpath"): // "... is too complex"
		return nil, &XPathError{Reason: tooManyTokens, limit: ErrTooLong}
	}
	return nil, &XPathError{Reason: "holds a name or number that is not supported"}
}
