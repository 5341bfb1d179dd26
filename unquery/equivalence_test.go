package unquery

import (
	"context"
	"encoding/json"
	"fmt"
	"strings"
	"testing"
	"time"

	"pgregory.net/rapid"

	"github.com/triglot/triglot/internal/testkit"
	"github.com/triglot/triglot/unquery/internal/eval"
	"github.com/triglot/triglot/unquery/internal/feed"
	"github.com/triglot/triglot/unquery/internal/gen"
	"github.com/triglot/triglot/unquery/internal/jsonread"
	"github.com/triglot/triglot/unquery/internal/value"
)

// readPlainly reads all of each document, and asks for the result after each,
// which must change nothing.
func readPlainly(q *Query, text string) Input {
	return Input{func(ctx context.Context, s *Session) error {
		return q.settings.readJSON(ctx, new(jsonread.Reader), "in", strings.NewReader(text), jsonread.Config{Shape: jsonread.Whole(), Pages: &s.pages}, func(doc value.Value) error {
			_, _ = s.Result(ctx) // a later document can mend a result that is too large
			return s.visit(ctx, eval.Document{Value: doc.Keep(), Name: "in"})
		})
	}}
}

// JSONInBlocks is JSON with blocks of a chosen size. Tiny ones bring in the
// workers and the rows for a short input, and reuse each buffer at once, which
// spoils whatever was borrowed and not kept.
func JSONInBlocks(text string, blockSize int) Input {
	return Input{func(ctx context.Context, s *Session) error {
		config := jsonread.Config{Shape: s.query.shape, Pages: &s.pages, BlockSize: blockSize}
		return s.consume(ctx, "in", func(consumer feed.Consumer) error {
			return s.query.settings.feedJSON(ctx, new(jsonread.Reader), "in", strings.NewReader(text), config, consumer)
		})
	}}
}

// TakesRows reports whether a query visits a long array as its rows are read.
func TakesRows(q *Query) bool { return q.program.TakesRows() }

// checkRun holds the fast paths to a plain run.
func checkRun(t rapid.TB, template, text string, opts ...Option) {
	t.Helper()
	limits := Limits{MaxSteps: 100_000, MaxResultSize: 1 << 20, MaxCallDepth: 50, MaxRegexTime: 50 * time.Millisecond}
	q, err := Compile([]byte(template), append(opts, WithWorkers(2), WithLimits(limits), WithClock(func() time.Time { return time.Unix(1, 0) }))...)
	checkNoPanic(t, err)
	if err != nil {
		return
	}
	want, wantErr := q.Run(context.Background(), readPlainly(q, text))
	if checkNoPanic(t, wantErr); wantErr == nil && !json.Valid(want) {
		t.Fatalf("%s over %s gives %s, which is not JSON", template, text, want)
	}
	for i, input := range []Input{JSON("in", strings.NewReader(text)), JSONInBlocks(text, 8), JSONInBlocks(text, 64)} {
		got, err := q.Run(context.Background(), input)
		if checkNoPanic(t, err); strings.Contains(fmt.Sprint(err, wantErr), ErrLimit.Error()) {
			continue // the paths differ a little in what they cost
		}
		if string(got) != string(want) || (err == nil) != (wantErr == nil) {
			t.Fatalf("%s over %s, reader %d:\n got %s, %v\nwant %s, %v", template, text, i, got, err, want, wantErr)
		}
	}
}

func checkNoPanic(t rapid.TB, err error) {
	t.Helper()
	if err != nil && strings.Contains(err.Error(), "panic") {
		t.Fatal(err)
	}
}

func TestFastRunAgreesWithPlainRun(t *testing.T) {
	rapid.Check(t, func(t *rapid.T) {
		text := strings.Join(rapid.SliceOfN(gen.Document(), 1, 6).Draw(t, "documents"), "\n")
		for _, template := range rapid.SliceOfN(gen.Template(), 10, 10).Draw(t, "templates") {
			checkRun(t, template, text)
			checkRun(t, template, text, WithNulls())
		}
	})
}

func FuzzRun(f *testing.F) {
	const text = `{"name":"Ana","age":31,"pay":1.5,"a":1,"s":"héllo","key":"m","o":{"k":{"z":5},"m":2},"nums":[3,1],"pets":[{"kg":4}]}
{"name":"Bo","team":"red","boss":"Ana","arr":[{"x":1,"y":"p"},{"y":null}],"grid":[[1],[]],"pets":[{"kind":"cat","kg":6}]}`
	for line := range strings.Lines(string(testkit.ReadFile(f, "testdata/evaluation.txt"))) {
		if template, _, found := strings.Cut(line, " => "); found {
			template, nulls := strings.CutPrefix(template, "nulls ")
			f.Add(template, text, nulls)
		}
	}
	f.Fuzz(func(t *testing.T, template, text string, nulls bool) {
		if nulls {
			checkRun(t, template, text, WithNulls())
		} else {
			checkRun(t, template, text)
		}
	})
}
