package plurnk_test

import (
	"encoding/json"
	"fmt"
	"strings"
	"testing"
	"unsafe"

	"github.com/google/go-cmp/cmp"

	"github.com/triglot/triglot/internal/testkit"
	"github.com/triglot/triglot/plurnk"
)

func TestMain(m *testing.M) { testkit.Main(m) }

type parseCase struct {
	Input string
	Want  json.RawMessage
}

func parseCases(tb testing.TB) []parseCase {
	tb.Helper()
	return testkit.ReadJSON[[]parseCase](tb, "testdata/parse.json")
}

func marshal(tb testing.TB, value any) []byte {
	tb.Helper()
	data, err := json.Marshal(value)
	if err != nil {
		tb.Fatal(err)
	}
	return data
}

func TestParse(t *testing.T) {
	for _, c := range parseCases(t) {
		if diff := testkit.DiffJSON(t, c.Want, marshal(t, plurnk.Parse(c.Input))); diff != "" {
			t.Errorf("%q (-want +got):\n%s", c.Input, diff)
		}
	}
}

// An outlineCase gives each item in one line, where the whole JSON would hide the point.
type outlineCase struct {
	Input string
	Want  []string
}

func outlineCases(tb testing.TB) []outlineCase {
	tb.Helper()
	return testkit.ReadJSON[[]outlineCase](tb, "testdata/outlines.json")
}

func outline(result plurnk.Result) (lines []string) {
	for _, item := range result.Items {
		switch {
		case item.Err != nil:
			lines = append(lines, fmt.Sprintf("%s %s: %s", item.Err.Source, item.Position, item.Err.Message))
		case item.Statement != nil:
			lines = append(lines, fmt.Sprintf("%s(%s)", item.Statement.Op(), item.Statement.Head().Path))
		default:
			lines = append(lines, "text:"+item.Text)
		}
	}
	if tail := result.UnparsedTail; tail != nil {
		lines = append(lines, "tail "+tail.From.String())
	}
	return lines
}

func TestParseOutlines(t *testing.T) {
	for _, c := range outlineCases(t) {
		if diff := cmp.Diff(c.Want, outline(plurnk.Parse(c.Input))); diff != "" {
			t.Errorf("%q (-want +got):\n%s", c.Input, diff)
		}
	}
}

func TestBodiesAreVerbatimAndNotCopied(t *testing.T) {
	body := "\uFEFF\r\ncaf\xe9\r\x00" + strings.Repeat("x := a << b\n", 10_000)
	src := "<<EDIT(p):" + body + ":EDIT"
	got := plurnk.Parse(src).Items[0].Statement.(*plurnk.Edit).Body
	if got != body {
		t.Errorf("the body changed to %.40q", got)
	}
	if unsafe.StringData(got) != unsafe.StringData(src[len("<<EDIT(p):"):]) {
		t.Error("the body was copied")
	}
}

func TestErrorText(t *testing.T) {
	for src, want := range map[string]string{
		"\n<<READ(p)\xff::READ": `Plurnk lexer error at 2:9 — unrecognized character '\xff' in statement header`,
		"<<SEND[" + strings.Repeat("é", 5000) + "]::SEND": "Plurnk visitor error at 1:0 — " +
			"expected an integer status in signal; got '" + strings.Repeat("é", 98) + "…",
	} {
		items := plurnk.Parse(src).Items
		if got := items[len(items)-1].Err.Error(); got != want {
			t.Errorf("got  %s\nwant %s", got, want)
		}
	}
}

func TestAMissingCloseTagIsNamed(t *testing.T) {
	const message = "expected close tag; got end of input"
	parsed := plurnk.Parse("<<EDIT1(a):x:EDIT")
	var stored plurnk.Result
	if err := json.Unmarshal(marshal(t, parsed), &stored); err != nil {
		t.Fatal(err)
	}
	for _, result := range []plurnk.Result{parsed, stored} {
		err := result.Items[0].Err
		requireEqual(t, "Message", message, err.Message)
		requireEqual(t, "Error", "Plurnk parser error at 1:17 — "+message+" without ':EDIT1'", err.Error())
		requireEqual(t, "Report", `{"line":1,"column":17,"source":"parser","message":"`+message+` without ':EDIT1'"}`, err.Report().Body)
		requireEqual(t, "tail", "EDIT1 statement is never closed", result.UnparsedTail.Reason)
	}
}
