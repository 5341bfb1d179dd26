package eval

import (
	"cmp"
	"maps"
	"slices"
	"strings"
)

// claims records what a run's states cannot show, and merging must know.
//
// In {"r": "a", "r": ["b"]}, the key r belongs to the first field that fills it,
// and from then on the visits of both fields go to that field's template. A run
// over later documents does not know the owner. If the first field finds nothing
// there, that visit leaves no trace, although it would have added to the list
// had the earlier run's second field owned the key. So each run notes which
// fields came to own a key and which missed it, and two runs merge only if no
// field missed a key that another field owned before.
//
// The notes are kept for each object of the template, and not for each of its
// states, so they may forbid a merge that would have been right.
type claims struct {
	keys map[claimedKey]claim
	// others stands for the keys that did not fit in keys, by object.
	others map[int]claim
	// undecided is the objects in which a #returnif turned down a visit that
	// left something behind. What it would have done in one run is not known.
	undecided map[int]bool
}

type claimedKey struct {
	object int
	key    string
}

// claim is two sets of fields, one to a bit. The last bit stands for all that do not fit.
type claim struct{ owners, missers uint64 }

const (
	lastFieldBit = 63
	maxClaims    = 4096
	maxClaimKey  = 256 // bytes
)

// note records the outcome of a visit that could make a field the owner of the result key.
func (c *claims) note(m *machine, o *object, field *action, s state, out outcome) {
	// One field with a computed key can only collide with the constant keys.
	if !o.collides || m.afresh > 0 || isSettled(s) || o.computed < 2 && !o.constants[m.resultKey] {
		return
	}
	bit := uint64(1) << min(field.slot, lastFieldBit)
	if out >= pending {
		c.add(claimedKey{o.id, m.resultKey}, claim{owners: bit})
	} else {
		c.add(claimedKey{o.id, m.resultKey}, claim{missers: bit})
	}
}

func (c *claims) add(key claimedKey, more claim) {
	old, known := c.keys[key]
	switch {
	case known && old.with(more) == old:
	case known || len(c.keys) < maxClaims && len(key.key) <= maxClaimKey:
		put(&c.keys, claimedKey{key.object, strings.Clone(key.key)}, old.with(more))
	default:
		put(&c.others, key.object, c.others[key.object].with(more))
	}
}

func (c claim) with(other claim) claim {
	return claim{c.owners | other.owners, c.missers | other.missers}
}

// clashes reports whether a field missed, in later, what another owned in c.
func (c claim) clashes(later claim) bool {
	fields := c.owners | later.missers
	return c.owners != 0 && later.missers != 0 && (fields&(fields-1) != 0 || fields == 1<<lastFieldBit)
}

func (c *claims) leaveUndecided(m *machine, o *object) {
	if m.afresh == 0 {
		put(&c.undecided, o.id, true)
	}
}

func put[K comparable, V any](m *map[K]V, key K, v V) {
	if *m == nil {
		*m = map[K]V{}
	}
	(*m)[key] = v
}

// agree returns an obstacle to merging the run of c with a later one, or nil.
func (c *claims) agree(p *Program, later *claims) *Obstacle {
	for _, undecided := range []map[int]bool{c.undecided, later.undecided} {
		if len(undecided) > 0 {
			o := p.objects[slices.Min(slices.Collect(maps.Keys(undecided)))]
			return &Obstacle{o.at.Position(), "a #returnif has gathered something without taking effect"}
		}
	}
	var clashing []claimedKey
	for key, theirs := range later.keys {
		if c.keys[key].with(c.others[key.object]).clashes(theirs) {
			clashing = append(clashing, key)
		}
	}
	for object, theirs := range later.others {
		if c.others[object].clashes(theirs) {
			return &Obstacle{p.objects[object].at.Position(), "several members have computed keys, and too many keys to compare"}
		}
		for key, ours := range c.keys {
			if key.object == object && ours.clashes(theirs) {
				clashing = append(clashing, key)
			}
		}
	}
	if len(clashing) == 0 {
		return nil
	}
	first := slices.MinFunc(clashing, compareKeys)
	return p.objects[first.object].keyObstacle(first.key)
}

func compareKeys(a, b claimedKey) int {
	return cmp.Or(a.object-b.object, strings.Compare(a.key, b.key))
}

func (c *claims) merge(later *claims) {
	for key, theirs := range later.keys {
		c.add(key, theirs)
	}
	for object, theirs := range later.others {
		put(&c.others, object, c.others[object].with(theirs))
	}
	for object := range later.undecided {
		put(&c.undecided, object, true)
	}
}

func (c *claims) write(w *writer) {
	w.count(len(c.keys))
	for _, key := range slices.SortedFunc(maps.Keys(c.keys), compareKeys) {
		w.count(key.object)
		w.text(key.key)
		c.keys[key].write(w)
	}
	w.count(len(c.others))
	for _, object := range slices.Sorted(maps.Keys(c.others)) {
		w.count(object)
		c.others[object].write(w)
	}
	w.set(c.undecided)
}

func (c *claims) read(r *reader, objects int) {
	for range r.count() {
		c.add(claimedKey{r.below(objects), r.text()}, claim{r.bits(), r.bits()})
	}
	for range r.count() {
		put(&c.others, r.below(objects), claim{r.bits(), r.bits()})
	}
	c.undecided = r.set(objects)
}

func (c claim) write(w *writer) {
	w.bits(c.owners)
	w.bits(c.missers)
}
