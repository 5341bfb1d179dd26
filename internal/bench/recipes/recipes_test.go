package recipes

import (
	"encoding/json"
	"os"
	"regexp"
	"strings"
	"testing"

	"github.com/google/go-cmp/cmp"
	"github.com/itchyny/gojq"
)

var (
	// A recipe ends in "// → result", and the next fence holds its jq.
	recipe = regexp.MustCompile("// → (.*)\n```\n\n```jq\n([^`]*)```")
	// A row of the table in migration.md holds jq, a template and the result.
	row = regexp.MustCompile("(?m)^\\| `(.*)` \\| `.*` \\| `(.*)` \\|$")
)

func TestRecipes(t *testing.T) {
	page := readPage(t, "recipes.md")
	recipes := recipe.FindAllStringSubmatch(page, -1)
	if want := strings.Count(page, "```jsonc orders.jsonl"); len(recipes) != want || want == 0 {
		t.Fatalf("%d recipes read the orders, and %d have jq", want, len(recipes))
	}
	for _, r := range recipes {
		checkJQ(t, r[2], slurp(t, page, "orders.jsonl"), slurp(t, page, "people.json"), r[1])
	}
}

func TestMigrationTable(t *testing.T) {
	page := readPage(t, "migration.md")
	rows := row.FindAllStringSubmatch(page, -1)
	if len(rows) == 0 {
		t.Fatal("the page has no table of jq")
	}
	for _, r := range rows {
		checkJQ(t, strings.ReplaceAll(r[1], `\|`, "|"), slurp(t, page, "orders.jsonl"), nil, r[2])
	}
}

func TestReadme(t *testing.T) {
	page := readPage(t, "../../README.md")
	shown := regexp.MustCompile("(?s)```json result\n(.*?)```.*```jq\n(.*?)```").FindStringSubmatch(page)
	if shown == nil {
		t.Fatal("the README shows no result with its jq")
	}
	checkJQ(t, shown[2], slurp(t, page, "orders.jsonl"), nil, shown[1])
}

func readPage(t *testing.T, name string) string {
	t.Helper()
	page, err := os.ReadFile("../../../docs/unquery/" + name)
	if err != nil {
		t.Fatal(err)
	}
	return string(page)
}

// slurp returns the documents in the fence marked with a file's name, as jq -s does.
func slurp(t *testing.T, page, name string) (documents []any) {
	t.Helper()
	_, rest, _ := strings.Cut(page, "```json "+name+"\n")
	text, _, _ := strings.Cut(rest, "```")
	for line := range strings.Lines(text) {
		documents = append(documents, decode(t, line))
	}
	return documents
}

func decode(t *testing.T, text string) (v any) {
	t.Helper()
	if err := json.Unmarshal([]byte(text), &v); err != nil {
		t.Fatalf("%s: %v", text, err)
	}
	return v
}

// checkJQ compares values, since jq has one kind of number and gojq sorts keys.
func checkJQ(t *testing.T, program string, input, people []any, want string) {
	t.Helper()
	query, err := gojq.Parse(program)
	if err != nil {
		t.Fatalf("%s: %v", program, err)
	}
	code, err := gojq.Compile(query, gojq.WithVariables([]string{"$people"}))
	if err != nil {
		t.Fatalf("%s: %v", program, err)
	}
	outputs := code.RunWithContext(t.Context(), input, people)
	output, _ := outputs.Next()
	if err, failed := output.(error); failed {
		t.Fatalf("%s: %v", program, err)
	}
	got, err := gojq.Marshal(output)
	if err != nil || !cmp.Equal(decode(t, string(got)), decode(t, want)) {
		t.Errorf("%s\ngot  %s, %v\nwant %s", program, got, err, want)
	}
	if extra, more := outputs.Next(); more {
		t.Errorf("%s has a second output: %v", program, extra)
	}
}
