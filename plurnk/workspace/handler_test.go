package workspace_test

import (
	"context"
	"errors"
	"fmt"
	"os"
	"strings"
	"sync"
	"testing"

	"github.com/triglot/triglot/plurnk"
	"github.com/triglot/triglot/plurnk/workspace"
)

func TestApproval(t *testing.T) {
	var asked []workspace.Change
	var f *fixture
	f = setUp(t, files{"a": "1", "b": "2"}, workspace.WithApproval(func(_ context.Context, c workspace.Change) error {
		asked = append(asked, c)
		switch c.After {
		case "bad":
			return errors.New("not that")
		case "slow":
			f.put(files{c.Path: "saved by the user"})
		}
		return nil
	}))
	outcome := f.expect("<<EDIT(a):3:EDIT<<MOVE(b):c:MOVE", 201, 200, 200)
	want := []workspace.Change{
		{Kind: workspace.Created, Path: "c", From: "b", After: "2"},
		{Kind: workspace.Modified, Path: "a", Before: "1", After: "3"},
		{Kind: workspace.Removed, Path: "b", Before: "2"},
	}
	equal(t, "asked", want, asked)
	equal(t, "landed", want, outcome.Changes)

	contains(t, f.expect("<<EDIT(a):4:EDIT<<EDIT(c):bad:EDIT", 403, 424).Reply, "not that")
	f.expect("<<EDIT(a):4:EDIT<<EDIT(c):slow:EDIT", 409, 424)
	equal(t, "folder", files{"a": "3", "c": "saved by the user"}, f.content())
}

func TestReadOnly(t *testing.T) {
	f := setUp(t, files{"a": "1"}, workspace.ReadOnly())
	for _, turn := range []string{"<<EDIT(a)::EDIT", "<<COPY(a):b:COPY", "<<MOVE(a):b:MOVE", "<<EDIT(known://a)::EDIT"} {
		f.expect("<<READ(a)::READ"+turn, 200, 403, 424)
	}
	equal(t, "folder", files{"a": "1"}, f.content())
}

func TestCommands(t *testing.T) {
	var f *fixture
	f = setUp(t, files{"f": "a\nb\n", "g": "a\nb\n", "d/": ""}, workspace.WithExec(func(_ context.Context, c workspace.Command) (workspace.Response, error) {
		switch c.Script {
		case "format":
			f.put(files{"g": "// header\na\nb\n"})
		case "fail":
			return workspace.Response{}, errors.New("no such program")
		case "flood":
			return workspace.Response{Body: "first" + strings.Repeat("é", 1<<20) + "last"}, nil
		case "nest":
			return workspace.Response{Body: strings.Repeat("[", 1000) + strings.Repeat("]", 1000)}, nil
		}
		return workspace.Response{Body: fmt.Sprintf("%s in %s sees %q", c.Runtime, c.Dir, f.content()["f"])}, nil
	}))
	outcome := f.expect("<<EDIT(f)<1>:1\n2:EDIT<<EXEC(./d/):cat:EXEC<<EDIT(f)<2>:B:EDIT", 200, 200, 200)
	contains(t, outcome.Reply, `sh in d sees "1\n2\nb\n"`)
	f.expect("<<EXEC(.):format:EXEC<<EDIT(g)<1>:A:EDIT", 200, 409, 424)
	f.expect("<<EXEC(.):fail:EXEC<<EDIT(g)::EDIT", 500, 500, 424)
	f.expect("<<EXEC(..):cat:EXEC", 403, 424)
	f.expect("<<EDIT(g):Mode::EDIT <<EXEC(.):cat:EXEC\n:EDIT", 400, 424)
	contains(t, f.expect("<<EXEC(.):nest:EXEC<<EXEC(.):flood:EXEC", 200, 200).Reply, "first", "left out", "last")
	equal(t, "folder", files{"f": "1\n2\nB\n", "g": "// header\na\nb\n"}, f.content())
}

func TestMessages(t *testing.T) {
	f := setUp(t, nil)
	outcome := f.expect("<<SEND[102]:Working:SEND<<SEND[200]:Done:SEND<<EDIT(a)::EDIT", 201, 202, 202)
	if len(outcome.Messages) != 2 || outcome.Final != outcome.Messages[1] {
		t.Errorf("got %+v", outcome)
	}
	if final := f.expect("<<READ(none)::READ<<SEND[200]:Done:SEND", 404, 202).Final; final != nil {
		t.Errorf("an answer after a failure is final: %+v", final)
	}
	f.expect("<<SEND[200](agent://b):Hello:SEND<<EDIT(kept):x:EDIT", 201, 501, 501, 424)

	f = setUp(t, nil, workspace.WithSend(func(_ context.Context, s *plurnk.Send) (workspace.Response, error) {
		return workspace.Response{Body: s.Body + f.content()["a"]}, nil
	}))
	contains(t, f.expect("<<SEND(agent://b):Look at :SEND<<EDIT(a):this:EDIT", 201, 200).Reply, "Look at this")
}

func TestSchemes(t *testing.T) {
	notes := map[plurnk.Path]string{}
	f := setUp(t, files{"f": "a\nb\n"}, workspace.WithScheme("known", func(_ context.Context, s plurnk.Statement) (workspace.Response, error) {
		if edit, ok := s.(*plurnk.Edit); ok {
			notes[edit.Path] = edit.Body
		}
		if body, ok := notes[s.Head().Path]; ok {
			return workspace.Response{Body: body}, nil
		}
		return workspace.Response{Status: plurnk.StatusNotFound}, nil
	}))
	f.expect("<<READ(KNOWN://a)::READ<<READ(other://a)::READ<<EDIT(known://a):x:EDIT<<EDIT(f)<9>::EDIT", 404, 501, 416, 424)
	equal(t, "notes", nil, notes)
	f.expect("<<COPY(f)<2>:known://a:COPY<<READ(known://a)::READ", 200, 200)
	f.expect("<<COPY(known://a):g:COPY", 201)
	f.expect("<<COPY(known://none):h:COPY", 404, 424)
	f.expect("<<EDIT(known://a):x:EDIT<<COPY(known://a):h:COPY", 409, 424)
	f.expect("<<MOVE(f):known://b:MOVE", 501, 424)
	equal(t, "folder", files{"f": "a\nb\n", "g": "b\n"}, f.content())
}

func TestACancelledTurnLandsNothing(t *testing.T) {
	ctx, cancel := context.WithCancel(t.Context())
	defer cancel()
	f := setUp(t, nil, workspace.WithApproval(func(context.Context, workspace.Change) error { cancel(); return nil }))
	for range 2 { // cancelled during the turn, and then before it
		if _, err := f.Run(ctx, "<<EDIT(a):x:EDIT"); !errors.Is(err, context.Canceled) {
			t.Errorf("got %v", err)
		}
	}
	equal(t, "folder", nil, f.content())
}

func TestConcurrentTurns(t *testing.T) {
	f := setUp(t, nil)
	var group sync.WaitGroup
	for range 8 {
		group.Go(func() {
			outcome, err := f.Run(t.Context(), "<<EDIT(log)<-1>:x\n:EDIT<<SHOW(log)::SHOW")
			if err != nil || outcome.Refused || len(f.Index()) != 1 {
				t.Errorf("got %s, %v", outcome.Reply, err)
			}
		})
	}
	group.Wait()
	equal(t, "log", files{"log": strings.Repeat("x\n", 8)}, f.content())
}

func TestNewRefusesBadArguments(t *testing.T) {
	root, err := os.OpenRoot(t.TempDir())
	must(t, err)
	defer root.Close()
	handle := func(context.Context, plurnk.Statement) (workspace.Response, error) { return workspace.Response{}, nil }
	for i, option := range []workspace.Option{
		workspace.WithScheme("file", handle), workspace.WithScheme("known://", handle), workspace.WithScheme("known", nil), workspace.WithOperations("read"),
	} {
		if _, err := workspace.New(root, option); err == nil {
			t.Errorf("option %d was accepted", i)
		}
	}
	if _, err := workspace.New(nil); err == nil {
		t.Error("a nil root was accepted")
	}
}
