package unquery_test

import (
	"strings"
	"testing"

	"github.com/triglot/triglot/internal/testkit"
	"github.com/triglot/triglot/unquery"
)

// mergesAtEveryCut checks each way to cut the documents in two, and reports whether all of them merge.
func (tr trial) mergesAtEveryCut() bool {
	all, want := true, tr.result(tr.open(tr.docs))
	for cut := range len(tr.docs) + 1 {
		first, later := tr.open(tr.docs[:cut]), tr.open(tr.docs[cut:])
		firstAlone, laterAlone := tr.result(first), tr.result(later)
		if !tr.merge(first, later) {
			all = false
			tr.expect(first, firstAlone, "after a refusal at %d", cut)
			tr.add(first, tr.docs[cut:])
		}
		tr.expect(first, want, "cut at %d", cut)
		tr.expect(later, laterAlone, "the later session, cut at %d", cut)
	}
	return all
}

func TestMergingEqualsOneRun(t *testing.T) {
	var merged share
	forRandomTrials(t, 20, func(tr trial) { merged.count(tr.mergesAtEveryCut()) })
	merged.require(t, 65, "templates merge at every cut")
}

func TestMergingThreePartsEqualsOneRun(t *testing.T) {
	var merged share
	forRandomTrials(t, 10, func(tr trial) {
		want := tr.result(tr.open(tr.docs))
		for i := 1; i < len(tr.docs)-1; i++ {
			j := (i + len(tr.docs)) / 2
			parts := func() (a, b, c *unquery.Session) {
				return tr.open(tr.docs[:i]), tr.open(tr.docs[i:j]), tr.open(tr.docs[j:])
			}
			a, b, c := parts()
			ok := tr.merge(a, b) && tr.merge(a, c)
			if merged.count(ok); ok {
				tr.expect(a, want, "(a+b)+c, cut at %d and %d", i, j)
			}
			a, b, c = parts()
			ok = tr.merge(b, c) && tr.merge(a, b)
			if merged.count(ok); ok {
				tr.expect(a, want, "a+(b+c), cut at %d and %d", i, j)
			}
		}
	})
	merged.require(t, 65, "groupings merge")
}

// A result does not show all of a session's state. More documents bring out the
// rest, and any state that the two sessions have come to share.
func TestBothSessionsGoOnAfterMerging(t *testing.T) {
	forRandomTrials(t, 20, func(tr trial) {
		for cut := range tr.docs {
			first, later := tr.open(tr.docs[:cut]), tr.open(tr.docs[cut:])
			if !tr.merge(first, later) {
				continue
			}
			tr.add(first, tr.docs)
			tr.add(later, tr.docs[:1])
			tr.expect(first, tr.result(tr.add(tr.open(tr.docs), tr.docs)), "cut at %d, then all again", cut)
			tr.expect(later, tr.result(tr.add(tr.open(tr.docs[cut:]), tr.docs[:1])), "the later session, cut at %d, then the first document", cut)
		}
	})
}

func TestNineInTenCasesMerge(t *testing.T) {
	var merged share
	file := loadCases(t)
	for _, c := range file.Cases {
		var docs []string
		for _, doc := range file.Docs[c.Docs] {
			docs = append(docs, string(doc))
		}
		if !c.Error && len(docs) > 1 {
			merged.count(newTrial(t, c.Query, false, docs, unquery.WithFS(file.fsys())).mergesAtEveryCut())
		}
	}
	for _, c := range testkit.ReadJSON[[]struct{ Query, JSON string }](t, "testdata/answers.json") {
		if docs := strings.Split(c.JSON, "\n"); len(docs) > 1 {
			merged.count(newTrial(t, c.Query, false, docs).mergesAtEveryCut())
		}
	}
	merged.require(t, 90, "cases with several documents merge at every cut")
}
