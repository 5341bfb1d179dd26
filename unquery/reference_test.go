package unquery_test

import (
	"bytes"
	"fmt"
	"path"
	"regexp"
	"strings"
	"testing"
	"testing/fstest"

	"github.com/triglot/triglot/internal/testkit"
	"github.com/triglot/triglot/unquery"
	"github.com/triglot/triglot/unquery/internal/builtin"
)

// A page of the docs holds files, each in a fence marked with its name, and
// examples: a template and then "// → result", in a jsonc fence marked with the
// name of its input, or a row of a table of jq, template and result.
var (
	docFence   = regexp.MustCompile("(?ms)^```(\\w+) (\\S+)\n(.*?)^```")
	docExample = regexp.MustCompile(`(?s)\s*(.*?)\s*// → ([^\n]*)\n`)
	docRow     = regexp.MustCompile("(?m)^\\| `.*` \\| `(.*)` \\| `(.*)` \\|$")
)

type docCase struct{ input, template, want string }

func readDocPage(t *testing.T, name string) (files fstest.MapFS, cases []docCase) {
	page := string(testkit.ReadFile(t, "../docs/unquery/"+name))
	files = fstest.MapFS{}
	for _, fence := range docFence.FindAllStringSubmatch(page, -1) {
		language, file, body := fence[1], fence[2], fence[3]
		if language != "jsonc" {
			files[file] = &fstest.MapFile{Data: []byte(body)}
			continue
		}
		for _, example := range docExample.FindAllStringSubmatch(body, -1) {
			cases = append(cases, docCase{file, example[1], example[2]})
		}
	}
	if shown := strings.Count(page, "// → "); shown != len(cases) {
		t.Fatalf("%s shows %d results, but %d are in marked fences", name, shown, len(cases))
	}
	for _, row := range docRow.FindAllStringSubmatch(page, -1) {
		cases = append(cases, docCase{"orders.jsonl", row[1], row[2]})
	}
	return files, cases
}

// inputNamed reads data in the format that its name suggests.
func inputNamed(name string, data []byte) unquery.Input {
	switch path.Ext(name) {
	case ".csv":
		return unquery.CSV(name, bytes.NewReader(data))
	case ".xml":
		return unquery.XML(name, bytes.NewReader(data))
	}
	return unquery.JSON(name, bytes.NewReader(data))
}

func TestExamplesInTheDocs(t *testing.T) {
	env := func(name string) (string, bool) { return "north", name == "REGION" }
	for _, page := range []string{"language.md", "migration.md", "recipes.md"} {
		files, cases := readDocPage(t, page)
		for i, c := range cases {
			t.Run(fmt.Sprint(page, "/", i), func(t *testing.T) {
				if problems := diagnose(t, c.template); len(problems) > 0 {
					t.Errorf("%s: %v", c.template, problems)
				}
				query, err := unquery.Compile([]byte(c.template), unquery.WithFS(files), unquery.WithEnv(env))
				if err != nil {
					t.Fatalf("%s: %v", c.template, err)
				}
				got, err := query.Run(t.Context(), inputNamed(c.input, files[c.input].Data))
				if err != nil || string(got) != c.want {
					t.Errorf("%s\ngot  %s, %v\nwant %s", c.template, got, err, c.want)
				}
			})
		}
	}
}

func TestTheDocsShowEveryFunction(t *testing.T) {
	_, cases := readDocPage(t, "language.md")
	shown := fmt.Sprint(cases) + string(testkit.ReadFile(t, "../docs/unquery/store.md"))
	for _, name := range builtin.Names() {
		if !regexp.MustCompile(`\$` + name + `\b`).MatchString(shown) {
			t.Errorf("no example of $%s", name)
		}
	}
}
