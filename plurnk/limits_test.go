package plurnk_test

import (
	"encoding/json"
	"errors"
	"strings"
	"testing"
	"time"

	"github.com/triglot/triglot/plurnk"
)

func requireLimit(t *testing.T, about string, err error, field string) {
	t.Helper()
	if !errors.Is(err, plurnk.ErrLimit) || !strings.Contains(err.Error(), field) {
		t.Errorf("%.40q: got %v, want %s", about, err, field)
	}
}

func nested(opening, middle, closing string, depth int) string {
	return strings.Repeat(opening, depth) + middle + strings.Repeat(closing, depth)
}

func TestParseLimits(t *testing.T) {
	long := strings.Repeat("a", 9000)
	find := func(body string) string { return "<<FIND(p):" + body + ":FIND" }
	for src, field := range map[string]string{
		find("/" + long + "/"):                           "MaxPatternSize (8192)",
		find("//" + long):                                "MaxPatternSize (8192)",
		find("$." + long):                                "MaxPatternSize (8192)",
		find("*" + long):                                 "MaxPatternSize (8192)",
		"<<READ(known://" + long + ")::READ":             "MaxPatternSize (8192)",
		find("/" + nested("(", "a", ")", 33) + "/"):      "MaxPatternDepth (32)",
		find("//" + nested("a[", "1", "]", 33)):          "MaxPatternDepth (32)",
		find("$[?" + nested("(", "@", ")", 33) + "]"):    "MaxPatternDepth (32)",
		find("$[?" + nested("!", "@", "", 66) + "]"):     "MaxPatternDepth (32)",
		find(nested("{", "*", "}", 33)):                  "MaxPatternDepth (32)",
		"<<SEND: " + nested("[", "", "]", 513) + ":SEND": "MaxDataDepth (512)",
	} {
		var stored plurnk.Result
		if err := json.Unmarshal(marshal(t, plurnk.Parse(src)), &stored); err != nil || stored.Items[0].Err == nil {
			t.Fatalf("%.40q: no error item (%v)", src, err)
		}
		requireLimit(t, src, stored.Items[0].Err, field)
		raised := plurnk.Limits{MaxPatternSize: 10_000, MaxPatternDepth: 40, MaxDataDepth: 513}
		if err := parseWith(src, raised).Items[0].Err; err != nil {
			t.Errorf("%.40q under higher limits: %v", src, err)
		}
	}
}

func TestWhatOnlyLooksLargeIsAccepted(t *testing.T) {
	for _, src := range []string{
		"<<FIND(p):" + strings.Repeat("literal (", 2000) + ":FIND",
		"<<FIND(p):/" + strings.Repeat(`\([(](a)`, 100) + "/:FIND",
		`<<SEND:["` + strings.Repeat(`\"[`, 1000) + `"]:SEND`,
	} {
		if err := plurnk.Parse(src).Items[0].Err; err != nil {
			t.Errorf("%.40q: %v", src, err)
		}
	}
}

func TestTheDeepestJSONStillMarshals(t *testing.T) {
	limits := plurnk.Limits{MaxDataDepth: 1 << 30}
	result := parseWith("<<SEND:"+nested("[", "", "]", 9000)+":SEND<<SEND:"+nested("[", "", "]", 9001)+":SEND", limits)
	if !json.Valid(marshal(t, result)) || result.Items[0].Err != nil {
		t.Errorf("9,000 levels: %v", result.Items[0].Err)
	}
	requireLimit(t, "9,001 levels", result.Items[1].Err, "MaxDataDepth (9000)")
}

func TestMaxItemSize(t *testing.T) {
	const tooLong, next = "lexer 1:0: limit exceeded: item is longer than MaxItemSize (20)", "<<READ(q)::READ"
	filler := strings.Repeat("é", 20)
	for src, want := range map[string][]string{
		"<<EDIT(p):12345:EDIT" + next:                   {"EDIT(p)", "READ(q)"},
		"<<EDIT(p):123456:EDIT" + next:                  {tooLong, "READ(q)"},
		"<<EDITa(p):" + filler + next + ":EDITa" + next: {tooLong, "text:", "READ(q)"},
		filler + next:                         {tooLong, "text:", "READ(q)"},
		"<<EDIT(p):" + filler:                 {tooLong, "text:", "tail 1:0"},
		"<<EDIT(" + filler + ")::EDIT" + next: {tooLong, "text:", "tail 1:0"},
		"<<EDIT?:" + filler + ":EDIT" + next:  {"lexer 1:6: unrecognized character '?' in statement header", "text:", "READ(q)"},
	} {
		requireEqual(t, src, want, outline(parseWith(src, plurnk.Limits{MaxItemSize: 20})))
		checkStream(t, src, 20, 1)
	}

	stream := plurnk.Stream{Limits: plurnk.Limits{MaxItemSize: 20}}
	items := stream.Feed("<<EDIT(p):" + filler)
	if len(items) != 1 {
		t.Fatalf("an endless body gave %d items before Close", len(items))
	}
	requireLimit(t, "an endless body", items[0].Err, "MaxItemSize (20)")
}

// A parser that recursed, or that read anything again for each delta, would
// not get through these.
func TestHostileInput(t *testing.T) {
	suffix := strings.Repeat("a", 200_000)
	for name, test := range map[string]struct {
		src   string
		items int
	}{
		"angles":       {strings.Repeat("<", 500_000), 1},
		"parentheses":  {"<<READ" + strings.Repeat("(", 500_000), 1},
		"brackets":     {"<<READ" + strings.Repeat("[", 500_000), 1},
		"digits":       {"<<READ<" + strings.Repeat("1", 500_000), 1},
		"schemes":      {"<<READ?" + strings.Repeat(" a://", 100_000), 1},
		"open bodies":  {strings.Repeat("<<EDIT(p):", 50_000), 1},
		"open headers": {strings.Repeat("<<EDIT(p", 20_000), 20_000},
		"long suffix":  {"<<EDIT" + suffix + "::EDIT" + suffix + "b:EDIT" + suffix, 1},
	} {
		if got := len(streamed(test.src, plurnk.Limits{}, 4).Items); got != test.items {
			t.Errorf("%s: %d items, want %d", name, got, test.items)
		}
	}
}

func TestTheListOfItemsHasLittleToSpare(t *testing.T) {
	const count = 100_000
	flood := strings.Repeat("<<EDIT", count)
	if items := plurnk.Parse(flood).Items; len(items) != count || cap(items) > count*5/4 {
		t.Errorf("%d items with room for %d, want %d", len(items), cap(items), count)
	}
	if items := plurnk.Parse(flood[:1200] + strings.Repeat(" ", 1<<20)).Items; cap(items) > 20*len(items) {
		t.Errorf("a dense start left room for %d items, of which %d came", cap(items), len(items))
	}
}

func TestMatchLimits(t *testing.T) {
	wideXML := "<r>" + strings.Repeat("<a/>", 500) + "</r>"
	deepJSON := nested("[", "1", "]", 200)
	tests := []struct {
		matcher        plurnk.Matcher
		content, field string
	}{
		{`/(a+)+\1$/`, strings.Repeat("a", 60) + "!", "MaxMatchTime (20ms)"},
		{"*" + plurnk.Matcher(strings.Repeat("?", 4000)) + "b*", strings.Repeat("a", 1<<20), "MaxMatchTime (20ms)"},
		{"//a[count(//a[count(//a[count(//a) > 0]) > 0]) = 0]", wideXML, "MaxMatchTime (20ms)"},
		{"$..*..*..*..*..*..*.none", deepJSON, "MaxMatchTime (20ms)"},
		{"$[?(@..*..*..*..*..*.none)]", deepJSON, "MaxMatchTime (20ms)"},
		{`$[?(@ =~ /(a+)+\1$/)]`, `["` + strings.Repeat("a", 60) + `!"]`, "MaxMatchTime (20ms)"},
		{"//a[" + plurnk.Matcher(strings.Repeat("1+", 1000)) + "1]", "<a/>", "xpath has too many operators"},
		{"$", nested("[", "", "]", 100_000), "MaxDataDepth (512)"},
		{"//a", nested("<a>", "", "</a>", 100_000), "MaxDataDepth (512)"},
		{"/a/g", strings.Repeat("a", 101), "MaxMatches (100)"},
		{"*", strings.Repeat("\n", 101), "MaxMatches (100)"},
		{"//a", wideXML, "MaxMatches (100)"},
		{"$..*", deepJSON, "MaxMatches (100)"},
		{"//a", nested("<a>", "", "</a>", 50), "MaxItemSize (1000)"},
	}
	for _, test := range tests {
		limits := plurnk.Limits{MaxMatchTime: time.Minute, MaxMatches: 100, MaxItemSize: 1000}
		if strings.HasPrefix(test.field, "MaxMatchTime") {
			limits.MaxMatchTime = 20 * time.Millisecond
		}
		_, err := test.matcher.Match(test.content, plurnk.WithLimits(limits))
		requireLimit(t, string(test.matcher), err, test.field)
	}
	_, err := plurnk.Path(strings.Repeat("*", 9000)).Match("a")
	requireLimit(t, "long path glob", err, "MaxPatternSize")
	_, err = plurnk.Path(nested("{", "*", "}", 33)).Match("a")
	requireLimit(t, "deep path glob", err, "MaxPatternDepth")
}
