package unquerybeam

import (
	"bytes"
	"compress/gzip"
	"fmt"
	"log/slog"
	"os"
	"path/filepath"
	"slices"
	"sync"
	"testing"

	"github.com/apache/beam/sdks/v2/go/pkg/beam"
	_ "github.com/apache/beam/sdks/v2/go/pkg/beam/io/filesystem/local"
	"github.com/apache/beam/sdks/v2/go/pkg/beam/log"
	"github.com/apache/beam/sdks/v2/go/pkg/beam/register"
	"github.com/apache/beam/sdks/v2/go/pkg/beam/runners/prism"

	"github.com/triglot/triglot/unquery"
)

func TestMain(m *testing.M) {
	register.DoFn1x0[string](&appendFn{})
	register.Function2x0(twice)
	register.Function2x1(joinKey)
	register.Function1x3(splitEvent)
	register.Function1x2(keyedVisit)
	log.LogLevel = "error"
	beam.Init()
	slog.SetDefault(slog.New(slog.DiscardHandler))
	os.Exit(m.Run())
}

// appendFn adds each element to a file, as a line.
type appendFn struct{ Path string }

var appending sync.Mutex

func (fn *appendFn) ProcessElement(element string) {
	appending.Lock()
	defer appending.Unlock()
	earlier, _ := os.ReadFile(fn.Path)
	if err := os.WriteFile(fn.Path, fmt.Appendln(earlier, element), 0o600); err != nil {
		panic(err)
	}
}

// collect returns a function that gives the sorted elements of col, once its pipeline has run.
func collect(t testing.TB, s beam.Scope, col beam.PCollection) func() []string {
	path := filepath.Join(t.TempDir(), "elements")
	beam.ParDo0(s, &appendFn{path}, col)
	return func() (elements []string) {
		text, _ := os.ReadFile(path)
		for line := range bytes.Lines(text) {
			elements = append(elements, string(line[:len(line)-1]))
		}
		slices.Sort(elements)
		return elements
	}
}

func execute(t testing.TB, pipeline *beam.Pipeline) error {
	_, err := prism.Execute(t.Context(), pipeline)
	return err
}

// runOnPrism returns the elements that Run gives, or the error of its pipeline.
func runOnPrism(t testing.TB, query Query, files Files) ([]string, error) {
	t.Helper()
	pipeline, s := beam.NewPipelineWithRoot()
	result, err := Run(s, query, files)
	check(t, err)
	elements := collect(t, s, result)
	err = execute(t, pipeline)
	return elements(), err
}

// runPlainly is unquery's own run over the files of a pattern.
func runPlainly(t testing.TB, template, pattern string) string {
	t.Helper()
	names, err := filepath.Glob(pattern)
	check(t, err)
	var inputs []unquery.Input
	for _, name := range names {
		file, err := os.Open(name)
		check(t, err)
		defer file.Close()
		inputs = append(inputs, unquery.JSON(name, file))
	}
	result, err := compile(t, template).Run(t.Context(), inputs...)
	check(t, err)
	return string(result)
}

func compile(t testing.TB, template string) *unquery.Query {
	t.Helper()
	query, err := unquery.Compile([]byte(template))
	check(t, err)
	return query
}

// writeFiles makes a folder of files, and returns a pattern for them all.
func writeFiles(t testing.TB, files map[string]string) string {
	t.Helper()
	dir := t.TempDir()
	for name, text := range files {
		check(t, os.WriteFile(filepath.Join(dir, name), []byte(text), 0o600))
	}
	return filepath.Join(dir, "*")
}

func gzipped(t testing.TB, text string) string {
	t.Helper()
	var packed bytes.Buffer
	w := gzip.NewWriter(&packed)
	_, err := w.Write([]byte(text))
	check(t, err)
	check(t, w.Close())
	return packed.String()
}

// inUTF16 encodes ASCII text as little-endian UTF-16 with no byte-order mark.
func inUTF16(text string) string {
	var wide []byte
	for i := range len(text) {
		wide = append(wide, text[i], 0)
	}
	return string(wide)
}

func check(t testing.TB, err error) {
	t.Helper()
	if err != nil {
		t.Fatal(err)
	}
}

func wantElements(t testing.TB, got []string, want ...string) {
	t.Helper()
	if !slices.Equal(got, want) {
		t.Errorf("got  %.600s\nwant %.600s", got, want)
	}
}
