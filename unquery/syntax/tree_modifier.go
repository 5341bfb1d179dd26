package syntax

// Modifier turns one visit into any number. It moves within the document
// ([*Enter], [*Elements], [*Members], [*Descend]), filters or joins visits
// ([*Where], [*Union]), changes the document ([*Switch]), or works on a
// document store ([*Nodes], [*Each], [*AsOf], [*OnBranch]).
type Modifier interface {
	Node
	isModifier()
}

// Enter is :Path, which visits that path once.
type Enter struct {
	Pos
	// Path is one of:
	//   - nil, for a bare colon: the field named like the result key;
	//   - a *Current;
	//   - a chain of *Field and *Index, whose indexes are *Int;
	//   - a *Lookup without X, for :$(e), and for :e where e starts with $ or %.
	Path Expr
}

// Elements is :Path[] or :[], which visits each element.
type Elements struct {
	Pos
	Path Expr // nil for :[], else a chain of *Field and *Index, whose indexes are *Int
}

// Members is :{} or :{'Pattern'}, which visits each matching member.
type Members struct {
	Pos
	Pattern string // a valid regular expression; empty for every member
}

// Descend is :**, which visits the context and all below it.
type Descend struct {
	Pos
}

// Where is ?Cond after another modifier.
type Where struct {
	Pos
	Cond Cond
}

// Union is :a||b. It is always the last of its chain. Its first alternative
// starts at the nearest colon before it, and the last runs to the end of the
// key: in :p:a[]||b:c the alternatives under p are a[] and b:c.
type Union struct {
	Pos
	Alternatives [][]Modifier
}

// Switch is ->%v, ->$var(v) or ->$function(...), which visits a value as the
// document. ->$xpath_all(...) alone makes one visit for each match.
type Switch struct {
	Pos
	Document Expr
}

// Nodes is an arrow with an identifier expression, such as ->/us/[], which
// visits the nodes that it names. The shorthands are spelt out: $self has no
// steps, $descendants is ./[]/** and $all is /**.
type Nodes struct {
	Pos
	Absolute bool // the steps start at the store's root, not at the current node
	Steps    []*Step
}

// Step leads from each identifier so far to any number of others.
type Step struct {
	Pos
	Kind    StepKind
	Segment Expr // for StepSegment; a *String where it is written as a name
}

// StepKind says where a [Step] leads.
type StepKind string

// The steps. StepParent comes only before all others, and the two kinds of
// ancestors stand alone.
const (
	StepSegment          StepKind = "segment" // to the child named by the text of Segment
	StepParent           StepKind = ".."
	StepChildren         StepKind = "[]"
	StepSubtree          StepKind = "**" // to itself and all its descendants
	StepAncestors        StepKind = "$ancestors"
	StepAncestorsAndSelf StepKind = "$ancestors_and_self"
)

// Each is ->$each(Identifiers), which visits the nodes that a string or an
// array of strings names.
type Each struct {
	Pos
	Identifiers Expr
	Legacy      bool // written as ->field or ->$(e)
}

// AsOf is ->$date(Date), which views the store as it was then.
type AsOf struct {
	Pos
	Date Expr
}

// OnBranch is ->$branch(Branch), which views the store on that branch.
type OnBranch struct {
	Pos
	Branch Expr
}

func (*Enter) isModifier()    {}
func (*Elements) isModifier() {}
func (*Members) isModifier()  {}
func (*Descend) isModifier()  {}
func (*Where) isModifier()    {}
func (*Union) isModifier()    {}
func (*Switch) isModifier()   {}
func (*Nodes) isModifier()    {}
func (*Each) isModifier()     {}
func (*AsOf) isModifier()     {}
func (*OnBranch) isModifier() {}
