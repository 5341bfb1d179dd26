package syntax

import "slices"

var (
	compareOps = []CompareOp{
		OpEqual, OpNotEqual, OpLess, OpLessEqual, OpGreater, OpGreaterEqual,
		OpContains, OpStartsWith, OpEndsWith, OpMatches, OpIn, OpNotIn,
	}
	testOps = []TestOp{
		OpExists, OpIsArray, OpIsObject, OpIsLiteral, OpIsString, OpIsNumber, OpIsInt, OpIsFloat, OpIsBool,
	}
)

// operand is one side of a test.
type operand struct {
	Expr
	aggregate bool // it holds one
}

func (p *parser) operand() operand {
	before := p.aggregates
	expr := p.expression()
	return operand{expr, p.aggregates > before}
}

// wholeCondition = condition END
func (p *parser) wholeCondition() Cond {
	cond := p.condition()
	if p.at("@") {
		p.failf(p.tok, "a condition cannot be sorted")
	}
	p.expectEnd()
	return cond
}

// condition = conjunction { "|" conjunction }
func (p *parser) condition() Cond {
	return nested(p, func() Cond { return p.conditionFrom(p.negation(), false) })
}

// filter is a condition in a key, where || ends it and starts an alternative.
func (p *parser) filter() Cond {
	return nested(p, func() Cond { return p.conditionFrom(p.negation(), true) })
}

// conditionFrom parses the rest of a condition that starts with first.
func (p *parser) conditionFrom(first Cond, inKey bool) Cond {
	cond := p.conjunctionFrom(first)
	for p.at("|") || p.at("||") && (!inKey || p.testFollows()) {
		p.link()
		op := p.next()
		if op.text == "||" {
			p.reportf(op, "write | for or: || joins context modifiers")
		}
		cond = &Or{Pos: op.pos, X: cond, Y: p.conjunctionFrom(p.negation())}
	}
	return cond
}

// testFollows reports whether what comes after a || starts like a test, such as
// a.b=1, which no modifier does.
func (p *parser) testFollows() bool {
	ahead := p.lexer
	t := ahead.next()
	if t.text == "!" || t.text == "(" {
		return true
	}
	if !t.isName() && !t.isComputed() && t.text != "." {
		return false
	}
	for t = ahead.next(); t.text == "." && ahead.next().isName(); {
		t = ahead.next()
	}
	return isTestOperator(t.text)
}

// conjunction = negation { "&" negation }
func (p *parser) conjunctionFrom(cond Cond) Cond {
	for p.at("&") {
		p.link()
		op := p.next()
		if p.accept("&") {
			p.reportf(op, "write & for and, not &&")
		}
		cond = &And{Pos: op.pos, X: cond, Y: p.negation()}
	}
	return cond
}

// negation = "!" negation | "(" condition ")" | expression test
func (p *parser) negation() Cond {
	cond, subject := p.negationOrOperand()
	if cond == nil {
		return p.test(subject)
	}
	return cond
}

// negationOrOperand parses a negation, but stops before the test of one that
// starts with an expression. Only what stands inside a parenthesis tells (a=1)
// from (a)=1, so both are parsed as one and nothing is read twice.
func (p *parser) negationOrOperand() (Cond, operand) {
	switch {
	case p.at("!"):
		op := p.next()
		return &Not{Pos: op.pos, X: nested(p, p.negation)}, operand{}
	case !p.accept("("):
		return nil, p.operand()
	}
	before := p.aggregates
	inner := nested(p, p.conditionOrExpression)
	p.expect(")")
	if cond, ok := inner.(Cond); ok {
		return cond, operand{}
	}
	expr := p.expressionFrom(inner.(Expr))
	return nil, operand{expr, p.aggregates > before}
}

// conditionOrExpression parses the inside of a parenthesis in a condition.
func (p *parser) conditionOrExpression() Node {
	first, subject := p.negationOrOperand()
	if first == nil {
		if p.at(")") {
			return subject.Expr
		}
		first = p.test(subject)
	}
	return p.conditionFrom(first, false)
}

func (p *parser) atTest() bool { return isTestOperator(p.tok.text) }

func isTestOperator(text string) bool {
	return slices.Contains(compareOps, CompareOp(text)) || slices.Contains(testOps, TestOp(text))
}

// test = "!" | TYPE_TEST | ( "!" "=" | COMPARISON ) expression
func (p *parser) test(x operand) Cond {
	if !p.atTest() {
		p.failExpectingTest()
	}
	op := p.next()
	if op.text == "!" && p.accept("=") {
		op.text = string(OpNotEqual)
	}
	if slices.Contains(testOps, TestOp(op.text)) {
		return &Test{Pos: op.pos, Op: TestOp(op.text), X: x.Expr}
	}
	p.skipForeignOperator(op)
	start := p.tok
	p.inList = (op.text == string(OpIn) || op.text == string(OpNotIn)) && p.at("[", "(")
	y := p.operand()
	p.inList = false
	if x.aggregate && !isLiteral(y.Expr) || y.aggregate && !isLiteral(x.Expr) {
		p.reportf(op, "an aggregate can only be compared with a literal")
	}
	if pattern, ok := y.Expr.(*String); ok && CompareOp(op.text) == OpMatches {
		p.checkRegex(start, pattern.Value)
	}
	return &Compare{Pos: op.pos, Op: CompareOp(op.text), X: x.Expr, Y: y.Expr}
}

// foreignOperators maps the comparisons of other languages to ours.
var foreignOperators = map[string]string{
	"==": "=", "===": "=", "!==": "!=", "<>": "!=", "=>": ">=", "=<": "<=", "=~": "matches",
}

// skipForeignOperator reports and passes the rest of an operator such as ==.
func (p *parser) skipForeignOperator(op token) {
	written := op.text
	for !p.atEnd() && foreignOperators[written+p.tok.text] != "" {
		written += p.next().text
	}
	if written != op.text {
		p.reportf(op, "write %s, not %s", foreignOperators[written], written)
	}
}

func (p *parser) failExpectingTest() {
	hint := suggestOperator(p.tok)
	switch {
	case p.atEnd() || p.at(")", ",", "&", "|", "||", "and", "or"):
		hint = "; write x=true to test a boolean, or x! to test that x exists"
	case hint == "":
		hint = p.hint()
	}
	p.failf(p.tok, "expected a comparison or a test, found %s%s", describe(p.tok), hint)
}

func suggestOperator(t token) string {
	if t.kind != tokenWord {
		return ""
	}
	return suggest("", t.text, append(asStrings(compareOps), asStrings(testOps)...))
}

func isLiteral(expr Expr) bool {
	switch e := expr.(type) {
	case *Bool, *Int, *Float, *String, *Date:
		return true
	case *Builtin:
		return e.Name == "now"
	}
	return false
}
