package unquery_test

import (
	"archive/tar"
	"archive/zip"
	"bytes"
	"compress/gzip"
	"context"
	"errors"
	"fmt"
	"io"
	"strings"
	"testing"
	"testing/fstest"
	"testing/iotest"

	"github.com/triglot/triglot/unquery"
)

func gzipped(text string) string {
	var packed strings.Builder
	w := gzip.NewWriter(&packed)
	_, _ = io.WriteString(w, text)
	_ = w.Close()
	return packed.String()
}

// inputFormat is a kind of input, with a text of that kind whose sum is 3.
type inputFormat struct {
	name, template, text string
	input                func(name string, r io.Reader) unquery.Input
}

func inputFormats() []inputFormat {
	csv := func(name string, r io.Reader) unquery.Input { return unquery.CSV(name, r) }
	return []inputFormat{
		{"JSON", `"$sum(n)"`, "{\"n\":1}\n{\"n\":2}\n", unquery.JSON},
		{"CSV", `{"#return:[]":"$sum(n)"}`, "n,m\n1,0\n2,0\n", csv},
		{"XML", `"$int($xpath('sum(//n)'))"`, "<a><n>1</n><n>2</n></a>", unquery.XML},
	}
}

func (f inputFormat) run(ctx context.Context, r io.Reader, opts ...unquery.Option) (string, error) {
	q, err := unquery.Compile([]byte(f.template), opts...)
	if err != nil {
		return "", err
	}
	result, err := q.Run(ctx, f.input("in", r))
	return string(result), err
}

func wantInputError(t *testing.T, what string, err error, text string) {
	t.Helper()
	if _, ok := errors.AsType[*unquery.InputError](err); !ok || !strings.Contains(err.Error(), text) {
		t.Errorf("%s: got %v, want an InputError with %q", what, err, text)
	}
}

func TestGzipIsRead(t *testing.T) {
	for _, f := range inputFormats() {
		for _, packed := range []string{gzipped(f.text), gzipped(f.text[:5]) + gzipped(f.text[5:])} {
			if got, err := f.run(t.Context(), iotest.OneByteReader(strings.NewReader(packed))); got != "3" || err != nil {
				t.Errorf("%s: got %s, %v", f.name, got, err)
			}
		}
	}
	files := fstest.MapFS{"a.json.gz": {Data: []byte(gzipped(`{"n":1}`))}, "b.csv.gz": {Data: []byte(gzipped("n\n2\n"))}}
	f := inputFormat{template: `"$file('a.json.gz').n + $csv('b.csv.gz')[0].n"`, input: unquery.JSON}
	if got, err := f.run(t.Context(), strings.NewReader("{}"), unquery.WithFS(files)); got != "3" || err != nil {
		t.Errorf("files: got %s, %v", got, err)
	}
}

func TestBadGzipIsNamed(t *testing.T) {
	for _, f := range inputFormats() {
		packed := gzipped(f.text)
		for cut := 2; cut < len(packed); cut++ {
			_, err := f.run(t.Context(), strings.NewReader(packed[:cut]))
			wantInputError(t, f.name, err, "gzip data is cut short")
		}
		_, err := f.run(t.Context(), strings.NewReader(packed[:len(packed)-8]+"12345678"))
		wantInputError(t, f.name, err, "gzip data is damaged")
	}
}

func TestLimitsApplyToUnpackedGzip(t *testing.T) {
	for _, f := range inputFormats() {
		packed := gzipped(f.text + strings.Repeat("\n", 200<<10))
		_, err := f.run(t.Context(), strings.NewReader(packed), unquery.WithLimits(unquery.Limits{MaxExpansion: 3}))
		if wantInputError(t, f.name, err, "MaxExpansion"); !errors.Is(err, unquery.ErrLimit) {
			t.Errorf("%s: %v is not ErrLimit", f.name, err)
		}
		if got, err := f.run(t.Context(), strings.NewReader(packed), unquery.WithLimits(unquery.Limits{MaxExpansion: 4})); got != "3" {
			t.Errorf("%s within the limit: got %s, %v", f.name, got, err)
		}
		packed = gzipped(`"` + strings.Repeat("a", 5000) + `"`)
		_, err = f.run(t.Context(), strings.NewReader(packed), unquery.WithLimits(unquery.Limits{MaxDocumentSize: 1000}))
		wantInputError(t, f.name, err, "MaxDocumentSize")
	}
	_, err := inputFormats()[0].run(t.Context(), strings.NewReader(strings.Repeat(gzipped(strings.Repeat(" ", 1<<20)), 20)))
	wantInputError(t, "by default", err, "MaxExpansion")
}

func TestBinaryFormatsAreNamed(t *testing.T) {
	zipped := func(name string) string {
		var archive bytes.Buffer
		w := zip.NewWriter(&archive)
		_, _ = w.Create(name)
		_ = w.Close()
		return archive.String()
	}
	var tarred bytes.Buffer
	_ = tar.NewWriter(&tarred).WriteHeader(&tar.Header{Name: "a.csv"})
	for want, content := range map[string]string{
		"a zip archive":            zipped("a.csv"),
		"an Excel workbook (xlsx)": zipped("[Content_Types].xml"),
		"zstd":                     "\x28\xB5\x2F\xFD\x04\x58",
		"Parquet":                  "PAR1\x15\x04",
		"a tar archive":            gzipped(tarred.String()),
		"gzip twice":               gzipped(gzipped("1")),
	} {
		for _, f := range inputFormats() {
			_, err := f.run(t.Context(), strings.NewReader(content))
			wantInputError(t, f.name, err, want)
		}
	}
	if got, err := inputFormats()[1].run(t.Context(), strings.NewReader("PAR1,n\n0,3\n")); got != "3" {
		t.Errorf("a column called PAR1: got %s, %v", got, err)
	}
}

func TestNonFiniteNumbersAreNamed(t *testing.T) {
	for _, word := range []string{"NaN", "Infinity", "-Infinity"} {
		_, err := inputFormats()[0].run(t.Context(), strings.NewReader(`{"x": `+word+`}`))
		wantInputError(t, word, err, "in:1:7: "+word+" is not a JSON number")
	}
}

type readerFunc func([]byte) (int, error)

func (f readerFunc) Read(p []byte) (int, error) { return f(p) }

// encodings gives text as UTF-8, as UTF-16 and as gzip.
func encodings(text string) []string {
	return []string{text, "\xFF\xFE" + strings.Join(strings.Split(text, ""), "\x00") + "\x00", gzipped(text)}
}

func TestFailedReaderIsNotTheEnd(t *testing.T) {
	wrapsEOF := fmt.Errorf("connection lost: %w", io.EOF)
	for want, ending := range map[error]io.Reader{
		wrapsEOF:         iotest.ErrReader(wrapsEOF),
		io.ErrNoProgress: readerFunc(func([]byte) (int, error) { return 0, nil }),
	} {
		for _, f := range inputFormats() {
			for _, text := range append(encodings(f.text+strings.Repeat("\n", 1000)), "", "1") {
				_, err := f.run(t.Context(), io.MultiReader(strings.NewReader(text), ending))
				if wantInputError(t, f.name, err, want.Error()); !errors.Is(err, want) {
					t.Errorf("%s: %v does not match %v", f.name, err, want)
				}
			}
		}
	}
}

func TestContextStopsReaderThatTrickles(t *testing.T) {
	for _, f := range inputFormats() {
		for _, text := range encodings(f.text + strings.Repeat("\n", 1000)) {
			for _, stopAt := range []int{3, len(text) - 3} {
				ctx, cancel := context.WithCancel(t.Context())
				reads := 0
				_, err := f.run(ctx, readerFunc(func(p []byte) (int, error) {
					if reads++; reads == stopAt {
						cancel()
					}
					return iotest.OneByteReader(strings.NewReader(text[reads-1:])).Read(p)
				}))
				if cancel(); !errors.Is(err, context.Canceled) || reads != stopAt {
					t.Errorf("%s: got %v after %d reads, want it cancelled after %d", f.name, err, reads, stopAt)
				}
			}
		}
	}
}
