package workspace_test

import (
	"fmt"
	"maps"
	"math/rand/v2"
	"os"
	"slices"
	"strings"
	"testing"

	"github.com/triglot/triglot/plurnk/workspace"
)

// A model is a folder in memory, with the rules written in the plainest way.
type model map[string]*modelFile

type modelFile struct {
	top, bottom string
	lines       []string // by their original numbers; an edit rewrites them in place
	edited      []bool
}

func newModelFile(content string) *modelFile {
	lines := slices.Collect(strings.Lines(content))
	return &modelFile{lines: lines, edited: make([]bool, len(lines))}
}

func (f *modelFile) String() string { return f.top + strings.Join(f.lines, "") + f.bottom }

// replace returns the lines that it replaces, or false if it may not.
func (f *modelFile) replace(first, last int, body string) (string, bool) {
	if f == nil || last > len(f.lines) || slices.Contains(f.edited[first-1:last], true) {
		return "", false
	}
	old := strings.Join(f.lines[first-1:last], "")
	for i := first - 1; i < last; i++ {
		f.lines[i], f.edited[i], body = body, true, ""
	}
	return old, true
}

func (m model) create(name, content string) bool {
	free := m[name] == nil || m[name].String() == ""
	m[name] = newModelFile(content)
	return free
}

// play makes up a statement, carries it out, and reports whether it succeeds.
func (m model) play(r *rand.Rand) (statement string, ok bool) {
	names := []string{"a", "b", "c", "d/e", "d/f/g", "h"}
	name, to := names[r.IntN(4)], names[r.IntN(len(names))]
	f, first := m[name], 1+r.IntN(4)
	last := first + r.IntN(2)
	body := strings.Repeat(fmt.Sprintf("new %d\n", r.IntN(100)), r.IntN(3))
	switch r.IntN(12) {
	case 0:
		m[name] = newModelFile(body)
		return fmt.Sprintf("<<EDIT(%s):\n%s:EDIT", name, body), true
	case 1, 2:
		if f == nil {
			f = newModelFile("")
			m[name] = f
		}
		if r.IntN(2) == 0 {
			f.top += body
			return fmt.Sprintf("<<EDIT(%s)<0>:%s:EDIT", name, body), true
		}
		f.bottom += body
		return fmt.Sprintf("<<EDIT(%s)<-1>:%s:EDIT", name, body), true
	case 3:
		return fmt.Sprintf("<<COPY(%s):%s:COPY", name, to), f != nil && name != to && m.create(to, f.String())
	case 4, 5:
		delete(m, name)
		return fmt.Sprintf("<<MOVE(%s):%s:MOVE", name, to), f != nil && name != to && m.create(to, f.String())
	case 6:
		moved, ok := f.replace(first, last, "")
		return fmt.Sprintf("<<MOVE(%s)<%d-%d>:%s:MOVE", name, first, last, to), ok && name != to && m.create(to, moved)
	case 7:
		return fmt.Sprintf("<<READ(%s)::READ <think><<EDIT(%[1]s)::EDIT</think>", to), true
	case 8:
		if r.IntN(4) == 0 {
			return fmt.Sprintf("<<EDIT(%s):never closed", name), false
		}
	}
	_, ok = f.replace(first, last, body)
	return fmt.Sprintf("<<EDIT(%s)<%d,%d>:%s:EDIT", name, first, last, body), ok
}

func randomTurn(seed int) (before files, turn string, after files, ok bool) {
	r := rand.New(rand.NewPCG(uint64(seed), 0))
	before, after, ok = files{}, files{}, true
	m := model{}
	for _, name := range []string{"a", "b", "c"} {
		before[name] = strings.ReplaceAll("_1\n_2\n_3\n_4\n_5\n", "_", name)
		m[name] = newModelFile(before[name])
	}
	for range 1 + r.IntN(5) {
		statement, succeeds := m.play(r)
		turn, ok = turn+statement+"\n", ok && succeeds
	}
	if !ok {
		return before, turn, before, false
	}
	for name, f := range m {
		after[name] = f.String()
	}
	return before, turn, after, true
}

// replay returns the folder that the reported changes lead to.
func replay(t *testing.T, before files, changes []workspace.Change) files {
	t.Helper()
	after := maps.Clone(before)
	for _, c := range changes {
		equal(t, c.Path, after[c.Path], c.Before)
		if after[c.Path] = c.After; c.Kind == workspace.Removed {
			delete(after, c.Path)
		}
	}
	return after
}

func TestRandomTurnsAgreeWithAModel(t *testing.T) {
	const turns = 300
	landed := 0
	for seed := range turns {
		before, turn, want, ok := randomTurn(seed)
		f := setUp(t, before)
		outcome := f.run(turn)
		equal(t, turn+outcome.Reply, want, f.content())
		equal(t, turn, want, replay(t, before, outcome.Changes))
		if ok {
			landed++
		}
	}
	if landed < turns/4 || landed > turns*3/4 {
		t.Errorf("%d of %d turns land, which tests one side too little", landed, turns)
	}
}

// Whatever the turn, the reply is only SEND statements, and the folder changes
// exactly as the outcome says.
func FuzzRun(f *testing.F) {
	for seed := range 10 {
		_, turn, _, _ := randomTurn(seed)
		f.Add(turn + "<<FIND(**)<1-9>:/a/:FIND<<MOVE(d/*):%28/:MOVE")
	}
	f.Fuzz(func(t *testing.T, turn string) {
		space := setUp(t, project())
		outcome := space.run(turn)
		equal(t, turn, replay(t, project(), outcome.Changes), space.content())
	})
}

func TestAWriteFailingAtEachStep(t *testing.T) {
	halfLanded := 0
	for seed := range 60 {
		before, turn, want, ok := randomTurn(seed)
		for step := 1; ok; step++ {
			// One failure is undone, and leaves no trace.
			f := setUp(t, before)
			failed := false
			f.FailWrites(func(n int) bool { failed = failed || n == step; return n == step })
			outcome := f.run(turn)
			if !failed {
				break
			}
			contains(t, outcome.Reply, "disk is full")
			equal(t, turn, before, f.content())
			entries, err := os.ReadDir(f.dir)
			must(t, err)
			equal(t, turn, [2]int{len(before), 0}, [2]int{len(entries), len(outcome.Changes)})

			// A disk that stays broken leaves whole files, and the reply names those that landed.
			f.FailWrites(func(n int) bool { return n >= step })
			outcome = f.run(turn)
			got := f.content()
			maps.DeleteFunc(got, func(name, _ string) bool { return strings.HasSuffix(name, ".tmp") })
			equal(t, turn, replay(t, before, outcome.Changes), got)
			for _, c := range outcome.Changes {
				halfLanded++
				equal(t, turn, want[c.Path], c.After)
				contains(t, strings.ReplaceAll(outcome.Reply, "[201]", "[200]"), "[200]("+c.Path+"):")
			}
		}
	}
	if halfLanded == 0 {
		t.Error("no landing failed halfway")
	}
}
