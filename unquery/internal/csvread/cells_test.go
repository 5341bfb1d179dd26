package csvread_test

import (
	"fmt"
	"math/rand/v2"
	"slices"
	"strconv"
	"strings"
	"testing"

	"pgregory.net/rapid"

	"github.com/triglot/triglot/unquery/internal/csvread"
	"github.com/triglot/triglot/unquery/internal/value"
)

// readCell reads a file whose column "a" has one cell.
func readCell(cell string, format csvread.Options) (value.Value, []string, error) {
	rows, warnings, err := read("a,b\n\""+cell+"\",x\n", format)
	return rows.Index(0).Field("a"), warnings, err
}

func TestAmounts(t *testing.T) {
	format := csvread.Options{NumberColumns: []string{"a"}}
	for cell, want := range map[string]string{
		"1,234": "1234", "$1,234.50": "1234.5", "-$5": "-5", "$-5": "-5", "($5.25)": "-5.25", "$ (5)": "-5", "(100.00)": "-100.0",
		"15%": "15", "-2.5 %": "-2.5", "+3": "3", ".5": "0.5", "-.5": "-0.5", "$.99": "0.99", "€.5": "0.5", "5.": "5", "100-": "-100", "−3": "-3",
		" 7 ": "7", "007": "7", "1 234 567": "1234567", "1\u202F234.5": "1234.5", "1'234.50": "1234.5", "12,34,567": "1234567",
		"US$ 5": "5", "5 EUR": "5", "CHF 5": "5", "5 kr.": "5", "Rs.50": "50", "12E3": "12000.0", "1.5e-3": "0.0015", " ": "null", "－１２．５": "-12.5",
	} {
		if got, warnings, err := readCell(cell, format); got.String() != want || len(warnings) > 0 || err != nil {
			t.Errorf("%q: got %v, %q, %v; want %s", cell, got, warnings, err, want)
		}
	}
	for _, cell := range []string{
		"x", "-", "$", "true", "5 kg", "5k", "$5M", "5 PCS", "1,2,3", "12,34", "1,234,56", "0,123", "1 23", "1.2.3", "1,234 567", "--5", "(-5)", "(5", "5)",
		"$5%", "65+", "1-2", "2024-01-02", "12:30", "1e999", "0x10", "<5", "..5", "5..",
	} {
		if got, _, err := readCell(cell, format); err == nil || !strings.HasPrefix(err.Error(), fmt.Sprintf("2:1: %q is not a number", cell)) {
			t.Errorf("%q: got %v, %v", cell, got, err)
		}
	}
}

func TestNumbersThatStayTextAreReported(t *testing.T) {
	for warns, cells := range map[bool][]string{
		true:  {".5", "+3", "(100.00)", "5.", "100-", "$5", "5 €", "15%", "1,234", "1,5", "1 234", " 7", "１２", "1.234.567", "89014103211118510720"},
		false: {"00420", "2024-01-02", "01.02.2024", "10.0.0.1", "192.168.100.200", "1.2.3", "555-1234", "5 kg", "A1", "-", ""},
	} {
		for _, cell := range cells {
			got, warnings, err := readCell(cell, csvread.Options{})
			if got.Kind() != value.String || got.Text() != cell || warns != (len(warnings) > 0) || err != nil {
				t.Errorf("%q: got %v, %q, %v", cell, got, warnings, err)
			}
			if warns && !strings.Contains(warnings[0], "WithCSVNumberColumns") {
				t.Errorf("%q: the warning names no option: %s", cell, warnings[0])
			}
		}
	}
}

func TestNumbersReadAsInJSON(t *testing.T) {
	rapid.Check(t, func(t *rapid.T) {
		cell := rapid.StringMatching(`-?[0-9]{0,18}(\.[0-9]{0,18})?(e-?[0-9])?`).Draw(t, "cell")
		want, isNumber := value.ParseNumber(cell)
		for mark, spelt := range map[byte]string{'.': cell, ',': strings.ReplaceAll(cell, ".", ",")} {
			if !isNumber {
				want = value.NewString(spelt)
			}
			if got, _, err := readCell(spelt, csvread.Options{DecimalMark: mark}); got.String() != want.String() || err != nil {
				t.Fatalf("%q: got %v, %v; want %v", spelt, got, err, want)
			}
		}
	})
}

func TestFloatsAreRoundedCorrectly(t *testing.T) {
	// The first few lie halfway between two floats, or just beside such a place.
	cells := []string{"9007199254740993.0", "9007199254740993.001", "9007199254740992.999", "4503599627370497.5", "999999999999999999.9"}
	random := rand.New(rand.NewPCG(1, 2))
	for range 50_000 {
		digits := strconv.FormatUint(10+random.Uint64N(1e19-10)>>random.IntN(16), 10)
		point := 1 + random.IntN(len(digits)-1)
		cells = append(cells, digits[:point]+"."+digits[point:])
	}
	rows, _, err := read("a\n"+strings.Join(cells, "\n"), csvread.Options{})
	if err != nil || rows.Len() != len(cells) {
		t.Fatalf("%d rows, error %v", rows.Len(), err)
	}
	for i, row := range rows.Items() {
		if want, _ := strconv.ParseFloat(cells[i], 64); row.Field("a").Float() != want {
			t.Fatalf("%s: got %v, want %v", cells[i], row, want)
		}
	}
}

func TestCellsBelowTheJudgedRows(t *testing.T) {
	for _, test := range []struct {
		row     string
		count   int
		last    string
		first   string // the first row, as it is read
		warning string
	}{
		{"1.10,x\n", 999, "1.2.3,x", `{"a":"1.10","b":"x"}`, `2:1: "1.10" was kept as text`},
		{"1.10,x\n", 1000, "1.2.3,x", `{"a":1.1,"b":"x"}`, `1002:1: "1.2.3" is no number, but cells such as 1.10`},
		{"12E3,x\n", 1000, "abc,x", `{"a":12000.0,"b":"x"}`, `1002:1: "abc" is no number, but cells such as 12E3`},
		{"1,x\n", 1000, "89014103211118510720,x", `{"a":1,"b":"x"}`, `1002:1: "89014103211118510720" has too many digits`},
		{";1,5\n", 1000, "192.168.100.200;2", `{"a":"","b":1.5}`, `1002:1: "192.168.100.200" was kept as text`},
		{"1.5;x\n", 1000, "1,5;x", `{"a":1.5,"b":"x"}`, `1002:1: "1,5" has another decimal mark`},
		{"1,5;x\n", 1000, "1.5;x", `{"a":1.5,"b":"x"}`, `1002:1: "1.5" has another decimal mark`},
		{"1.234;x\n", 19_999, "1,5;x", `{"a":1234,"b":"x"}`, `2:1: "1.234" was read as thousands`},
		{"1.234;x\n", 20_000, "1,5;x", `{"a":1.234,"b":"x"}`, `2:1: "1.234" was read as a fraction`},
	} {
		header := map[bool]string{true: "a;b\n", false: "a,b\n"}[strings.Contains(test.row, ";")]
		rows, warnings, err := read(header+strings.Repeat(test.row, test.count)+test.last, csvread.Options{})
		if err != nil || rows.Index(0).String() != test.first || !slices.EqualFunc(warnings, []string{test.warning}, strings.HasPrefix) {
			t.Errorf("%d of %q, then %q: got %v, %q, %v", test.count, test.row, test.last, rows.Index(0), warnings, err)
		}
	}
}

func TestANumberColumnIsCheckedWhenUnused(t *testing.T) {
	options := csvread.Options{NumberColumns: []string{"b"}, Wanted: func(key string) bool { return key == "a" }}
	if _, _, err := read("a,b\n1,x\n", options); err == nil || !strings.HasPrefix(err.Error(), "2:3:") {
		t.Errorf("error %v", err)
	}
}
