package unquery_test

import (
	"bytes"
	"testing"

	"github.com/triglot/triglot/unquery"
)

func (tr trial) snapshot(s *unquery.Session) []byte {
	tr.t.Helper()
	snapshot, err := s.Snapshot()
	tr.must(err)
	return snapshot
}

// restarted returns the trial as a later process would have it: compiled anew, with another clock.
func (tr trial) restarted(opts ...unquery.Option) trial {
	tr.t.Helper()
	return newTrial(tr.t, tr.template, tr.keepNulls, tr.docs, append(opts, clockAt(2*trialNow))...)
}

func (tr trial) restore(snapshot []byte) *unquery.Session {
	tr.t.Helper()
	borrowed := bytes.Clone(snapshot)
	s, err := tr.query.Restore(borrowed)
	tr.must(err)
	clear(borrowed)
	return s
}

func TestRestoredSessionGoesOnAsOneRun(t *testing.T) {
	forRandomTrials(t, 20, func(tr trial) {
		want, later := tr.result(tr.open(tr.docs)), tr.restarted()
		for cut := range len(tr.docs) + 1 {
			original := tr.open(tr.docs[:cut])
			snapshot := tr.snapshot(original)
			restored := later.restore(snapshot)
			if again := tr.snapshot(restored); !bytes.Equal(again, snapshot) {
				tr.failf("cut at %d, the restored session has another snapshot:\n got %q\nwant %q", cut, again, snapshot)
			}
			tr.expect(restored, tr.result(original), "just restored at %d", cut)
			tr.expect(tr.add(restored, tr.docs[cut:]), want, "restored at %d", cut)
			tr.expect(tr.add(original, tr.docs[cut:]), want, "after a snapshot at %d", cut)
		}
	})
}

func TestRestoredSessionRepeatsNoWarning(t *testing.T) {
	var warned share
	forRandomTrials(t, 10, func(tr trial) {
		var warnings []string
		listen := unquery.WithWarnings(func(w unquery.Warning) { warnings = append(warnings, w.String()) })
		tr = newTrial(tr.t, tr.template, tr.keepNulls, tr.docs, listen)
		tr.open(tr.docs)
		want, cut := warnings, len(tr.docs)/2
		warnings = nil
		tr.add(tr.restarted(listen).restore(tr.snapshot(tr.open(tr.docs[:cut]))), tr.docs[cut:])
		tr.expectSame(warnings, want, "warnings")
		warned.count(len(want) > 0)
	})
	warned.require(t, 3, "trials give a warning")
}

// This is how the parts of a run on several machines meet.
func TestSnapshotsMergeAsTheirSessionsDo(t *testing.T) {
	forRandomTrials(t, 10, func(tr trial) {
		direct, stored := tr.open(nil), tr.snapshot(tr.open(nil))
		for i := range tr.docs {
			part := tr.open(tr.docs[i : i+1])
			restored := tr.restore(stored)
			merged := tr.merge(restored, tr.restore(tr.snapshot(part)))
			if merged != tr.merge(direct, part) {
				tr.failf("document %d: only one of the session and its snapshot merges", i)
			}
			if !merged {
				return
			}
			stored = tr.snapshot(restored)
		}
		tr.expect(tr.restore(stored), tr.result(tr.open(tr.docs)), "merged one document at a time")
	})
}
