package unquery_test

import (
	"errors"
	"slices"
	"strings"
	"testing"

	"github.com/triglot/triglot/unquery/internal/reference"
)

func TestEvaluatorAgreesWithReference(t *testing.T) {
	var covered, filled share
	forRandomTrials(t, 50, func(tr trial) {
		options := reference.Options{KeepNulls: tr.keepNulls, Now: trialNow}
		want, err := reference.Run(tr.template, strings.Join(tr.docs, "\n"), options)
		got := tr.result(tr.open(tr.docs))
		if covered.count(err == nil); errors.Is(err, reference.ErrUnsupported) {
			return
		}
		tr.must(err)
		if !slices.Equal(tokens(t, got), tokens(t, want)) {
			tr.failf(" got %s\nwant %s", got, want)
		}
		filled.count(want != "null" && want != "{}" && want != "[]")
	})
	covered.require(t, 85, "templates are covered by the reference")
	filled.require(t, 65, "results are not empty")
}

func TestReferenceGivesTheKnownResults(t *testing.T) {
	var covered share
	file := loadCases(t)
	for _, c := range file.Cases {
		if c.Error {
			continue
		}
		got, err := reference.Run(c.Query, file.input(c.Docs), reference.Options{Now: trialNow})
		if covered.count(err == nil); errors.Is(err, reference.ErrUnsupported) {
			continue
		}
		if err != nil || !slices.Equal(tokens(t, got), tokens(t, string(c.Want))) {
			t.Errorf("%s\n got %s, %v\nwant %s", c.Query, got, err, c.Want)
		}
	}
	covered.require(t, 70, "cases are covered by the reference")
}
