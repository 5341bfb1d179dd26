package syntax

// Pos is a place in a template file. Both numbers start at 1, and a column
// counts the characters of the file, so a JSON escape takes several.
type Pos struct {
	Line, Column int
}

// Position returns p. Every node has this method, as it embeds a Pos.
func (p Pos) Position() Pos { return p }

// Node is any part of a tree. It is a pointer to one of this package's structs.
// Its position is that of its operator if it has one, else of its first character.
type Node interface {
	Position() Pos
}

// Template is one JSON value of a template: an [*Object], an [*Array], a
// [*Value] or, only under #if, a [*Condition].
type Template interface {
	Node
	isTemplate()
}

// Object is a JSON object. Its members keep their order, and keys may repeat.
type Object struct {
	Pos
	Members []*Member
}

// Member is one member of an object: "Key Modifiers": Value.
type Member struct {
	Pos
	Key       Key
	Modifiers []Modifier // applied from left to right
	Value     Template
}

// Array is a JSON array.
type Array struct {
	Pos
	Elements []Template
}

// Value is a JSON string, number, boolean or null: "Expr?Guard Constraint@Sort".
type Value struct {
	Pos
	Expr  Expr
	Guard Cond // or nil
	// Constraint is nil, or a *Compare or *Test whose X is the same node as Expr.
	Constraint Cond
	Sort       *Sort // or nil
}

// Sort is the @ suffix of a value.
type Sort struct {
	Pos
	Descending bool
	Unique     bool
	Rank       int // the n of @ascending(n), or 0; lower ranks sort first
}

// Condition is the string under #if.
type Condition struct {
	Pos
	Cond Cond
}

// Key is the start of a member's name: a [*NameKey], a [*PatternKey], a
// [*ComputedKey] or a [*Directive].
type Key interface {
	Node
	isKey()
}

// NameKey is a constant key.
type NameKey struct {
	Pos
	Name string
}

// PatternKey is {} or {'Pattern'}: each matching key of the context.
type PatternKey struct {
	Pos
	Pattern string // a valid regular expression; empty for every key
}

// ComputedKey is $(Expr), or an Expr that starts with $ or %. The key is its text.
type ComputedKey struct {
	Pos
	Expr Expr
}

// Directive is a key that starts with #.
type Directive struct {
	Pos
	Kind   DirectiveKind
	Name   string   // for #var, #assign and #func
	Params []string // for #func
}

// DirectiveKind is the word after #.
type DirectiveKind string

// The directives.
const (
	DirectiveIf        DirectiveKind = "if"
	DirectiveExists    DirectiveKind = "exists"
	DirectiveNotExists DirectiveKind = "notexists"
	DirectiveVar       DirectiveKind = "var"
	DirectiveAssign    DirectiveKind = "assign"
	DirectiveFunc      DirectiveKind = "func"
	DirectiveReturn    DirectiveKind = "return"
	DirectiveReturnIf  DirectiveKind = "returnif"
	DirectiveThen      DirectiveKind = "then" // Triglot's extension
)

func (*Object) isTemplate()    {}
func (*Array) isTemplate()     {}
func (*Value) isTemplate()     {}
func (*Condition) isTemplate() {}

func (*NameKey) isKey()     {}
func (*PatternKey) isKey()  {}
func (*ComputedKey) isKey() {}
func (*Directive) isKey()   {}
