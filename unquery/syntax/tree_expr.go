package syntax

// Expr is an expression: a literal ([*Null], [*Bool], [*Int], [*Float],
// [*String], [*Date]), a path ([*Current], [*Field], [*Index], [*Lookup],
// [*Rebase]), or a [*Var], [*Binary], [*If], [*Builtin] or [*Call].
type Expr interface {
	Node
	isExpr()
}

// Null is JSON's null or the empty string. It is only ever a whole [Value].
type Null struct {
	Pos
}

// Bool is true or false.
type Bool struct {
	Pos
	Value bool
}

// Int is a whole number that fits in 64 bits.
type Int struct {
	Pos
	Value int64
}

// Float is any other number. It is finite.
type Float struct {
	Pos
	Value float64
	// Digits is set only for a whole number too long for an [Int], which Value
	// can only approximate. It is that number exactly, with its minus sign and
	// without leading zeros.
	Digits string
}

// String is quoted text.
type String struct {
	Pos
	Value string
}

// Date is $D'Text'.
type Date struct {
	Pos
	Text    string
	Seconds int64 // since the Unix epoch
}

// Current is the dot: the context itself.
type Current struct {
	Pos
}

// Field is Name or X.Name.
type Field struct {
	Pos
	X    Expr // nil for the context
	Name string
}

// Index is X[Index], or X[] for the whole array.
type Index struct {
	Pos
	X     Expr // nil for the context
	Index Expr // evaluated in the context, not in X; nil for []
}

// Lookup is $(Path) or X.$(Path): the text of Path, read as a path from X.
// X.$key and X.%v are short for X.$($key) and X.$(%v).
type Lookup struct {
	Pos
	X    Expr // nil for the context
	Path Expr // evaluated in the context, not in X
}

// Rebase is /X, ../X or <<X: X evaluated in another context.
type Rebase struct {
	Pos
	Origin Origin
	X      Expr // a *Current for a bare ..
}

// Origin is the context in which a [Rebase] starts.
type Origin string

// The origins.
const (
	OriginRoot     Origin = "/"   // the document's root
	OriginUp       Origin = "../" // one key up
	OriginPrevious Origin = "<<"  // the context before the last arrow
)

// Var is %Name or $var(Name).
type Var struct {
	Pos
	Name string
}

// Binary is X Op Y.
type Binary struct {
	Pos
	Op   BinaryOp
	X, Y Expr
}

// BinaryOp is an arithmetic operator.
type BinaryOp string

// The arithmetic operators.
const (
	OpAdd BinaryOp = "+"
	OpSub BinaryOp = "-"
	OpMul BinaryOp = "*"
	OpDiv BinaryOp = "/"
	OpMod BinaryOp = "mod"
)

// If is $if(Cond, Then, Else).
type If struct {
	Pos
	Cond       Cond
	Then, Else Expr
}

// Builtin is a call of one of the language's functions, aggregates included.
// Args holds the arguments that were written, and their number is right. One
// that the grammar wants as a literal is a *String, a *Bool or an *Int; a
// separator left out of $csv(file,,false) is the empty *String.
type Builtin struct {
	Pos
	Name string // without the $
	Args []Expr
}

// Call is a call of a #func, or of a function declared through [WithFunc].
// The function exists, and the number of arguments is right. Names of #funcs
// are unique in a template, whose every later part can call them; $call(f) can
// also come before its #func, and so can any call of a #func that hides one of
// the functions that Triglot adds, such as $round.
type Call struct {
	Pos
	Name     string // without the $
	Args     []Expr
	External bool // declared through WithFunc
}

func (*Null) isExpr()    {}
func (*Bool) isExpr()    {}
func (*Int) isExpr()     {}
func (*Float) isExpr()   {}
func (*String) isExpr()  {}
func (*Date) isExpr()    {}
func (*Current) isExpr() {}
func (*Field) isExpr()   {}
func (*Index) isExpr()   {}
func (*Lookup) isExpr()  {}
func (*Rebase) isExpr()  {}
func (*Var) isExpr()     {}
func (*Binary) isExpr()  {}
func (*If) isExpr()      {}
func (*Builtin) isExpr() {}
func (*Call) isExpr()    {}
