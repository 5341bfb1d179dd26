// Package plurnk_test measures the parser beside the work that it replaces.
package plurnk_test

import (
	"encoding/json"
	"fmt"
	"reflect"
	"strconv"
	"strings"
	"testing"

	"github.com/triglot/triglot/internal/bench/measure"
	"github.com/triglot/triglot/plurnk"
)

// A toolCall is an operation as a JSON tool call. Its arguments decode straight
// into a struct and nothing in them is validated, which is JSON at its best.
type toolCall struct {
	Name      string    `json:"name"`
	Arguments arguments `json:"arguments"`
}

type arguments struct {
	Tags    []string `json:"tags,omitempty"`
	Status  int      `json:"status,omitempty"`
	Runtime string   `json:"runtime,omitempty"`
	Path    string   `json:"path,omitempty"`
	Lines   []int    `json:"lines,omitempty"`
	Body    string   `json:"body,omitempty"`
}

// turn has 20 statements of all nine kinds, with a matcher of each dialect.
const turn = `<<FIND[config](known://project/settings/**):timeout*:FIND
<<READ(known://project/settings/server.json):$.listen.port:READ
<<READ(file:///srv/app/pom.xml)://dependency[scope='test']/artifactId:READ
<<FIND(log://session/errors/*)<1-20>:/time(d )?out|refused/i:FIND
<<READ(https://docs.example.com/guide/networking?version=2#timeouts)::READ
<<READ(file:///srv/app/src/server.go)<40-80>::READ
<<EDIT[plan,draft](known://notes/plan):Raise the read timeout, then rerun the failing test.:EDIT
<<EDIT(file:///srv/app/src/server.go)<52>:	server.ReadTimeout = 30 * time.Second:EDIT
<<EDIT(file:///srv/app/CHANGELOG.md)<0>:- Slow clients are no longer cut off after five seconds.:EDIT
<<EDIT[question](unknown://proxy/idle-limit):Does the proxy close idle connections first?:EDIT
<<COPY[backup](known://notes/plan):known://archive/plan-1:COPY
<<MOVE(known://drafts/summary):known://reports/summary:MOVE
<<SHOW[networking](known://notes/**)::SHOW
<<HIDE(log://session/debug/**)<101-200>::HIDE
<<EXEC[sh](file:///srv/app):go test ./src/... -run TestSlowClient:EXEC
<<READ(log://session/exec/last)::READ
<<EDIT[result](known://notes/findings)<-1>:The test passes with the longer timeout.:EDIT
<<HIDE[draft](known://notes/plan)::HIDE
<<SEND[102](agent://reviewer):{"task":"review","files":["src/server.go"],"urgent":false}:SEND
<<SEND[200]:The read timeout was too short; it is now 30 seconds.:SEND
`

// toolCalls restates the statements of a text.
func toolCalls(tb testing.TB, src string) (calls []toolCall) {
	tb.Helper()
	for _, item := range plurnk.Parse(src).Items {
		if item.Err != nil {
			tb.Fatal(item.Err)
		}
		if item.Statement != nil {
			calls = append(calls, toolCall{Name: string(item.Statement.Op()), Arguments: argumentsOf(item.Statement)})
		}
	}
	return calls
}

func argumentsOf(statement plurnk.Statement) (a arguments) {
	switch s := statement.(type) {
	case *plurnk.Find:
		a.Tags, a.Body = s.Tags, string(s.Matcher)
	case *plurnk.Read:
		a.Tags, a.Body = s.Tags, string(s.Matcher)
	case *plurnk.Show:
		a.Tags, a.Body = s.Tags, string(s.Matcher)
	case *plurnk.Hide:
		a.Tags, a.Body = s.Tags, string(s.Matcher)
	case *plurnk.Edit:
		a.Tags, a.Body = s.Tags, s.Body
	case *plurnk.Copy:
		a.Tags, a.Body = s.Tags, string(s.Destination)
	case *plurnk.Move:
		a.Tags, a.Body = s.Tags, string(s.Destination)
	case *plurnk.Send:
		a.Status, a.Body = int(*s.Status), s.Body
	case *plurnk.Exec:
		a.Runtime, a.Body = s.Runtime, s.Body
	}
	a.Path = string(statement.Head().Path)
	if marker := statement.Head().LineMarker; marker != nil {
		if a.Lines = []int{marker.First}; marker.Last != nil {
			a.Lines = append(a.Lines, *marker.Last)
		}
	}
	return a
}

func turnAsJSON(tb testing.TB) []byte {
	tb.Helper()
	data, err := json.Marshal(toolCalls(tb, turn))
	if err != nil {
		tb.Fatal(err)
	}
	return data
}

func decode(tb testing.TB, data []byte) (calls []toolCall) {
	if err := json.Unmarshal(data, &calls); err != nil {
		tb.Fatal(err)
	}
	return calls
}

// sourceFile is about 4 kB of code, with its share of ":" and "<".
func sourceFile(seed int) string {
	var code strings.Builder
	for i := range 12 {
		fmt.Fprintf(&code, `
// handle%[1]d forwards one request. See: https://example.com/design/%[1]d
func (s *Server) handle%[1]d(ctx context.Context, in <-chan Request) error {
	req := <-in
	if size := len(req.Body); size < 1<<%[2]d {
		return s.send(ctx, Reply{ID: req.ID, Body: req.Body[:size]})
	}
	return fmt.Errorf("request %%d: %%w", req.ID, ErrTooLarge)
}
`, seed*12+i, i+8)
	}
	return code.String()
}

// edits returns about size bytes of EDIT statements, and how many there are.
func edits(size int) (src string, count int) {
	var out strings.Builder
	for ; out.Len() < size; count++ {
		out.WriteString("<<EDIT(file:///srv/app/handler" + strconv.Itoa(count) + ".go):" + sourceFile(count) + ":EDIT\n")
	}
	return out.String(), count
}

// bareScan is the least that any parser must do: find the close tags and count lines.
func bareScan(src string) (closeTags, lines int) {
	lines = strings.Count(src, "\n")
	for {
		i := strings.Index(src, ":EDIT")
		if i < 0 {
			return closeTags, lines
		}
		closeTags, src = closeTags+1, src[i+len(":EDIT"):]
	}
}

func feed(src string) (items int) {
	var stream plurnk.Stream
	for ; len(src) > 4; src = src[4:] {
		items += len(stream.Feed(src[:4]))
	}
	return items + len(stream.Feed(src)) + len(stream.Close().Items)
}

func TestBothSidesAgree(t *testing.T) {
	if calls := toolCalls(t, turn); len(calls) != 20 || !reflect.DeepEqual(calls, decode(t, turnAsJSON(t))) {
		t.Errorf("the turn's %d statements differ from its tool calls", len(calls))
	}
	src, count := edits(100_000)
	items := plurnk.Parse(src).Items
	closeTags, lines := bareScan(src)
	if closeTags != count || len(items) != 2*count || items[len(items)-1].Position.Line != lines || feed(src) != len(items) {
		t.Errorf("%d edits: %d close tags, %d lines, %d items parsed, %d streamed", count, closeTags, lines, len(items), feed(src))
	}
}

// BenchmarkTurn should reach 3.
func BenchmarkTurn(b *testing.B) {
	data := turnAsJSON(b)
	measure.Ratio(b, "x-json", func() { plurnk.Parse(turn) }, func() { decode(b, data) })
}

// BenchmarkTurnWithOptions reads the same turn as a workspace does, doubts aside.
func BenchmarkTurnWithOptions(b *testing.B) {
	data := turnAsJSON(b)
	opts := []plurnk.Option{plurnk.Tolerant(), plurnk.SkipReasoning(), plurnk.SkipFences()}
	measure.Ratio(b, "x-json", func() { plurnk.ParseWith(turn, opts...) }, func() { decode(b, data) })
}

// BenchmarkEditBodies should reach a third.
func BenchmarkEditBodies(b *testing.B) {
	src, _ := edits(1_000_000)
	measure.Ratio(b, "x-bare-scan", func() { plurnk.Parse(src) }, func() { bareScan(src) })
}

// BenchmarkStream feeds 1 MB once and 100 kB ten times. It should reach 1/1.2.
func BenchmarkStream(b *testing.B) {
	for _, shape := range []struct {
		name string
		text func(size int) string
	}{
		{"statements", func(size int) string { src, _ := edits(size); return src[:size] }},
		{"one-body", func(size int) string {
			return "<<EDIT(p):" + strings.Repeat(sourceFile(0), size/1000)[:size] + ":EDIT"
		}},
	} {
		large, small := shape.text(1_000_000), shape.text(100_000)
		b.Run(shape.name, func(b *testing.B) {
			measure.Ratio(b, "x-100kB", func() { feed(large) }, func() {
				for range 10 {
					feed(small)
				}
			})
		})
	}
}
