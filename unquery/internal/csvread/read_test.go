package csvread_test

import (
	"bytes"
	"context"
	"encoding/csv"
	"encoding/json"
	"errors"
	"fmt"
	"slices"
	"strconv"
	"strings"
	"testing"
	"unicode/utf8"

	"pgregory.net/rapid"

	"github.com/triglot/triglot/internal/testkit"
	"github.com/triglot/triglot/internal/textenc"
	"github.com/triglot/triglot/unquery/internal/csvread"
	"github.com/triglot/triglot/unquery/internal/value"
)

func TestMain(m *testing.M) { testkit.Main(m) }

func read(src string, options csvread.Options) (rows value.Value, warnings []string, err error) {
	options.Warn = func(line, column int, message string) {
		warnings = append(warnings, fmt.Sprintf("%d:%d: %s", line, column, message))
	}
	rows, err = open(src).Array(context.Background(), options)
	return rows, warnings, err
}

func open(src string) *csvread.File {
	return csvread.NewFile(strings.NewReader(src), 0, textenc.CodePage{}, 1<<30)
}

func TestFiles(t *testing.T) {
	type file struct {
		Name, CSV, Error string
		Options          csvread.Options
		Want             json.RawMessage
		Warnings         []string // the start of each
	}
	for _, test := range testkit.ReadJSON[[]file](t, "testdata/files.json") {
		forms := testkit.SavedForms([]byte(test.CSV))
		forms["as it is"] = []byte(test.CSV)
		for form, saved := range forms {
			rows, warnings, err := read(string(saved), test.Options)
			switch {
			case err != nil || test.Error != "":
				if fmt.Sprint(err) != test.Error {
					t.Errorf("%s, %s: error %v, want %s", test.Name, form, err, test.Error)
				}
			case rows.String() != string(test.Want) || !slices.EqualFunc(warnings, test.Warnings, strings.HasPrefix):
				t.Errorf("%s, %s:\n got %v %q\nwant %s %q", test.Name, form, rows, warnings, test.Want, test.Warnings)
			}
		}
	}
}

func TestWindows1252IsAGuess(t *testing.T) {
	rows, warnings, err := read("a\ncaf\xE9\n", csvread.Options{})
	if err != nil || rows.String() != `[{"a":"café"}]` || len(warnings) != 1 || !strings.HasPrefix(warnings[0], "2:4: not valid UTF-8") {
		t.Errorf("got %v, %q, %v", rows, warnings, err)
	}
}

func numbered(rows int) string {
	var src strings.Builder
	src.WriteString("n,note,price\n")
	for i := range rows {
		fmt.Fprintf(&src, "%d,\"row\n%d\",%d.5\n\n", i, i, i)
	}
	return src.String()
}

func TestLargeFileWithSomeColumns(t *testing.T) {
	const count = 20000
	rows, _, err := read(numbered(count), csvread.Options{Wanted: func(key string) bool { return key != "price" }})
	if err != nil || rows.Len() != count {
		t.Fatalf("%d rows, error %v", rows.Len(), err)
	}
	for i, row := range rows.Items() {
		if want := fmt.Sprintf(`{"n":%d,"note":"row\n%d"}`, i, i); row.String() != want {
			t.Fatalf("row %v, want %s", row, want)
		}
	}
}

func TestCancellation(t *testing.T) {
	ctx, cancel := context.WithCancel(t.Context())
	cancel()
	if _, err := open(numbered(1000)).Array(ctx, csvread.Options{}); !errors.Is(err, context.Canceled) {
		t.Errorf("error %v", err)
	}
}

// Whatever its cells hold, a table with a plain header reads as it was written.
func TestPlainFilesReadAsWritten(t *testing.T) {
	cell := rapid.StringOfN(rapid.SampledFrom([]rune("xé;;,,\t\"\n 1.")), 0, 6, -1)
	rapid.Check(t, func(t *rapid.T) {
		header := []string{"a", "b", "c", "d"}[:rapid.IntRange(2, 4).Draw(t, "width")]
		records := rapid.SliceOfN(rapid.SliceOfN(cell, len(header), len(header)), 0, 5).Draw(t, "records")
		records = slices.DeleteFunc(records, isBlank)
		var src bytes.Buffer
		if err := csv.NewWriter(&src).WriteAll(append([][]string{header}, records...)); err != nil {
			t.Fatal(err)
		}
		rows, warnings, err := read(src.String(), csvread.Options{})
		warnings = slices.DeleteFunc(warnings, func(w string) bool { return strings.Contains(w, "kept as text") })
		if err != nil || len(warnings) > 0 || !holds(rows, records, func(i int) string { return header[i] }) {
			t.Fatalf("%q read as %v, %q, %v", &src, rows, warnings, err)
		}
	})
}

func isBlank(record []string) bool { return strings.TrimSpace(strings.Join(record, "")) == "" }

func holds(rows value.Value, records [][]string, key func(int) string) bool {
	for i, record := range records {
		for j, cell := range record {
			got := rows.Index(i).Field(key(j))
			number, isNumber := value.ParseNumber(cell)
			if (got.Kind() != value.String || got.Text() != cell) && (!isNumber || got.String() != number.String()) && (got.Kind() != value.Bool || got.Text() != cell) {
				return false
			}
		}
	}
	return rows.Len() == len(records)
}

// FuzzRead checks that any file gives JSON or an error with a place, and that
// the cells of a sound one are those that encoding/csv finds.
func FuzzRead(f *testing.F) {
	for _, seed := range []string{"a,b\r\n1,\"x\"\"\n\"\r\n", "sep=;\nTitle;\n\na;a\n1,5;1.234\n", "\xFF\xFEa\x00\t\x00b\x00"} {
		f.Add(seed)
	}
	f.Fuzz(func(t *testing.T, src string) {
		rows, _, err := read(src, csvread.Options{})
		if refusal, ok := errors.AsType[*csvread.Error](err); err != nil && (!ok || refusal.Line < 1) || !json.Valid([]byte(rows.String())) {
			t.Fatalf("got %v, %v", rows, err)
		}
		standard := csv.NewReader(strings.NewReader(src))
		standard.FieldsPerRecord = -1
		records, err := standard.ReadAll()
		if err != nil || !utf8.ValidString(src) || strings.ContainsAny(src, "\r\x00\uFEFF=") || slices.ContainsFunc(records, isBlank) {
			return
		}
		rows, _, err = read(src, csvread.Options{Separator: ",", NoHeader: true})
		if err != nil || !holds(rows, records, strconv.Itoa) {
			t.Fatalf("got %v, %v; want %q", rows, err, records)
		}
	})
}
