package workspace_test

import (
	"maps"
	"strings"
	"testing"

	"github.com/triglot/triglot/internal/testkit"
	"github.com/triglot/triglot/plurnk"
)

func TestTurns(t *testing.T) {
	type turnCase struct {
		Name, Turn    string
		Before, After files
		Refused       bool
		ReplyHas      []string `json:"reply_has"`
		ReplyLacks    []string `json:"reply_lacks"`
	}
	for _, c := range testkit.ReadJSON[[]turnCase](t, "testdata/turns.json") {
		t.Run(c.Name, func(t *testing.T) {
			f := setUp(t, c.Before)
			outcome := f.run(c.Turn)
			equal(t, c.Turn, c.After, f.content())
			equal(t, outcome.Reply, c.Refused, outcome.Refused)
			contains(t, outcome.Reply, c.ReplyHas...)
			for _, part := range c.ReplyLacks {
				equal(t, part, false, strings.Contains(outcome.Reply, part))
			}
		})
	}
}

const gone = "(gone)"

func project() files {
	return files{
		"f": "a\nb\nc\n", "g": "g\n", "empty": "", "d/x.txt": "x", "d/e/y.txt": "y",
		"image.png": "\x89PNG\r\n\x1a\n\x00\x00", "latin1": "caf\xe9\nb\n",
		"link": "-> f", "dlink": "-> d", "dangling": "-> later", "out": "-> ../outside", "loop": "-> loop",
		"a%20b/c": "c", "what?": "?", "p/[id]/page": "p",
	}
}

func TestChanges(t *testing.T) {
	for turn, changed := range map[string]files{
		"<<EDIT(f)<3>:C:EDIT<<EDIT(link)<1>:\n1\n2\n:EDIT<<EDIT(./d/../f)<2>::EDIT": {"f": "1\n2\nC\n"},
		"<<EDIT(f):x\ny\n:EDIT<<EDIT(f)<2>:Y:EDIT":                                  {"f": "x\nY\n"},
		"<<EDIT(new)<-1>:x:EDIT<<EDIT(new)<-1>:y\n:EDIT":                            {"new": "x\ny\n"},
		"<<EDIT(new)::EDIT<<EDIT(g)::EDIT":                                          {"new": "", "g": ""},
		"<<READ(none)::READ<<READ(../x)::READ<<EDIT(g):G:EDIT":                      {"g": "G"},
		"<<EDIT(dangling):x:EDIT<<EDIT(dlink/z):z:EDIT":                             {"later": "x", "d/z": "z"},
		"<<EDIT(file://new):x:EDIT<<EDIT(100%.txt):y:EDIT":                          {"new": "x", "100%.txt": "y"},
		"<<EDIT(a%20b/n%20m):x:EDIT<<EDIT(p/[slug]/page):y:EDIT":                    {"a%20b/n m": "x", "p/[slug]/page": "y"},
		"<<EDIT(what?):!:EDIT<<EDIT(%2A):*:EDIT":                                    {"what?": "!", "*": "*"},
		"<<EDIT(latin1)<2>:B:EDIT":                                                  {"latin1": "caf\xe9\nB\n"},
		"<<EDIT(latin1)::EDIT<<EDIT(latin1):café:EDIT":                              {"latin1": "café"},
		"\uFEFF```\n<<EDIT(f)::EDIT\n```\n<<EDIT(g):G:EDIT":                         {"g": "G"},
		"<<EDIT(g):G:EDIT<<EXEC(.):make:EXEC<<EDIT(f)::EDIT":                        {"g": "G"},
		"<<MOVE(f):t:MOVE<<MOVE(g):f:MOVE<<MOVE(t):g:MOVE":                          {"f": "g\n", "g": "a\nb\nc\n"},
		"<<EDIT(g)::EDIT<<COPY(f):g:COPY":                                           {"g": "a\nb\nc\n"},
		"<<MOVE(f):d:MOVE<<COPY(g):n/:COPY":                                         {"f": gone, "d/f": "a\nb\nc\n", "n/g": "g\n"},
		"<<MOVE(image.png):i.png:MOVE":                                              {"image.png": gone, "i.png": project()["image.png"]},
		"<<MOVE(d/**):n/:MOVE":                                                      {"d/x.txt": gone, "d/e/y.txt": gone, "n/x.txt": "x", "n/e/y.txt": "y"},
		"<<EDIT(f)<0>:0:EDIT<<MOVE(f)<2>:n:MOVE<<EDIT(f)<3>:C:EDIT":                 {"f": "0\na\nC\n", "n": "b\n"},
		"<<EDIT(f)<2>:B:EDIT<<COPY(f)<1-2>:n:COPY<<MOVE(f):m:MOVE":                  {"f": gone, "n": "a\nB\n", "m": "a\nB\nc\n"},
	} {
		f, want := setUp(t, project()), project()
		maps.Copy(want, changed)
		maps.DeleteFunc(want, func(_, content string) bool { return content == gone })
		outcome := f.run(turn)
		equal(t, turn+outcome.Reply, want, f.content())
	}
}

func TestAFailedChangeDropsTheTurn(t *testing.T) {
	f := setUp(t, project())
	for statement, status := range map[string]plurnk.Status{
		"<<EDIT(f)<4>:x:EDIT":         416,
		"<<EDIT(f)<2-9>:x:EDIT":       416,
		"<<EDIT(empty)<1>:x:EDIT":     416,
		"<<EDIT(none)<1>:x:EDIT":      404,
		"<<EDIT(d):x:EDIT":            409,
		"<<EDIT(n):x:EDIT":            409,
		"<<EDIT(.):x:EDIT":            409,
		"<<EDIT(z/):x:EDIT":           400,
		"<<EDIT(f/x):x:EDIT":          409,
		"<<EDIT(n/ew/x):x:EDIT":       409,
		"<<EDIT(out):x:EDIT":          403,
		"<<EDIT(%2e%2e/x):x:EDIT":     403,
		"<<EDIT(d/../../x):x:EDIT":    403,
		"<<EDIT(%2Fetc%2Fx):x:EDIT":   403,
		"<<EDIT(file://*.txt):x:EDIT": 400,
		"<<EDIT(\"d/x.txt\"):x:EDIT":  400,
		"<<MOVE(f):`h`:MOVE":          400,
		"<<EDIT(~/x):x:EDIT":          403,
		"<<EDIT(loop):x:EDIT":         409,
		"<<EDIT(a%00b):x:EDIT":        400,
		"<<EDIT(image.png):x:EDIT":    415,
		"<<EDIT(latin1)<2>:é:EDIT":    415,
		"<<EDIT(known://a):x:EDIT":    501,
		"<<EDIT:x:EDIT":               400,
		"&lt;&lt;EDIT(f):x:EDIT":      400,
		"</think>":                    400,
		"<<MOVE(f):g:MOVE":            409,
		"<<COPY(f)<1>:g:COPY":         409,
		"<<MOVE(empty):./empty:MOVE":  409,
		"<<MOVE(f):link:MOVE":         409,
		"<<MOVE(f):f/x:MOVE":          409,
		"<<MOVE(link):x:MOVE":         409,
		"<<MOVE(l*):x/:MOVE":          409,
		"<<MOVE(d):x:MOVE":            400,
		"<<MOVE([f]):x:MOVE":          400,
		"<<MOVE(none):x:MOVE":         404,
		"<<MOVE(f)<9>:x:MOVE":         416,
		"<<MOVE(f):x\ny:MOVE":         400,
		"<<MOVE(f):../x:MOVE":         403,
		"<<MOVE(f):known://x:MOVE":    501,

		"<<EDIT(f)<1>:x:EDIT<<MOVE(link)<1-2>:x:MOVE":     409,
		"<<EDIT(" + f.dir + "-beside/x):x:EDIT":           403,
		"<<EDIT(" + strings.Repeat("x", 300) + "):x:EDIT": 400,
	} {
		outcome := f.expect("<<EDIT[t](n/ew):x:EDIT<<SHOW(g)::SHOW<<SEND[200]:Done:SEND"+statement+"\n<<READ(g)::READ", status, 424)
		equal(t, statement, project(), f.content())
		equal(t, statement, 0, len(outcome.Changes)+len(outcome.Messages)+len(f.Index())+len(f.Tags("n/ew")))
	}
}

func TestAbsolutePathsInsideTheRoot(t *testing.T) {
	f := setUp(t, files{"f": "a\nb\n"})
	f.put(files{"link": "-> " + f.path("f")})
	f.expect("<<EDIT(file://"+f.path("f")+")<1>:A:EDIT<<EDIT(link)<2>:B:EDIT", 200)
	equal(t, "f", "A\nB\n", f.content()["f"])
}

func TestFilesKeepTheFormTheyWereSavedIn(t *testing.T) {
	want := testkit.SavedForms([]byte("one\nzwö\n2b\nthree\nfour\n"))
	for form, data := range testkit.SavedForms([]byte("one\ntwo\nthree\n")) {
		f := setUp(t, files{"f": string(data), "all": string(data)})
		contains(t, f.run("<<READ(f)::READ<<READ(f):one\ntwo:READ").Reply, ":\n1\tone\n2\ttwo\n3\tthree\n:", ":\n1\tone\n2\ttwo\n:")
		f.expect("<<EDIT(f)<2>:\nzwö\n2b\n:EDIT<<EDIT(f)<-1>:four:EDIT<<EDIT(all)<1--1>:one\nzwö\n2b\nthree\nfour\n:EDIT", 200, 200)
		equal(t, form, files{"f": string(want[form]), "all": string(want[form])}, f.content())
	}
}

func TestAWholeWriteKeepsOnlyTheEncoding(t *testing.T) {
	f := setUp(t, files{"crlf": "a\r\n", "marked": "\uFEFFa\n", "wide": "\xff\xfea\x00"})
	f.expect("<<EDIT(crlf):é\n:EDIT<<EDIT(marked):é\r\n:EDIT<<EDIT(wide):é\n:EDIT", 200, 200, 200)
	equal(t, "folder", files{"crlf": "é\n", "marked": "\uFEFFé\r\n", "wide": "\xff\xfe\xe9\x00\n\x00"}, f.content())
}
