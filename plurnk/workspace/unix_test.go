//go:build unix

package workspace_test

import (
	"io/fs"
	"os"
	"syscall"
	"testing"
)

func (f *fixture) stat(name string) fs.FileInfo {
	f.t.Helper()
	info, err := os.Stat(f.path(name))
	must(f.t, err)
	return info
}

func TestModesAreKept(t *testing.T) {
	f := setUp(t, files{"run": "a\n", "secret": "a\n", "locked": "a\n"})
	for name, mode := range map[string]fs.FileMode{"run": 0o775, "secret": 0o600, "locked": 0o444} {
		must(t, os.Chmod(f.path(name), mode))
	}
	f.expect("<<EDIT(locked):b:EDIT", 403, 424)
	f.expect("<<MOVE(locked)<1>:b:MOVE", 403, 424)
	f.expect("<<EDIT(run):b:EDIT<<COPY(secret)<1>:part:COPY<<MOVE(secret):moved:MOVE", 201, 201, 200, 200)
	for name, mode := range map[string]fs.FileMode{"run": 0o775, "part": 0o600, "moved": 0o600} {
		equal(t, name, mode, f.stat(name).Mode())
	}
}

func TestTheOwnerIsKept(t *testing.T) {
	f := setUp(t, files{"f": "a\n"})
	if err := os.Chown(f.path("f"), 1234, 5678); err != nil {
		t.Skip("only root can give a file away")
	}
	f.expect("<<EDIT(f):b:EDIT", 200)
	stat := f.stat("f").Sys().(*syscall.Stat_t)
	equal(t, "owner", [2]uint32{1234, 5678}, [2]uint32{stat.Uid, stat.Gid})
}

func TestAnEditThatChangesNothingWritesNothing(t *testing.T) {
	f := setUp(t, files{"f": "a\n"})
	before := f.stat("f")
	outcome := f.expect("<<EDIT(f)<1>:a:EDIT", 200)
	if len(outcome.Changes) > 0 || !os.SameFile(before, f.stat("f")) {
		t.Errorf("the file was replaced: %+v", outcome)
	}
}

func TestAPipeIsNeverOpened(t *testing.T) {
	f := setUp(t, nil)
	must(t, syscall.Mkfifo(f.path("pipe"), 0o644))
	f.expect("<<READ(pipe)::READ<<FIND(*):x:FIND<<EDIT(pipe):x:EDIT", 403, 204, 403, 424)
}

// A hard link stands in for a file system that ignores letter case.
func TestTwoSpellingsOfOneFile(t *testing.T) {
	f := setUp(t, files{"a": "x"})
	_ = os.Link(f.path("a"), f.path("A")) // fails where they are one already
	before := f.content()
	f.expect("<<MOVE(a):t:MOVE<<EDIT(A)::EDIT<<MOVE(t):A:MOVE", 409, 424)
	equal(t, "folder", before, f.content())
}
