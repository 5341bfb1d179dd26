package unquery_test

import (
	"context"
	"fmt"
	"slices"
	"strings"
	"testing"

	"pgregory.net/rapid"

	"github.com/triglot/triglot/unquery"
	"github.com/triglot/triglot/unquery/internal/gen"
)

// wholeInput is a block size that no input of a trial fills, so that nothing is streamed or done ahead.
const wholeInput = 1 << 16

// transcript is all that a caller can see of adding each of the trial's
// documents to a session, as an input of its own, and then of one run over all.
type transcript struct{ events, warnings []string }

func (tr trial) transcript(workers, blockSize int) (seen transcript) {
	ctx := context.Background()
	query, err := tr.query.With(unquery.WithWorkers(workers), unquery.WithWarnings(func(w unquery.Warning) {
		seen.warnings = append(seen.warnings, w.String())
	}))
	tr.must(err)
	note := func(result []byte, err error) {
		if err != nil && strings.Contains(err.Error(), "panic") {
			tr.must(err)
		}
		seen.events = append(seen.events, fmt.Sprint(string(result), " ", err))
	}
	session, inputs := query.Open(), []unquery.Input{}
	for _, text := range tr.docs {
		inputs = append(inputs, unquery.JSONInBlocks(text, blockSize))
		note(nil, session.Add(ctx, inputs[len(inputs)-1]))
		note(session.Result(ctx))
	}
	note(query.Run(ctx, inputs...))
	return seen
}

func (tr trial) expectSame(got, want []string, when string) {
	tr.t.Helper()
	if !slices.Equal(got, want) {
		tr.failf("%s:\n got %s\nwant %s", when, strings.Join(got, "\n     "), strings.Join(want, "\n     "))
	}
}

// drawInputs returns two inputs of many records, each as the format lays them out.
// Now and then one of them is malformed.
func drawInputs(t *rapid.T, format, separator string) (inputs []string) {
	for range 2 {
		records := rapid.SliceOfN(gen.Record(), 12, 20).Draw(t, "records")
		if at := rapid.IntRange(0, 100).Draw(t, "fault"); at > 8 && at < len(records) {
			records[at] = `{"n":1,}`
		}
		inputs = append(inputs, fmt.Sprintf(format, strings.Join(records, separator)))
	}
	return inputs
}

// tightLimits returns limits that some trials go past, for one trial in four.
func tightLimits(i int) (opts []unquery.Option) {
	if i%4 != 3 {
		return nil
	}
	limits := []unquery.Limits{{MaxResultSize: 2000}, {MaxSteps: 150}, {MaxResultSize: 8000}}
	return append(opts, unquery.WithLimits(limits[i/4%len(limits)]))
}

func TestWorkersChangeNothing(t *testing.T) {
	templates := gen.Report()
	rapid.Check(t, func(t *rapid.T) {
		inputs, blockSize := drawInputs(t, "%s", "\n"), rapid.IntRange(200, 600).Draw(t, "block size")
		for i := range 12 {
			tr := newTrial(t, templates.Draw(t, "template"), i%3 == 2, inputs, tightLimits(i)...)
			want := tr.transcript(1, wholeInput)
			if tightLimits(i) != nil { // a document that is longer than a block costs a little more
				want = tr.transcript(1, blockSize)
			}
			got := tr.transcript(2+i%3, blockSize)
			tr.expectSame(got.events, want.events, "with workers")
			tr.expectSame(got.warnings, want.warnings, "warnings with workers")
		}
	})
}

func TestStreamedRowsEqualTheWholeArray(t *testing.T) {
	var streamed share
	templates := gen.RowReport()
	rapid.Check(t, func(t *rapid.T) {
		inputs, blockSize := drawInputs(t, "[%s]", ",\n"), rapid.IntRange(200, 600).Draw(t, "block size")
		for i := range 12 {
			tr := newTrial(t, templates.Draw(t, "template"), i%3 == 2, inputs, tightLimits(i)...)
			streamed.count(unquery.TakesRows(tr.query))
			alone, together := tr.transcript(1, blockSize), tr.transcript(2+i%3, blockSize)
			tr.expectSame(together.events, alone.events, "with workers")
			tr.expectSame(together.warnings, alone.warnings, "warnings with workers")
			if tightLimits(i) == nil {
				tr.expectSame(alone.events, tr.transcript(1, wholeInput).events, "as rows")
			}
		}
	})
	streamed.require(t, 50, "templates take rows")
}
