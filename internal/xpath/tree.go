package xpath

import (
	"regexp"

	"github.com/triglot/triglot/internal/xmldoc"
)

// An expr is an expression, and the type of its value.
type expr struct {
	kind valueKind
	form form
}

// A form is one of the types below that have an eval method.
type form interface {
	eval(r *run, at focus) value
}

type (
	// A literal is a quoted string or a number.
	literal struct{ value value }

	// A negation is -operand. An even number of signs only converts to a number.
	negation struct {
		operand expr
		signs   int
	}

	// A binary is two operands and an operator, such as "or", "<", "div" or "|".
	binary struct {
		left     expr
		operator string
		right    expr
	}

	// A call is a call of a function.
	call struct {
		name      string
		arguments []expr
		pattern   *regexp.Regexp // of matches
		size      int            // of the pattern, in instructions
	}

	// A path is a list of steps. It starts at the root if it is absolute, at
	// the nodes of from if it has that, as (a|b)[1]/c has, and else at the
	// context node.
	path struct {
		absolute bool
		from     expr
		filter   []predicate // on the nodes of from
		steps    []step
	}
)

// A step is axis::test[predicate][predicate]...
type step struct {
	axis axis
	test nodeTest

	// The predicates before the first positional one can be tried on each node
	// as it is found. The rest need the list of all the nodes.
	early, late []predicate
}

// A predicate is a condition in brackets. It is positional if it depends on
// where a node stands among the others, as [2] and [position() < last()] do.
type predicate struct {
	condition  expr
	positional bool
}

// A nodeTest says which nodes of an axis a step keeps.
type nodeTest struct {
	anyKind bool // node()
	kind    xmldoc.Kind
	anyName bool
	name    string // with anyName, what the name must begin with: "p:" for p:*
}
