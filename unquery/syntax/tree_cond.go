package syntax

// Cond is a condition: an [*Or], [*And], [*Not], [*Compare] or [*Test].
type Cond interface {
	Node
	isCond()
}

// Or is X | Y.
type Or struct {
	Pos
	X, Y Cond
}

// And is X & Y.
type And struct {
	Pos
	X, Y Cond
}

// Not is !X.
type Not struct {
	Pos
	X Cond
}

// Compare is X Op Y. If one side holds an aggregate, the other is a literal or
// $now. A *String after matches is a valid regular expression.
type Compare struct {
	Pos
	Op   CompareOp
	X, Y Expr
}

// CompareOp is an operator that tests two values.
type CompareOp string

// The comparisons.
const (
	OpEqual        CompareOp = "="
	OpNotEqual     CompareOp = "!="
	OpLess         CompareOp = "<"
	OpLessEqual    CompareOp = "<="
	OpGreater      CompareOp = ">"
	OpGreaterEqual CompareOp = ">="
	OpContains     CompareOp = "contains"
	OpStartsWith   CompareOp = "starts_with"
	OpEndsWith     CompareOp = "ends_with"
	OpMatches      CompareOp = "matches"
	OpIn           CompareOp = "in"
	OpNotIn        CompareOp = "not_in"
)

// Test is X Op.
type Test struct {
	Pos
	Op TestOp
	X  Expr
}

// TestOp is an operator that tests the value before it.
type TestOp string

// The tests.
const (
	OpExists    TestOp = "!"
	OpIsArray   TestOp = "is_array"
	OpIsObject  TestOp = "is_object"
	OpIsLiteral TestOp = "is_literal"
	OpIsString  TestOp = "is_string"
	OpIsNumber  TestOp = "is_number"
	OpIsInt     TestOp = "is_int"
	OpIsFloat   TestOp = "is_float"
	OpIsBool    TestOp = "is_bool"
)

func (*Or) isCond()      {}
func (*And) isCond()     {}
func (*Not) isCond()     {}
func (*Compare) isCond() {}
func (*Test) isCond()    {}
