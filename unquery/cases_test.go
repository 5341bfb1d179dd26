package unquery_test

import (
	"bytes"
	"encoding/json"
	"errors"
	"os"
	"path/filepath"
	"strings"
	"testing"
	"testing/fstest"

	"github.com/google/go-cmp/cmp"

	"github.com/triglot/triglot/internal/testkit"
	"github.com/triglot/triglot/unquery"
	"github.com/triglot/triglot/unquery/syntax"
)

func TestMain(m *testing.M) { testkit.Main(m) }

// caseFile is the form of testdata/cases.json.
type caseFile struct {
	Docs  map[string][]json.RawMessage
	Files map[string]string
	Cases []struct {
		Group, Query, Docs string
		Want               json.RawMessage
		Error              bool
	}
}

func loadCases(tb testing.TB) caseFile {
	tb.Helper()
	return testkit.ReadJSON[caseFile](tb, "testdata/cases.json")
}

func (f caseFile) fsys() fstest.MapFS {
	fsys := fstest.MapFS{}
	for name, text := range f.Files {
		fsys[name] = &fstest.MapFile{Data: []byte(text)}
	}
	return fsys
}

// input returns a set of documents as JSON Lines.
func (f caseFile) input(name string) (lines string) {
	for _, doc := range f.Docs[name] {
		lines += string(doc) + "\n"
	}
	return lines
}

func TestCases(t *testing.T) {
	file := loadCases(t)
	for _, c := range file.Cases {
		t.Run(c.Group, func(t *testing.T) {
			if !c.Error {
				checkResult(t, c.Query, file.input(c.Docs), string(c.Want), unquery.WithFS(file.fsys()))
				return
			}
			_, err := unquery.Compile([]byte(c.Query))
			if _, ok := errors.AsType[*syntax.Error](err); !ok {
				t.Errorf("Compile(%s) = %v, want a syntax error", c.Query, err)
			}
		})
	}
}

func TestAnswers(t *testing.T) { checkAnswers(t, "testdata/answers.json") }

func TestEverydayData(t *testing.T) { checkAnswers(t, "testdata/data.json") }

// checkAnswers runs a file of queries, each over the text of one input.
func checkAnswers(t *testing.T, file string) {
	type answer struct {
		Name, Query, JSON, CSV, XML, Want string
		Warns                             bool
	}
	for _, c := range testkit.ReadJSON[[]answer](t, file) {
		input := unquery.JSON("in", strings.NewReader(c.JSON))
		if c.CSV != "" {
			input = unquery.CSV("in", strings.NewReader(c.CSV))
		} else if c.XML != "" {
			input = unquery.XML("in", strings.NewReader(c.XML))
		}
		warned := false
		query := compileQuery(t, c.Query, unquery.WithWarnings(func(unquery.Warning) { warned = true }))
		if got, err := query.Run(t.Context(), input); err != nil || string(got) != c.Want {
			t.Errorf("%s: got %s, %v; want %s", c.Name, got, err, c.Want)
		}
		if c.Warns && !warned {
			t.Errorf("%s: no warning", c.Name)
		}
	}
}

// TestEvaluation runs testdata/evaluation.txt, whose head explains its form.
func TestEvaluation(t *testing.T) {
	file := loadCases(t)
	var section, input string
	for line := range strings.Lines(string(testkit.ReadFile(t, "testdata/evaluation.txt"))) {
		line = strings.TrimSpace(line)
		word, rest, _ := strings.Cut(line, " ")
		switch word {
		case "", "//":
		case "#":
			section = rest
		case "over":
			if input = rest; file.Docs[rest] != nil {
				input = file.input(rest)
			}
		default:
			opts := []unquery.Option{unquery.WithFS(file.fsys())}
			if word == "nulls" {
				line, opts = rest, append(opts, unquery.WithNulls())
			}
			template, want, _ := strings.Cut(line, " => ")
			t.Run(section, func(t *testing.T) { checkResult(t, template, input, want, opts...) })
		}
	}
}

func TestCorpus(t *testing.T) {
	root := testkit.Corpus(t, "unquery")
	templates, err := filepath.Glob(filepath.Join(root, "*", "*.unq"))
	if err != nil || len(templates) == 0 {
		t.Fatalf("no templates in %s: %v", root, err)
	}
	for _, path := range templates {
		folder, name := filepath.Base(filepath.Dir(path)), filepath.Base(path)
		if folder == "expected" {
			continue
		}
		t.Run(folder+"/"+name, func(t *testing.T) {
			expected := filepath.Join(root, "expected", strings.Replace(folder, "employees", "employee", 1)+"_"+name)
			query, err := unquery.Compile(testkit.ReadFile(t, path))
			if _, absent := os.Stat(expected + ".errors"); (absent == nil) != (err != nil) {
				t.Fatalf("Compile: %v", err)
			}
			if err != nil {
				return
			}
			got, err := query.Run(t.Context(), corpusInputs(t, root, path)...)
			if err != nil {
				t.Fatal(err)
			}
			if diff := cmp.Diff(tokens(t, string(testkit.ReadFile(t, expected))), tokens(t, string(got))); diff != "" {
				t.Errorf("-want +got:\n%s", diff)
			}
		})
	}
}

func corpusInputs(t *testing.T, root, template string) (inputs []unquery.Input) {
	t.Helper()
	paths := []string{strings.TrimSuffix(template, ".unq") + ".json"}
	employees, _ := filepath.Glob(filepath.Join(root, "employees", "*.json"))
	switch filepath.Base(filepath.Dir(template)) {
	case "employees":
		paths = employees
	case "parsing":
		paths = employees[:1]
	}
	for _, path := range paths {
		name := "../tutorial-samples/employees/" + filepath.Base(path)
		inputs = append(inputs, unquery.JSON(name, bytes.NewReader(testkit.ReadFile(t, path))))
	}
	return inputs
}

func TestValidJSONReadsAsInEncodingJSON(t *testing.T) {
	paths, err := filepath.Glob(testkit.Corpus(t, "json-valid", "*.json"))
	if err != nil || len(paths) == 0 {
		t.Fatalf("no files: %v", err)
	}
	for _, path := range paths {
		var got any
		input := unquery.JSON(path, bytes.NewReader(testkit.ReadFile(t, path)))
		if err := compileQuery(t, `"."`).RunInto(t.Context(), &got, input); err != nil {
			t.Error(err)
		} else if diff := cmp.Diff(testkit.ReadJSON[any](t, path), got); diff != "" {
			t.Errorf("%s: -want +got:\n%s", path, diff)
		}
	}
}

func compileQuery(tb testing.TB, template string, opts ...unquery.Option) *unquery.Query {
	tb.Helper()
	query, err := unquery.Compile([]byte(template), opts...)
	if err != nil {
		tb.Fatalf("%.200s: %v", template, err)
	}
	return query
}

// runQuery runs a template that must compile over JSON text, named "in".
func runQuery(tb testing.TB, template, input string, opts ...unquery.Option) (string, error) {
	tb.Helper()
	result, err := compileQuery(tb, template, opts...).Run(tb.Context(), unquery.JSON("in", strings.NewReader(input)))
	return string(result), err
}

func checkResult(tb testing.TB, template, input, want string, opts ...unquery.Option) {
	tb.Helper()
	got, err := runQuery(tb, template, input, opts...)
	if err != nil || !cmp.Equal(tokens(tb, want), tokens(tb, got)) {
		tb.Errorf("%s\n got %.500s, %v\nwant %.500s", template, got, err, want)
	}
}

// tokens splits JSON so that key order counts, and so does 4 against 4.0.
func tokens(tb testing.TB, text string) (list []json.Token) {
	tb.Helper()
	if !json.Valid([]byte(text)) {
		tb.Fatalf("not JSON: %.200q", text)
	}
	decoder := json.NewDecoder(strings.NewReader(text))
	decoder.UseNumber()
	for token, err := decoder.Token(); err == nil; token, err = decoder.Token() {
		if n, ok := token.(json.Number); ok && strings.ContainsAny(string(n), ".eE") {
			token, _ = n.Float64()
		}
		list = append(list, token)
	}
	return list
}
