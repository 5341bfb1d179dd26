package unquery_test

import (
	"context"
	"errors"
	"fmt"
	"strings"
	"testing"

	"pgregory.net/rapid"

	"github.com/triglot/triglot/unquery"
	"github.com/triglot/triglot/unquery/internal/gen"
)

const trialNow = 1_700_000_000

// A trial is one template with the documents to try it on. Its methods fail the
// test on any error, so a panic inside the library cannot pass for a result.
type trial struct {
	t         rapid.TB
	template  string
	keepNulls bool
	docs      []string
	query     *unquery.Query
}

func newTrial(t rapid.TB, template string, keepNulls bool, docs []string, opts ...unquery.Option) trial {
	t.Helper()
	tr := trial{t: t, template: template, keepNulls: keepNulls, docs: docs}
	opts = append([]unquery.Option{clockAt(trialNow)}, opts...)
	if keepNulls {
		opts = append(opts, unquery.WithNulls())
	}
	var err error
	tr.query, err = unquery.Compile([]byte(template), opts...)
	tr.must(err)
	return tr
}

// forRandomTrials checks a property. Most of its templates are made to suit the
// documents, and the rest are anything that the grammar allows.
func forRandomTrials(t *testing.T, perCheck int, property func(trial)) {
	t.Helper()
	reports, anything := gen.Report(), gen.Template()
	rapid.Check(t, func(t *rapid.T) {
		records := rapid.SliceOfN(gen.Record(), 3, 6).Draw(t, "records")
		documents := rapid.SliceOfN(gen.Document(), 2, 5).Draw(t, "documents")
		for i := range perCheck {
			templates, docs := reports, records
			if i%5 == 4 {
				templates, docs = anything, documents
			}
			property(newTrial(t, templates.Draw(t, "template"), i%3 == 2, docs))
		}
	})
}

// failf ends the test, and prints the trial in the form of testdata/evaluation.txt.
func (tr trial) failf(format string, args ...any) {
	tr.t.Helper()
	template := tr.template
	if tr.keepNulls {
		template = "nulls " + template
	}
	tr.t.Fatalf("%s\nover %s\n%s", fmt.Sprintf(format, args...), strings.Join(tr.docs, " "), template)
}

func (tr trial) must(err error) {
	tr.t.Helper()
	if err != nil {
		tr.failf("%v", err)
	}
}

// open returns a session that has seen docs.
func (tr trial) open(docs []string) *unquery.Session {
	tr.t.Helper()
	return tr.add(tr.query.Open(), docs)
}

func (tr trial) add(s *unquery.Session, docs []string) *unquery.Session {
	tr.t.Helper()
	tr.must(s.Add(context.Background(), unquery.JSON("in", strings.NewReader(strings.Join(docs, "\n")))))
	return s
}

func (tr trial) result(s *unquery.Session) string {
	tr.t.Helper()
	result, err := s.Result(context.Background())
	tr.must(err)
	return string(result)
}

// expect checks that a session has the given result, byte for byte.
func (tr trial) expect(s *unquery.Session, want, when string, args ...any) {
	tr.t.Helper()
	if got := tr.result(s); got != want {
		tr.failf("%s:\n got %s\nwant %s", fmt.Sprintf(when, args...), got, want)
	}
}

// merge reports whether s took in later. The only error allowed is a refusal.
func (tr trial) merge(s, later *unquery.Session) bool {
	tr.t.Helper()
	err := s.Merge(context.Background(), later)
	if !errors.Is(err, unquery.ErrNotMergeable) {
		tr.must(err)
	}
	return err == nil
}

// A share counts how often something held. A property that seldom applies would pass while testing little.
type share struct{ held, tried int }

func (s *share) count(held bool) {
	if s.tried++; held {
		s.held++
	}
}

func (s share) require(t *testing.T, percent int, what string) {
	t.Helper()
	t.Logf("%d of %d %s", s.held, s.tried, what)
	if s.tried == 0 || s.held*100 < s.tried*percent {
		t.Errorf("want at least %d%%", percent)
	}
}
