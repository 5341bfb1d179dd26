package jsonread

import (
	"bytes"
	"context"
	"encoding/json"
	"errors"
	"fmt"
	"io"
	"math"
	"reflect"
	"slices"
	"strings"
	"testing"
	"testing/iotest"
	"unicode/utf8"

	"pgregory.net/rapid"

	"github.com/triglot/triglot/internal/testkit"
	"github.com/triglot/triglot/internal/textenc"
	"github.com/triglot/triglot/unquery/internal/value"
)

func TestMain(m *testing.M) { testkit.Main(m) }

func plainConfig() Config {
	return Config{Shape: Whole(), MaxDepth: 50, MaxSize: math.MaxInt, Pages: new(value.PageCache)}
}

// readAll returns each document, cut down to shape, as JSON.
func readAll(input io.Reader, config Config, shape *Shape) (docs []string, err error) {
	err = new(Reader).Read(context.Background(), input, config, func(doc value.Value) error {
		docs = append(docs, project(doc.Keep(), shape).String())
		return nil
	})
	return docs, err
}

// project is the plain way to apply a Shape: after reading everything.
func project(v value.Value, shape *Shape) value.Value {
	switch v.Kind() {
	case value.Array:
		var items []value.Value
		for i := range v.Len() {
			items = append(items, project(v.Index(i), shape))
		}
		return value.NewArray(items)
	case value.Object:
		var members []value.Member
		for key := range v.Members() {
			if shape.Has(key) {
				members = append(members, value.Member{Key: key, Value: project(v.Field(key), shape.member(key))})
			}
		}
		return value.NewObject(members)
	}
	return v
}

// checkFastReader compares reading with a shape, vectors, tiny blocks and workers
// to reading everything in one piece, byte by byte.
func checkFastReader(t rapid.TB, text string, shape *Shape, blockSize, workers int) {
	t.Helper()
	config := plainConfig()
	config.NoVectors = true
	want, wantErr := readAll(strings.NewReader(text), config, shape)
	config.Shape, config.BlockSize, config.Workers, config.NoVectors = shape, blockSize, workers, false
	got, err := readAll(strings.NewReader(text), config, Whole())
	if !slices.Equal(got, want) || fmt.Sprint(err) != fmt.Sprint(wantErr) {
		t.Fatalf("%q\n got %q, %v\nwant %q, %v", text, got, err, want, wantErr)
	}
}

// checkAgainstEncodingJSON holds Parse to the standard library, apart from the
// known differences: comments, bytes that are not UTF-8, and deep nesting.
func checkAgainstEncodingJSON(t rapid.TB, text string) {
	t.Helper()
	doc, err := Parse([]byte(text), 1000)
	var want, got any
	wantErr := json.Unmarshal([]byte(text), &want)
	switch {
	case errors.Is(err, ErrTooDeep) || !utf8.ValidString(text) || wantErr != nil && strings.Contains(text, "/"):
	case (err == nil) != (wantErr == nil):
		t.Fatalf("%q: got %v, want %v", text, err, wantErr)
	case err == nil:
		if err := json.Unmarshal([]byte(doc.String()), &got); err != nil || !reflect.DeepEqual(got, want) {
			t.Fatalf("%q: got %s, want %v (%v)", text, doc, want, err)
		}
	}
}

func drawSpace(t *rapid.T) string {
	return rapid.SampledFrom([]string{"", "", "", "", " ", "\n", "\r\n", "\r", "/*\n{*/", "//}{\n"}).Draw(t, "space")
}

func drawJSON(t *rapid.T, depth int) string {
	kind := rapid.IntRange(0, min(depth, 3)).Draw(t, "kind")
	if kind == 0 {
		return rapid.SampledFrom([]string{
			"0", "-12", "2.50", "1e2", "-1E-400", "12345678901234567890", "true", "false", "null",
			`""`, `"}{"`, `"a longer text, é😀"`, `"\"\\\n\u00e9\ud83d\ude00\udc00"`,
		}).Draw(t, "scalar")
	}
	elements := make([]string, rapid.IntRange(0, 4).Draw(t, "length"))
	for i := range elements {
		if elements[i] = drawSpace(t) + drawJSON(t, depth-1) + drawSpace(t); kind > 1 {
			key := rapid.SampledFrom([]string{`"a"`, `"b"`, `"c"`, `"\u0061"`, `""`}).Draw(t, "key")
			elements[i] = drawSpace(t) + key + drawSpace(t) + ":" + elements[i]
		}
	}
	if kind > 1 {
		return "{" + strings.Join(elements, ",") + "}"
	}
	return "[" + strings.Join(elements, ",") + drawSpace(t) + "]"
}

// damage sometimes changes a byte or cuts the text short.
func damage(t *rapid.T, text string) string {
	i := rapid.IntRange(0, len(text)).Draw(t, "place")
	switch rapid.IntRange(0, 3).Draw(t, "damage") {
	case 0:
		return text[:i]
	case 1:
		stray := rapid.SampledFrom([]string{"", "\"", "\\", ",", "]", "}", "/", "0", "e999", "\xff", "\x01"}).Draw(t, "stray")
		return text[:i] + stray + text[min(i+1, len(text)):]
	}
	return text
}

// shapeFromBits makes a Shape over the keys a and b.
func shapeFromBits(shape *Shape, bits uint16, depth int) *Shape {
	if bits&3 == 3 && bits&4 != 0 {
		shape.KeepWhole()
	}
	for i, key := range []string{"a", "b"} {
		if depth > 0 && bits>>i&1 != 0 {
			shapeFromBits(shape.Field(key), bits>>(3+2*i), depth-1)
		}
	}
	return shape
}

func TestFastReaderAgreesWithPlainRead(t *testing.T) {
	rapid.Check(t, func(t *rapid.T) {
		var text string
		for range rapid.IntRange(1, 8).Draw(t, "documents") {
			text += drawJSON(t, 4) + drawSpace(t)
		}
		text, shape := damage(t, text), shapeFromBits(new(Shape), rapid.Uint16().Draw(t, "shape"), 3)
		for _, blockSize := range []int{1, 2, 3, 7, 16, 40, 100, 1 << 20} {
			checkFastReader(t, text, shape, blockSize, 1)
			checkFastReader(t, text, Whole(), blockSize, 3)
		}
	})
}

func TestParseAgreesWithEncodingJSON(t *testing.T) {
	rapid.Check(t, func(t *rapid.T) {
		text := strings.NewReplacer("/*\n{*/", "", "//}{", "").Replace(drawJSON(t, 3))
		checkAgainstEncodingJSON(t, text)
		checkAgainstEncodingJSON(t, damage(t, text))
	})
}

func FuzzReader(f *testing.F) {
	f.Add(`{"a":[1,{"b":"x\n"}],"c":-2.5e3}`+"\n"+`{"b":null,"b":true}[]`, uint16(9), uint8(4))
	f.Add("[[[\"é\"], /* c */ 1e999]] // d\r\n7", uint16(7), uint8(0))
	f.Fuzz(func(t *testing.T, text string, shapeBits uint16, blockSize uint8) {
		checkAgainstEncodingJSON(t, text)
		checkFastReader(t, text, shapeFromBits(new(Shape), shapeBits, 3), int(blockSize)+1, int(blockSize%3))
		checkBuilder(t, strings.Repeat(" ", int(blockSize%64))+text, shapeFromBits(new(Shape), shapeBits, 3))
		config := plainConfig()
		config.BlockSize = int(blockSize) + 1
		checkRows(t, text, config)
	})
}

func TestFaults(t *testing.T) {
	for text, want := range map[string]string{
		`{"a":1,}`:            `1:8: unexpected '}', want a key in double quotes`,
		`{"a" 1}`:             `1:6: unexpected '1', want ':'`,
		"[1\r\n 2]":           `2:2: unexpected '2', want ',' or ']'`,
		"1\r2\n[\"é\",]":      `3:6: unexpected ']', want a value`,
		`[1`:                  `1:3: unexpected end of input, want ',' or ']'`,
		`{"a":tru}`:           `1:9: unexpected '}', want the rest of true`,
		`01`:                  `1:2: unexpected '1', want the end of the value`,
		`[1.]`:                `1:4: unexpected ']', want a digit`,
		`{"a":1e999}`:         `1:6: number is too large for a 64-bit float`,
		`["a`:                 `1:2: string is never closed`,
		"\"a\nb\"":            `1:3: line ends inside a string; close it, or write \n`,
		"\"a\tb\"":            `1:3: control character in a string; write \u0009`,
		`"\x"`:                `1:3: unexpected 'x', want one of "\/bfnrtu after a backslash`,
		`"\u12g4"`:            `1:6: unexpected 'g', want a hexadecimal digit`,
		"{\"a\":\"caf\xe9\"}": `1:10: input is not UTF-8 (byte 0xE9)`,
		`1 /* 2`:              `1:3: comment is never closed`,
		`/ 1`:                 `1:2: unexpected ' ', want '/' or '*' to start a comment`,
	} {
		config := plainConfig()
		config.Shape = new(Shape)
		if _, err := readAll(strings.NewReader(text), config, Whole()); fmt.Sprint(err) != want {
			t.Errorf("%q:\n got %v\nwant %s", text, err, want)
		}
	}
}

func TestEveryByteInAString(t *testing.T) {
	for c := range 256 {
		for padding := range 9 {
			text := `"` + strings.Repeat("x", padding) + string([]byte{byte(c)}) + `xxxxxxxx"`
			_, err := Parse([]byte(text), 1)
			if valid := c >= ' ' && c < utf8.RuneSelf && c != '"' && c != '\\'; (err == nil) != valid {
				t.Fatalf("%q: %v", text, err)
			}
		}
	}
}

func TestLimitsHoldAtEveryBlockSize(t *testing.T) {
	for _, doc := range []string{`{"a":[[1,2,3],"four",{"five":5}]}`, `"` + strings.Repeat("x", 31) + `"`} {
		for blockSize := 1; blockSize < 50; blockSize++ {
			config := Config{Shape: Whole(), MaxDepth: 3, MaxSize: len(doc), Pages: new(value.PageCache), BlockSize: blockSize}
			input := strings.Repeat(" \n", 40) + doc + "\n" + doc + "\n"
			if docs, err := readAll(strings.NewReader(input), config, Whole()); len(docs) != 2 {
				t.Fatalf("%s at the limits, in blocks of %d: %v", doc, blockSize, err)
			}
			config.MaxSize--
			if _, err := readAll(strings.NewReader(input), config, Whole()); fmt.Sprint(err) != "41:1: "+ErrTooLarge.Error() {
				t.Fatalf("%s over the size, in blocks of %d: %v", doc, blockSize, err)
			}
			if _, err := readAll(strings.NewReader(" [[[[]]]]"), config, Whole()); fmt.Sprint(err) != "1:5: "+ErrTooDeep.Error() {
				t.Fatalf("over the depth, in blocks of %d: %v", blockSize, err)
			}
		}
	}
}

func TestDocumentsBeforeAReadErrorAreVisited(t *testing.T) {
	broken := errors.New("broken")
	for workers := range 3 {
		config := plainConfig()
		config.BlockSize, config.Workers = 16, workers
		input := io.MultiReader(strings.NewReader(strings.Repeat("{}\n", 30)+"{"), iotest.ErrReader(broken))
		if docs, err := readAll(input, config, Whole()); len(docs) != 30 || !errors.Is(err, broken) {
			t.Errorf("%d workers: %d documents, %v", workers, len(docs), err)
		}
	}
}

func TestPositionAgreesWithTextenc(t *testing.T) {
	rapid.Check(t, func(t *rapid.T) {
		text := strings.Join(rapid.SliceOf(rapid.SampledFrom([]string{"a", "\r", "\n", "é", "😀", "a longer run of plain text"})).Draw(t, "parts"), "")
		cut := rapid.IntRange(0, len(text)).Draw(t, "cut")
		got := position{}.plus(spanOf(text[:cut])).errorAfter(text[cut:], nil)
		if line, column := textenc.Position([]byte(text), len(text)); got.Line != line || got.Column != column {
			t.Fatalf("got %d:%d, want %d:%d", got.Line, got.Column, line, column)
		}
	})
}

func TestReadingAllocatesNothingForEachValue(t *testing.T) {
	input := bytes.Repeat([]byte(`{"a":[1,2.5,"x\n"],"b":{"c":null}}`+"\n"), 50_000)
	var reader Reader
	allocations := testing.AllocsPerRun(2, func() {
		if err := reader.Read(t.Context(), bytes.NewReader(input), plainConfig(), func(value.Value) error { return nil }); err != nil {
			t.Fatal(err)
		}
	})
	if allocations > 30 {
		t.Errorf("%v allocations for 50,000 documents", allocations)
	}
}
