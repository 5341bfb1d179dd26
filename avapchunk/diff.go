package avapchunk

import "slices"

// A Diff compares the ids of a run with those of the run before, so that only
// new chunks are embedded and stale ones are deleted. Its zero value knows no
// earlier run. It is not safe for concurrent use.
//
// Store the ids of a run only when the store has confirmed its chunks: an id
// that is stored too early is never reported as new again.
type Diff struct {
	seen map[string]bool // for each previous id, whether this run has it too
}

// NewDiff starts a comparison with the ids of the previous run.
func NewDiff(previous []string) *Diff {
	seen := make(map[string]bool, len(previous))
	for _, id := range previous {
		seen[id] = false
	}
	return &Diff{seen}
}

// Add records an id of this run, and reports whether the previous run lacked it.
func (d *Diff) Add(id string) (isNew bool) {
	_, known := d.seen[id]
	if known {
		d.seen[id] = true
	}
	return !known
}

// Gone returns, sorted, the previous ids that have not been added. Those of a
// file that failed in this run are among them, unless you add them yourself.
func (d *Diff) Gone() (ids []string) {
	for id, seen := range d.seen {
		if !seen {
			ids = append(ids, id)
		}
	}
	slices.Sort(ids)
	return ids
}
