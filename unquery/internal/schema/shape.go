package schema

// kinds is a set of kinds of JSON value.
type kinds uint16

const (
	null    kinds = 1 << iota
	boolean       // true or false
	natural       // an integer that is not negative
	integer       // any 64-bit integer
	whole         // an integer beyond 64 bits, or the float that an integer becomes on overflow
	float         // any float
	text
	array  // any array
	object // any object

	exact    = natural | integer
	number   = exact | whole | float
	scalar   = boolean | number | text
	nonNull  = scalar | array | object
	anything = null | nonNull
)

func (k kinds) may(other kinds) bool { return k&other != 0 }

// only reports whether k has nothing outside other.
func (k kinds) only(other kinds) bool { return k&^other == 0 }

// shape is a set of JSON values: the union of its parts.
type shape struct {
	kinds     kinds
	constants []constant
	arrays    []arrayForm
	objects   []objectForm
	refs      []*definition
}

type constant struct {
	kind kinds
	json string
}

type arrayForm struct {
	items    shape
	nonEmpty bool
	unique   bool
}

type objectForm struct {
	properties []*property
	others     shape // of the keys that are computed
	nonEmpty   bool
	orEmpty    bool // {} is allowed, whatever is required otherwise
}

type property struct {
	name     string
	shape    shape
	required bool
}

// definition is a shape that is written once, under $defs, however often it is used.
type definition struct {
	name     string
	shape    shape
	finished bool
}

// add makes s the union of s and other.
func (s *shape) add(other shape) {
	s.kinds |= other.kinds
	s.constants = append(s.constants, other.constants...)
	s.arrays = append(s.arrays, other.arrays...)
	s.objects = append(s.objects, other.objects...)
	s.refs = append(s.refs, other.refs...)
}

// isPlain reports whether the shape's kinds say all there is to say.
func (s *shape) isPlain() bool {
	return s.kinds&nonNull == nonNull || len(s.constants)+len(s.arrays)+len(s.objects)+len(s.refs) == 0
}

// allKinds returns the kinds of all the values in s.
func (s *shape) allKinds() kinds {
	all := s.kinds
	for _, c := range s.constants {
		all |= c.kind
	}
	if len(s.arrays) > 0 {
		all |= array
	}
	if len(s.objects) > 0 {
		all |= object
	}
	if len(s.refs) > 0 {
		all |= nonNull
	}
	return all
}

// reference returns a small shape that stands for d's.
func (d *definition) reference() shape {
	if d.finished && d.shape.isPlain() {
		return shape{kinds: d.shape.kinds}
	}
	return shape{refs: []*definition{d}}
}
