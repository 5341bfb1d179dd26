package triglot_test

import (
	"fmt"
	"os"
	"regexp"
	"strings"
	"testing"

	"github.com/google/go-cmp/cmp"

	"github.com/triglot/triglot/avapchunk"
	"github.com/triglot/triglot/internal/testkit"
	"github.com/triglot/triglot/plurnk/workspace"
	"github.com/triglot/triglot/unquery"
)

// shown returns the content of the README's fence that is marked with a name.
func shown(t *testing.T, name string) string {
	t.Helper()
	readme := string(testkit.ReadFile(t, "README.md"))
	opener := regexp.MustCompile("(?m)^(```+)\\w+ " + regexp.QuoteMeta(name) + "\n").FindStringSubmatch(readme)
	if opener == nil {
		t.Fatalf("the README shows no %s", name)
	}
	_, rest, _ := strings.Cut(readme, opener[0])
	content, _, _ := strings.Cut(rest, opener[1])
	return content
}

func checkShown(t *testing.T, name, got string) {
	t.Helper()
	if diff := cmp.Diff(shown(t, name), got); diff != "" {
		t.Errorf("%s (-shown +got):\n%s", name, diff)
	}
}

func must(t *testing.T, err error) {
	t.Helper()
	if err != nil {
		t.Fatal(err)
	}
}

func TestReadmeTurn(t *testing.T) {
	ctx, turn := t.Context(), shown(t, "turn")
	root, err := os.OpenRoot(t.TempDir())
	must(t, err)
	defer root.Close()
	must(t, root.WriteFile("deploy.sh", []byte(shown(t, "deploy.sh")), 0o755))

	space, err := workspace.New(root) // root is an *os.Root
	must(t, err)
	outcome, err := space.Run(ctx, turn)
	must(t, err)

	script, err := root.ReadFile("deploy.sh")
	must(t, err)
	checkShown(t, "deploy.sh, afterwards", string(script))
	checkShown(t, "outcome.Reply", outcome.Reply)
}

func TestReadmePage(t *testing.T) {
	page := []byte(shown(t, "install.mdx"))
	chunks, err := avapchunk.Chunk("install.mdx", page, avapchunk.ForRetrieval())
	must(t, err)
	var listing strings.Builder
	for _, chunk := range chunks {
		fmt.Fprintf(&listing, "──── lines %d-%d\n%s\n", chunk.StartLine, chunk.EndLine, chunk.Content)
	}
	checkShown(t, "chunks", listing.String())
}

func TestReadmeTemplate(t *testing.T) {
	ctx, template, orders := t.Context(), []byte(shown(t, "template")), strings.NewReader(shown(t, "orders.jsonl"))
	query, err := unquery.Compile(template)
	must(t, err)
	result, err := query.Run(ctx, unquery.JSON("orders.jsonl", orders))
	must(t, err)
	checkShown(t, "result", string(result)+"\n")
}

func TestReadmeShowsTheCodeOfTheseTests(t *testing.T) {
	source := string(testkit.ReadFile(t, "readme_test.go"))
	for _, fence := range regexp.MustCompile("(?s)```go\n(.*?)```").FindAllStringSubmatch(string(testkit.ReadFile(t, "README.md")), -1) {
		for line := range strings.Lines(fence[1]) {
			if !strings.Contains(source, "\t"+line) {
				t.Errorf("no test runs %s", line)
			}
		}
	}
}
