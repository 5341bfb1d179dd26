package unquery_test

import (
	"encoding/binary"
	"encoding/json"
	"errors"
	"hash/crc32"
	"slices"
	"strings"
	"testing"
	"unicode/utf8"

	"pgregory.net/rapid"

	"github.com/triglot/triglot/internal/testkit"
	"github.com/triglot/triglot/unquery"
	"github.com/triglot/triglot/unquery/internal/gen"
)

// restoreForged restores a snapshot with a checksum that is made to fit, so that
// any damage reaches the code that reads the state. It reports whether the
// snapshot was accepted, in which case the session must be a sound one.
func (tr trial) restoreForged(unsummed []byte) bool {
	snapshot := binary.LittleEndian.AppendUint32(slices.Clip(unsummed), crc32.ChecksumIEEE(unsummed))
	session, err := tr.query.Restore(snapshot)
	if errors.Is(err, unquery.ErrBadSnapshot) || errors.Is(err, unquery.ErrLimit) {
		return false
	}
	tr.must(err)
	valid := func(s *unquery.Session) {
		if result := tr.result(s); !json.Valid([]byte(result)) || !utf8.ValidString(result) {
			tr.failf("the snapshot %q gives %q", snapshot, result)
		}
	}
	valid(session)
	other := tr.open(tr.docs)
	tr.merge(other, session)
	valid(other)
	tr.merge(session, tr.open(tr.docs))
	valid(tr.add(session, tr.docs))
	_, err = tr.query.Restore(tr.snapshot(session))
	if !errors.Is(err, unquery.ErrBadSnapshot) { // a forged count may have grown past any real one
		tr.must(err)
	}
	return true
}

// unsummed returns the snapshot of all the documents, without its checksum.
func (tr trial) unsummed() []byte {
	snapshot := tr.snapshot(tr.open(tr.docs))
	return snapshot[:len(snapshot)-crc32.Size]
}

func TestForgedSnapshotsDoNoHarm(t *testing.T) {
	var accepted share
	forRandomTrials(t, 5, func(tr trial) {
		sound := tr.unsummed()
		const header, tries = 41, 12
		for i := header; i < len(sound); i += 1 + len(sound)/tries {
			for _, b := range []byte{0, sound[i] + 1, 0xff} {
				damaged := slices.Clone(sound)
				damaged[i] = b
				accepted.count(tr.restoreForged(damaged))
			}
			tr.restoreForged(sound[:i])
		}
	})
	accepted.require(t, 10, "forged snapshots are accepted")
}

func FuzzRestore(f *testing.F) {
	docs := rapid.SliceOfN(gen.Record(), 4, 4).Example(1)
	trials := []trial{newTrial(f, string(testkit.ReadFile(f, "testdata/golden/snapshot.unq")), false, strings.Split(beforeSnapshot, "\n"))}
	for seed := range 63 {
		trials = append(trials, newTrial(f, gen.Report().Example(seed), seed%3 == 2, docs))
	}
	for i, tr := range trials {
		f.Add(uint8(i), tr.unsummed())
	}
	f.Fuzz(func(t *testing.T, template uint8, unsummed []byte) {
		tr := trials[int(template)%len(trials)]
		tr.t = t
		tr.restoreForged(unsummed)
	})
}
