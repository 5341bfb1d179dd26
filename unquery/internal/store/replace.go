package store

import (
	"cmp"
	"slices"
	"time"
)

// To replace an XML document, the store must know which nodes the old version
// had. Identifiers cannot tell: section /t5/s101 may lie in chapter /t5/ch1,
// and /us/ca may come from another file than /us. So each node that is loaded
// from XML records its container: the identifier of the node around it or, for
// an outermost node, the FileContainer of its file.

// FileContainer returns the container that stands for the file of that name.
func FileContainer(name string) string { return "file:" + name }

// Replace applies the revisions of one XML document, all made at the same view,
// and deletes the nodes that their containers held but hold no more.
func (m *Memory) Replace(at View, file string, revisions []Revision) {
	m.mutex.Lock()
	defer m.mutex.Unlock()
	m.apply(revisions)
	containers, kept := []string{FileContainer(file)}, make(map[string]bool, len(revisions))
	for _, revision := range revisions {
		containers, kept[revision.ID] = append(containers, revision.ID), true
	}
	m.empty(writeView(at), containers, kept)
}

// empty deletes all that the containers hold at a view, however deeply, except
// the nodes to be kept.
func (m *Memory) empty(at View, containers []string, kept map[string]bool) {
	for i := 0; i < len(containers); i++ { // a deleted node joins the list
		container := containers[i]
		key := place{at.Branch, container}
		if n, found := slices.BinarySearchFunc(m.replaced[key], at.Date, time.Time.Compare); !found {
			m.replaced[key] = slices.Insert(m.replaced[key], n, at.Date)
		}
		for id := range m.contents[container] {
			if !kept[id] && m.stateAt(readView(at), id).container.value == container {
				m.add(Revision{ID: id, At: at, Deleted: true})
				containers = append(containers, id)
			}
		}
	}
}

// endIfReplacedLater handles an old version of a document that is loaded after
// a newer one has replaced it: a node that only the old one has ends at that date.
func (m *Memory) endIfReplacedLater(revision Revision) {
	at := writeView(revision.At)
	dates := m.replaced[place{at.Branch, revision.Container}]
	next := slices.IndexFunc(dates, at.Date.Before)
	if next < 0 {
		return
	}
	later := View{at.Branch, dates[next]}
	if last := m.stateAt(later, revision.ID).container; last.value == revision.Container && last.date.Equal(at.Date) {
		m.add(Revision{ID: revision.ID, At: later, Deleted: true})
		m.empty(later, []string{revision.ID}, nil)
	}
}

// writeView spells out the branch, and cuts the date to whole seconds, which is
// as fine as a query can name.
func writeView(at View) View {
	return View{cmp.Or(at.Branch, MainBranch), at.Date.Truncate(time.Second)}
}

// readView returns the view that sees a write and nothing after it. The zero
// date is the earliest to a write, but the latest to a read.
func readView(write View) View { return View{write.Branch, write.Date.Add(time.Nanosecond)} }
