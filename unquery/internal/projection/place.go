package projection

import (
	"github.com/triglot/triglot/unquery/internal/jsonread"
	"github.com/triglot/triglot/unquery/syntax"
)

// place is a path in the input, at which a part of the template runs. Indexes
// are left out: a.b, a[0].b and a[1].b are one place.
type place struct {
	shape  *jsonread.Shape
	parent *place // one key up
	root   *place
	outer  *place // before the last arrow
}

func newDocument(shape *jsonread.Shape, outer *place) *place {
	p := &place{shape: shape, outer: outer}
	p.parent, p.root = p, p
	return p
}

// elsewhere is the place of a computed value. Whatever it was computed from is
// kept whole already, so a path into it needs nothing more.
func elsewhere() *place { return newDocument(jsonread.Whole(), nil) }

func (p *place) keepWhole() { p.shape.KeepWhole() }

func (p *place) field(key string) *place {
	return &place{shape: p.shape.Field(key), parent: p, root: p.root, outer: p.outer}
}

// anyField stands for a member whose key is not known.
func (p *place) anyField() *place {
	p.keepWhole()
	return &place{shape: p.shape, parent: p, root: p.root, outer: p.outer}
}

// anywhereBelow stands for p and all below it. Going up from there can lead
// anywhere, so it has no parent.
func (p *place) anywhereBelow() *place {
	p.keepWhole()
	return &place{shape: p.shape, root: p.root, outer: p.outer}
}

func (p *place) rebase(origin syntax.Origin) *place {
	switch {
	case origin == syntax.OriginRoot:
		return p.root
	case origin == syntax.OriginUp && p.parent != nil:
		return p.parent
	case origin == syntax.OriginUp:
		return p.root.anywhereBelow()
	case p.outer != nil:
		return p.outer
	}
	return p
}
