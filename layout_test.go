package triglot_test

import (
	"os/exec"
	"strings"
	"testing"
)

const module = "github.com/triglot/triglot/"

func TestPackagesLinkOnlyWhatTheyNeed(t *testing.T) {
	notForPlurnk := []string{
		module + "avapchunk", module + "unquery", "net/http", "os/exec",
		"github.com/yuin/goldmark", "github.com/itchyny/timefmt-go",
	}
	notForChunks := []string{
		module + "plurnk", module + "unquery", "golang.org/x/net/html",
		"github.com/antchfx/", "github.com/ohler55/ojg", "github.com/nlnwa/whatwg-url", "github.com/itchyny/timefmt-go",
	}
	forbidden := map[string][]string{
		"plurnk":            notForPlurnk,
		"plurnk/workspace":  notForPlurnk,
		"avapchunk":         append([]string{"net/http"}, notForChunks...),
		"avapchunk/elastic": notForChunks,
		"unquery": {
			module + "plurnk", module + "avapchunk", "net/http", "golang.org/x/net/html",
			"github.com/yuin/goldmark", "github.com/ohler55/ojg", "github.com/nlnwa/whatwg-url", "github.com/gobwas/glob",
		},
	}
	testOnly := []string{
		module + "internal/testkit", module + "unquery/internal/reference",
		"github.com/google/go-cmp", "github.com/santhosh-tekuri/", "pgregory.net/rapid",
	}

	for name, prefixes := range forbidden {
		for _, dependency := range linkedPackages(t, name) {
			for _, prefix := range append(prefixes, testOnly...) {
				if strings.HasPrefix(dependency, prefix) {
					t.Errorf("%s links %s", name, dependency)
				}
			}
		}
	}
}

// linkedPackages lists all that a program importing the package would link.
func linkedPackages(t *testing.T, name string) []string {
	t.Helper()
	out, err := exec.CommandContext(t.Context(), "go", "list", "-deps", module+name).Output()
	if err != nil {
		t.Fatalf("go list %s: %v", name, err)
	}
	return strings.Fields(string(out))
}
