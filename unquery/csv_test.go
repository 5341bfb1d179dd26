package unquery_test

import (
	"errors"
	"fmt"
	"io"
	"slices"
	"strings"
	"testing"
	"testing/fstest"
	"testing/iotest"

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

func TestStreamedCSVReadsAsWholeCSV(t *testing.T) {
	var file strings.Builder
	file.WriteString("city;note;price\r\n")
	for i := range 60_000 {
		fmt.Fprintf(&file, "city %d;\"a \"\"note\"\"\r\n%d\";%d,25\r\n", i%7, i/10_000, i%100)
	}
	const group = `"#return:[]": {"$(city)": {"sum": "$sum(price)", "last": "$max(note)"}}`
	for last, wantEnd := range map[string]string{
		"Lima;x;5 €":  `in:120002:8: "5 €" is not a plain number`,
		`Lima;"x"y;1`: "in:120002:9: text follows the closing quote",
	} {
		run := func(template string, workers int) string {
			var warnings []unquery.Warning
			query := compileQuery(t, template, unquery.WithWorkers(workers), unquery.WithWarnings(func(w unquery.Warning) {
				if w.Name == "in" {
					warnings = append(warnings, w)
				}
			}))
			result, err := query.Run(t.Context(), unquery.CSV("in", iotest.HalfReader(strings.NewReader(file.String()+last))))
			return fmt.Sprint(string(result), warnings, err)
		}
		whole := run(`{"#if": "$size(.)>0", `+group+`}`, 1)
		if !strings.Contains(whole, wantEnd) {
			t.Errorf("got %s, want it to hold %s", whole, wantEnd)
		}
		for _, workers := range []int{1, 3} {
			if got := run(`{`+group+`}`, workers); got != whole {
				t.Errorf("%d workers:\n got %s\nwant %s", workers, got, whole)
			}
		}
	}
}

func TestCSVLongerThanTheDefaultLimit(t *testing.T) {
	const rows = 130 << 10 // of 1 KiB each
	row := "1," + strings.Repeat("x", 1021) + "\n"
	before, most := liveHeap(), 0
	input := func() unquery.Input {
		reads := 0
		source := &endless{text: strings.Repeat(row, 256), onRead: func(int) {
			if reads++; reads%200 == 0 {
				most = max(most, liveHeap()-before)
			}
		}}
		return unquery.CSV("in", io.MultiReader(strings.NewReader("n,note\n"), io.LimitReader(source, rows*int64(len(row)))))
	}
	const template = `{"#return:[]": "$sum(n)"}`
	checkInput(t, template, input(), fmt.Sprint(rows), unquery.WithWorkers(2))
	if most <= 0 || most > 16<<20 {
		t.Errorf("%d bytes were live", most)
	}
	_, err := compileQuery(t, template, unquery.WithLimits(unquery.Limits{MaxDocumentSize: 1 << 20})).Run(t.Context(), input())
	checkMessage(t, err, "MaxDocumentSize")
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
