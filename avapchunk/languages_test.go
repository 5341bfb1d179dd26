package avapchunk_test

import (
	"encoding/json"
	"flag"
	"go/ast"
	"go/parser"
	"go/token"
	"io/fs"
	"os/exec"
	"path/filepath"
	"slices"
	"strconv"
	"strings"
	"testing"

	"github.com/triglot/triglot/avapchunk"
	"github.com/triglot/triglot/internal/testkit"
)

// A declaration is a top-level function, type or class, as the language's own parser sees it.
type declaration struct {
	Type        string
	First, Last int
}

var sampleStep = flag.Int("stdlib.step", 25, "check one file in so many of Go's and Python's standard libraries")

// checkDeclarations requires that 99% of the declarations are chunks with exactly their lines.
func checkDeclarations(t *testing.T, config *avapchunk.Config, files map[string][]declaration) {
	t.Helper()
	chunker, total, wrong := mustNew(t, avapchunk.WithConfigs(config)), 0, 0
	for name, declarations := range files {
		segments, err := chunker.Chunk(name, testkit.ReadFile(t, name))
		if err != nil {
			t.Fatal(err)
		}
		found := map[declaration]bool{}
		for _, s := range segments {
			found[declaration{s.BlockType, s.StartLine, s.EndLine}] = true
		}
		for _, d := range declarations {
			if total++; !found[d] {
				wrong++
				t.Logf("%s: no chunk for %v", name, d)
			}
		}
	}
	t.Logf("%d of %d declarations in %d files have exactly the right lines", total-wrong, total, len(files))
	if total < 100 || wrong*100 > total {
		t.Fail()
	}
}

func TestGoConfigAgainstGoParser(t *testing.T) {
	root, err := exec.CommandContext(t.Context(), "go", "env", "GOROOT").Output()
	if err != nil {
		t.Skip(err)
	}
	files, count := map[string][]declaration{}, 0
	err = filepath.WalkDir(filepath.Join(strings.TrimSpace(string(root)), "src")+"/", func(name string, entry fs.DirEntry, err error) error {
		switch {
		case err != nil:
			return err
		case slices.Contains([]string{"testdata", "cmd"}, entry.Name()) && entry.IsDir():
			return fs.SkipDir
		case strings.HasSuffix(name, ".go") && !entry.IsDir():
			if count++; count%*sampleStep == 0 {
				files[name], err = goDeclarations(name)
			}
		}
		return err
	})
	if err != nil {
		t.Fatal(err)
	}
	checkDeclarations(t, avapchunk.GoConfig(), files)
}

func goDeclarations(name string) (declarations []declaration, err error) {
	positions := token.NewFileSet()
	file, err := parser.ParseFile(positions, name, nil, parser.SkipObjectResolution)
	if err != nil {
		return nil, err
	}
	for _, d := range file.Decls {
		first, last := positions.PositionFor(d.Pos(), false).Line, positions.PositionFor(d.End(), false).Line
		if general, ok := d.(*ast.GenDecl); !ok {
			declarations = append(declarations, declaration{"function", first, last})
		} else if general.Tok == token.TYPE {
			declarations = append(declarations, declaration{"type", first, last})
		}
	}
	return declarations, nil
}

// listPython prints the declarations of one file in so many of Python's library. A
// declaration begins at its first decorator.
const listPython = `
import ast, json, pathlib, sys, sysconfig
kinds = {ast.FunctionDef: "function", ast.AsyncFunctionDef: "function", ast.ClassDef: "class"}
paths = [p for p in sorted(pathlib.Path(sysconfig.get_path("stdlib")).rglob("*.py")) if "site-packages" not in p.parts]
files = {}
for path in paths[::int(sys.argv[1])]:
    try:
        body = ast.parse(path.read_bytes()).body
    except (SyntaxError, ValueError):
        continue
    files[str(path)] = [
        {"Type": kinds[type(n)], "First": min(d.lineno for d in [n, *n.decorator_list]), "Last": n.end_lineno}
        for n in body if type(n) in kinds]
json.dump(files, sys.stdout)
`

func TestPythonConfigAgainstAST(t *testing.T) {
	if err := exec.CommandContext(t.Context(), "python3", "--version").Run(); err != nil {
		t.Skip("no python3: ", err)
	}
	listing, err := exec.CommandContext(t.Context(), "python3", "-W", "ignore", "-c", listPython, strconv.Itoa(*sampleStep)).Output()
	if err != nil {
		t.Fatal(err)
	}
	var files map[string][]declaration
	if err := json.Unmarshal(listing, &files); err != nil {
		t.Fatal(err)
	}
	checkDeclarations(t, avapchunk.PythonConfig(), files)
}
