package workspace_test

import (
	"io/fs"
	"os"
	"path/filepath"
	"strings"
	"testing"

	"github.com/google/go-cmp/cmp"
	"github.com/google/go-cmp/cmp/cmpopts"

	"github.com/triglot/triglot/internal/testkit"
	"github.com/triglot/triglot/plurnk"
	"github.com/triglot/triglot/plurnk/workspace"
)

func TestMain(m *testing.M) { testkit.Main(m) }

// files are a folder's content by name. Content that begins with "-> " stands
// for a symbolic link, and a name that ends with a slash for an empty folder.
type files map[string]string

// A fixture is a workspace on a temporary folder.
type fixture struct {
	*workspace.Workspace
	t   *testing.T
	dir string
}

func must(t *testing.T, err error) {
	t.Helper()
	if err != nil {
		t.Fatal(err)
	}
}

func setUp(t *testing.T, before files, opts ...workspace.Option) *fixture {
	t.Helper()
	f := &fixture{t: t, dir: filepath.Join(t.TempDir(), "root")}
	must(t, os.Mkdir(f.dir, 0o755))
	f.put(before)
	root, err := os.OpenRoot(f.dir)
	must(t, err)
	t.Cleanup(func() { root.Close() })
	f.Workspace, err = workspace.New(root, opts...)
	must(t, err)
	return f
}

func (f *fixture) path(name string) string { return filepath.Join(f.dir, name) }

func (f *fixture) put(content files) {
	f.t.Helper()
	for name, data := range content {
		must(f.t, os.MkdirAll(filepath.Dir(f.dir+"/"+name), 0o755))
		if to, isLink := strings.CutPrefix(data, "-> "); isLink {
			must(f.t, os.Symlink(to, f.path(name)))
		} else if !strings.HasSuffix(name, "/") {
			must(f.t, os.WriteFile(f.path(name), []byte(data), 0o644))
		}
	}
}

// content returns the files and links, and no folders.
func (f *fixture) content() files {
	f.t.Helper()
	found := files{}
	must(f.t, filepath.WalkDir(f.dir, func(path string, entry fs.DirEntry, err error) error {
		name := filepath.ToSlash(strings.TrimPrefix(path, f.dir+string(filepath.Separator)))
		switch {
		case err != nil:
		case entry.Type().IsRegular():
			found[name] = string(testkit.ReadFile(f.t, path))
		case entry.Type() == fs.ModeSymlink:
			var to string
			to, err = os.Readlink(path)
			found[name] = "-> " + to
		}
		return err
	}))
	return found
}

// run runs a turn, and checks that the reply is nothing but SEND statements.
func (f *fixture) run(turn string) workspace.Outcome {
	f.t.Helper()
	outcome, err := f.Run(f.t.Context(), turn)
	must(f.t, err)
	refused := false
	for _, send := range answers(f.t, outcome) {
		refused = refused || *send.Status >= 400
	}
	if outcome.Refused != refused {
		f.t.Errorf("%q: Refused is %t for %s", turn, outcome.Refused, outcome.Reply)
	}
	return outcome
}

func answers(t *testing.T, outcome workspace.Outcome) (sends []*plurnk.Send) {
	t.Helper()
	for _, item := range plurnk.Parse(outcome.Reply).Items {
		if send, ok := item.Statement.(*plurnk.Send); ok {
			sends = append(sends, send)
		} else if item.Text != "\n" {
			t.Fatalf("the reply holds %+v:\n%s", item, outcome.Reply)
		}
	}
	return sends
}

// expect runs a turn and checks the statuses of its reply.
func (f *fixture) expect(turn string, want ...plurnk.Status) workspace.Outcome {
	f.t.Helper()
	outcome := f.run(turn)
	var got []plurnk.Status
	for _, send := range answers(f.t, outcome) {
		got = append(got, *send.Status)
	}
	if !cmp.Equal(want, got) {
		f.t.Errorf("%.200q: want %v, got\n%.2000s", turn, want, outcome.Reply)
	}
	return outcome
}

func equal[T any](t *testing.T, about string, want, got T) {
	t.Helper()
	if diff := cmp.Diff(want, got, cmpopts.EquateEmpty()); diff != "" {
		t.Errorf("%q (-want +got):\n%s", about, diff)
	}
}

func contains(t *testing.T, text string, parts ...string) {
	t.Helper()
	for _, part := range parts {
		if !strings.Contains(text, part) {
			t.Errorf("no %q in\n%.2000s", part, text)
		}
	}
}
