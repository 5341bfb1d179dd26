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
	from     []path      // a union in parentheses that it starts from
	filter   []predicate // on that union
	steps    []step
}

type step struct {
	axis, test string
	predicates []predicate
	compiled   *xpath.Expr
}

type predicate struct {
	source   string
	numeric  bool        // it gives the position to keep
	compiled *xpath.Expr // nil where the source depends on position() or last()
}

func (p *path) add(separator, axis, test string, predicates []predicate) {
	if separator == "//" {
		if axis == "child" && !slices.ContainsFunc(predicates, predicate.isPositional) {
			axis = "descendant"
		} else {
			p.steps = append(p.steps, step{axis: "descendant-or-self", test: "node()"})
		}
	}
	p.steps = append(p.steps, step{axis: axis, test: test, predicates: predicates})
}

func (s step) isReverse() bool {
	return strings.HasPrefix(s.axis, "ancestor") || strings.HasPrefix(s.axis, "preceding")
}

func (p predicate) usesPlace() bool    { return strings.Contains(p.source, "\x00") }
func (p predicate) isPositional() bool { return p.numeric || p.usesPlace() }

// compile wraps the source in a call, since the library's expressions keep
// state, but a call evaluates a fresh copy of its argument.
func (p predicate) compile(position, last int) (*xpath.Expr, error) {
	if p.numeric {
		return compileSource("number("+p.source+")", position, last)
	}
	return compileSource("boolean("+p.source+")", position, last)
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
	if s.compiled, err = compileSource(s.axis+"::"+s.test, 1, 1); err != nil {
		return err
	}
	return compilePredicates(s.predicates)
}

func compilePredicates(predicates []predicate) error {
	for i, predicate := range predicates {
		compiled, err := predicate.compile(1, 1)
		if err != nil {
			return err
		}
		if !predicate.usesPlace() {
			predicates[i].compiled = compiled
		}
	}
	return nil
}

func compileSource(source string, position, last int) (*xpath.Expr, error) {
	compiled, err := xpath.Compile(withPlace(source, strconv.Itoa(position), strconv.Itoa(last)))
	switch {
	case err == nil:
		return compiled, nil
	case strings.HasPrefix(err.Error(), "the xpath"): // "... is too complex"
		return nil, &XPathError{Reason: "too many operators or steps", limit: ErrTooDeep}
	}
	return nil, &XPathError{Reason: "holds a name or number that is not supported"}
}
