package unquery_test

import (
	"errors"
	"slices"
	"strings"
	"testing"
	"testing/fstest"

	"github.com/triglot/triglot/unquery"
)

func TestCSVManual(t *testing.T) {
	count := 0
	for cells := range readManual(t, "csv.md").examples() {
		count++
		file, warnings := strings.ReplaceAll(cells[0], "⏎", "\n"), 0
		warn := unquery.WithWarnings(func(unquery.Warning) { warnings++ })
		checkInput(t, `"."`, unquery.CSV("in", strings.NewReader(file)), cells[1], warn)
		checkResult(t, `"$csv('in')"`, "{}", cells[1], warn, unquery.WithFS(fstest.MapFS{"in": {Data: []byte(file)}}))
		if want := map[string]int{"yes": 2}[cells[2]]; warnings != want {
			t.Errorf("%q: %d warnings, want %d", file, warnings, want)
		}
	}
	if count < 15 {
		t.Errorf("only %d examples were found in the manual", count)
	}
}

func TestCSVOptions(t *testing.T) {
	input := unquery.CSV("in", strings.NewReader("junk,junk\n\xF1|1,5\n"),
		unquery.WithCSVSeparator('|'), unquery.WithCSVHeader(false), unquery.WithCSVFirstLine(2), unquery.WithCSVDecimalMark(','))
	checkInput(t, `"."`, input, `[{"0":"ń","1":1.5}]`, unquery.WithCodePage("windows-1250"))

	for want, option := range map[string]unquery.CSVOption{
		"cannot separate": unquery.WithCSVSeparator('\n'),
		"1 or more":       unquery.WithCSVFirstLine(0),
		"decimal mark":    unquery.WithCSVDecimalMark(';'),
		"nil":             nil,
	} {
		_, err := compileQuery(t, `"."`).Run(t.Context(), unquery.CSV("in", strings.NewReader("a"), option))
		checkMessage(t, err, want)
	}
}

func TestCSVColumnOptions(t *testing.T) {
	const file = "zip,price,note\n10115,\"$1,200.50\",NA\nNA,(0.50),\n1.10,,x\n"
	options := []unquery.CSVOption{unquery.WithCSVTextColumns("zip"), unquery.WithCSVNumberColumns("price"), unquery.WithCSVNulls("NA"), unquery.WithCSVNulls("")}
	warn := unquery.WithWarnings(func(w unquery.Warning) { t.Errorf("warning %v", w) })
	checkInput(t, `"."`, unquery.CSV("in", strings.NewReader(file), options...),
		`[{"zip":"10115","price":1200.5,"note":null},{"zip":null,"price":-0.5,"note":null},{"zip":"1.10","price":null,"note":"x"}]`, warn)

	for want, option := range map[string]unquery.CSVOption{
		`in:4:7: "x" is not a number`:    unquery.WithCSVNumberColumns("note"),
		`in: an option names the column`: unquery.WithCSVTextColumns("postcode"),
		"both as text and as numbers":    unquery.WithCSVNumberColumns("zip"),
	} {
		_, err := compileQuery(t, `"."`).Run(t.Context(), unquery.CSV("in", strings.NewReader(file), append(slices.Clip(options), option)...))
		checkMessage(t, err, want)
	}
}

func TestLargeCSV(t *testing.T) {
	file := "city,note,price\n" + strings.Repeat("Lima,x,1\nOslo,\"y\n\",2.5\n", 20_000)
	for template, want := range map[string]string{
		`{"#return:[]": {"$(city)": "$sum(price)"}}`: `{"Lima":20000,"Oslo":50000.0}`,
		`"[39999]"`:     `{"city":"Oslo","note":"y\n","price":2.5}`,
		`"$size(note)"`: "40000",
	} {
		checkInput(t, template, unquery.CSV("in", strings.NewReader(file)), want)
	}
}

func TestCSVErrors(t *testing.T) {
	query := compileQuery(t, `"."`, unquery.WithLimits(unquery.Limits{MaxDocumentSize: 1 << 20}))
	for file, want := range map[string]string{
		"a,b\n1,\"2\n":             "in.csv:2:3: a quoted cell is never closed",
		strings.Repeat("a", 1e6):   "a column's name is longer",
		strings.Repeat(",", 1e6):   "MaxCSVColumns",
		strings.Repeat("a\n", 1e6): "MaxDocumentSize",
	} {
		_, err := query.Run(t.Context(), unquery.CSV("in.csv", strings.NewReader(file)))
		if checkMessage(t, err, want); errors.Is(err, unquery.ErrLimit) == strings.HasPrefix(want, "in.csv") {
			t.Errorf("error %v and ErrLimit", err)
		}
	}
}
