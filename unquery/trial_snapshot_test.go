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

// restore uses a query of its own and a later clock, as a process that has restarted would.
func (tr trial) restore(snapshot []byte) *unquery.Session {
	tr.t.Helper()
	later, err := newTrial(tr.t, tr.template, tr.keepNulls, nil).query.With(clockAt(2 * trialNow))
	tr.must(err)
	borrowed := bytes.Clone(snapshot)
	s, err := later.Restore(borrowed)
	tr.must(err)
	clear(borrowed)
	return s
}

func TestRestoredSessionGoesOnAsOneRun(t *testing.T) {
	forRandomTrials(t, 20, func(tr trial) {
		want := tr.result(tr.open(tr.docs))
		for cut := range len(tr.docs) + 1 {
			original := tr.open(tr.docs[:cut])
			snapshot := tr.snapshot(original)
			restored := tr.restore(snapshot)
			if again := tr.snapshot(restored); !bytes.Equal(again, snapshot) {
				tr.failf("cut at %d, the restored session has another snapshot:\n got %q\nwant %q", cut, again, snapshot)
			}
			tr.expect(restored, tr.result(original), "just restored at %d", cut)
			tr.expect(tr.add(restored, tr.docs[cut:]), want, "restored at %d", cut)
			tr.expect(tr.add(original, tr.docs[cut:]), want, "after a snapshot at %d", cut)
		}
	})
}

// This is how the parts of a run on several machines meet.
func TestSnapshotsMergeAsTheirSessionsDo(t *testing.T) {
	forRandomTrials(t, 20, func(tr trial) {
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
