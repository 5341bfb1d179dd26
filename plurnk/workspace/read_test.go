package workspace_test

import (
	"fmt"
	"regexp"
	"strings"
	"testing"

	"github.com/triglot/triglot/plurnk/workspace"
)

func TestReplies(t *testing.T) {
	f := setUp(t, files{
		"a.go": "func a() {\r\n\tb(\"x\")\r\n}\r\nfunc b() {}", "src/b.go": "b(1)\n", "src/[id]/(c).go": "", "src/link.go": "-> b.go",
		"p.json": "{\n\"a\": [1,\n2]}", "p.xml": "<r>\n<a>x</a></r>", "bin": "b(\x00", ".git/c.go": "", "up": "-> .", "void/": "", "old": "caf\xe9",
	})
	for turn, want := range map[string]string{
		"<<READ(a.go)<2-3>::READ":       "[200](a.go):Lines 2-3 of 4:\n2\t\tb(\"x\")\n3\t}\n",
		"<<READ(a.go)<9-12>::READ":      "[204](a.go):Nothing to read: the file has 4 lines.",
		"<<READ(a.go):b(:READ":          "[200](a.go):Matches:\n2\t\tb(\"x\")\n4\tfunc b() {}\n",
		"<<READ(a.go):/func/:READ":      "[200](a.go):Matches:\n1\tfunc a() {\nThis is the first match. Add the flag g to see 1 more line.\n",
		"<<READ(a.go)<2-9>:/func/:READ": "[200](a.go):Matches:\n4\tfunc b() {}\n",
		`<<READ(a.go):/\{\s+b|x/g:READ`: "[200](a.go):Matches:\n1\tfunc a() {\n2\t\tb(\"x\")\n",
		"<<READ(a.go):func*}:READ":      "[200](a.go):Matches:\n4\tfunc b() {}\n",
		"<<READ(a.go):nowhere:READ":     "[204](a.go):Nothing matches.",
		"<<READ(p.json)<3>:$.a[*]:READ": "[200](p.json):Matches:\n3\t2\n",
		"<<READ(p.json)<1>:$.a[0]:READ": "[200](p.json):No match in the marked lines. Elsewhere:\n2\t1\n",
		"<<READ(p.xml)://a:READ":        "[200](p.xml):Matches:\n2\t<a>x</a>\n",
		"<<READ(src/[id])::READ":        "[200](src/[id]):This is a folder. Files 1-1 of 1:\nsrc/[id]/%28c%29.go\n",
		"<<FIND(**/*.go)<2-50>::FIND":   "[200](**/*.go):Files 2-4 of 4:\nsrc/[id]/%28c%29.go\nsrc/b.go\nsrc/link.go\n",
		"<<FIND(src/[id]/%28*)::FIND":   "[200](src/[id]/%28*):Files 1-1 of 1:\nsrc/[id]/%28c%29.go\n",
		"<<FIND(.):b(:FIND":             "[200](.):Files 1-3 of 3:\na.go\nsrc/b.go\nsrc/link.go\n",
		"<<FIND(.git/*)::FIND":          "[200](.git/*):Files 1-1 of 1:\n.git/c.go\n",
		"<<READ(old)::READ":             "[200](old):Lines 1-1 of 1:\n1\tcaf\uFFFD\nThe file is not in UTF-8: \uFFFD stands for bytes that cannot be shown.\n",
		"<<FIND(void)::FIND":            "[204](void):No file matches.",
		"\n<<READ(bin)::READ":           "[415](bin):READ on line 2 of your turn: the file is binary: it can only be copied or moved whole",
	} {
		equal(t, turn, "<<SEND"+want+":SEND\n", f.run(turn).Reply)
	}
	f.expect("<<READ(a.go):$.a:READ <<FIND(*.go)://a:FIND <<READ(a.go)<3-2>::READ <<READ(*.c)::READ <<READ(a[)::READ", 422, 422, 416, 404, 400)
	contains(t, f.expect("<<FIND(p.*):$.a:FIND", 200).Reply, "\np.json\n", "Could not look in p.xml")
	contains(t, f.expect("<<EDIT1(a):x:EDIT", 400, 424).Reply, "without ':EDIT1'")
	f.expect("Only words.")
}

func TestTheWrittenNameWinsOverDecoding(t *testing.T) {
	f := setUp(t, files{"a(b)": "decoded", "a%28b%29": "written"})
	contains(t, f.run("<<READ(a%28b%29)::READ").Reply, "written")
	contains(t, f.run("<<READ(%61%28b%29)::READ").Reply, "decoded")
}

func TestEveryListedNameCanBeRead(t *testing.T) {
	content := files{}
	for _, name := range []string{"a(b)", "c%28d%29", "a<<b", " a ", "a\nb", "*", "a?", "[ab]", "a", "100%", "a:READ", "é"} {
		content[name] = fmt.Sprintf("%q", name)
	}
	f := setUp(t, files{"a": ""})
	for name, data := range content {
		f.put(files{"d/" + name: data})
	}
	seen := map[string]bool{}
	for _, path := range strings.Split(strings.TrimSpace(answers(t, f.run("<<FIND(d)::FIND"))[0].Body), "\n")[1:] {
		seen[answers(t, f.expect("<<READ("+path+")::READ", 200))[0].Body] = true
	}
	equal(t, "files read", len(content), len(seen))
}

func TestReadsSeePendingChanges(t *testing.T) {
	const turn = "<<MOVE(a):b:MOVE<<EDIT(c)<0>:top:EDIT<<FIND(*)::FIND<<READ(c)::READ<<READ(d)::READ"
	f := setUp(t, files{"a": "a\n", "c": "c\n", "d": "d\n"})
	contains(t, f.expect(turn+"<<EDIT", 200, 400, 424).Reply, "1\td\n", "dropped: a, b, c.")
	contains(t, f.run(turn).Reply, ":\nb\nc\nd\n:", "1\ttop\n2\tc\n")
}

func TestAReadMarksTheLinesThatTheModelSaw(t *testing.T) {
	f := setUp(t, files{"f": "a\nb\nc\n"})
	reply := f.run("<<EDIT(f)<1>:a1\na2:EDIT<<READ(f)<3>::READ<<READ(f)<1>:a:READ").Reply
	contains(t, reply, "Lines 4-4 of 4:\n4\tc\n:", "Matches:\n1\ta1\n2\ta2\n:")
}

func TestCodeThatIsNoGlobIsFound(t *testing.T) {
	const line = "func (t *T) F(b []byte) { _ = map[string]int{k: a[i-1]} }"
	f := setUp(t, files{"f": line + "\nother\n" + line})
	for _, code := range []string{"[]byte", "a[i-1]", "map[string]int{", "a[", "func (t *T) F(b []byte) {"} {
		contains(t, f.expect("<<READ(f):"+code+":READ<<FIND(*):"+code+":FIND", 200, 200).Reply, "1\t"+line+"\n3\t"+line)
	}
}

func TestALiteralCrossesMixedLineEnds(t *testing.T) {
	f := setUp(t, files{"f": "a\r\nb\nc\r\nd\n"})
	contains(t, f.run("<<READ(f):b\nc\nd:READ").Reply, ":\n2\tb\n3\tc\n4\td\n:")
}

func TestAMissingColonIsExplained(t *testing.T) {
	f := setUp(t, files{"f": "a\n"})
	for _, turn := range []string{"<<READ(f):READ", "<<READ(f)<1>:READ and so on", "<<READ(f):READ\n<<READ(f):READ"} {
		contains(t, f.expect(turn, 400, 424).Reply, "end with ::READ")
	}
}

func TestTagsAndShelves(t *testing.T) {
	f := setUp(t, files{"a": "x", "b": "y", "c": "x"})
	f.run("<<EDIT[t, u](a):x:EDIT<<COPY[v](a):d:COPY<<SHOW(*)::SHOW<<HIDE[t](*)<2>:x:HIDE<<MOVE(a):e:MOVE")
	equal(t, "index", []string{"b", "c", "e"}, f.Index())
	equal(t, "archive", []string{"d"}, f.Archive())
	equal(t, "tags", [][]string{nil, {"t", "u", "v"}, {"t", "u"}}, [][]string{f.Tags("a"), f.Tags("d"), f.Tags("e")})
	contains(t, f.expect("<<FIND[u,v](*)::FIND<<READ[v](e)::READ", 200, 404).Reply, ":\nd\n:")
}

const smallReply = 8 << 10

func TestALongFileCanBeReadOnToItsEnd(t *testing.T) {
	var content, want, got strings.Builder
	for i := 1; i <= 1000; i++ {
		fmt.Fprintf(&content, "línea %d\n", i)
		fmt.Fprintf(&want, "%d\tlínea %[1]d\n", i)
	}
	f := setUp(t, files{"f": content.String()}, workspace.WithLimits(workspace.Limits{MaxReplySize: smallReply}))
	row, marker := regexp.MustCompile(`(?m)^\d+\t.*\n`), regexp.MustCompile(`<\d+-\d+>`)
	for _, matcher := range []string{"", "nea"} {
		got.Reset()
		for next := "<1--1>"; next != ""; {
			reply := f.run("<<READ(f)" + next + ":" + matcher + ":READ").Reply
			got.WriteString(strings.Join(row.FindAllString(reply, -1), ""))
			next = marker.FindString(reply)
		}
		equal(t, matcher, want.String(), got.String())
	}
}

func TestTheReplyKeepsToItsLimit(t *testing.T) {
	content := files{"min.js": strings.Repeat("é", 50_000) + "needle" + strings.Repeat("\xff", 50_000)}
	for i := range 300 {
		content[fmt.Sprintf("d/%060d", i)] = strings.Repeat("x\n", 50)
	}
	f := setUp(t, content, workspace.WithLimits(workspace.Limits{MaxReplySize: smallReply}))
	for turn, want := range map[string]string{
		"<<READ(min.js)::READ":                  "cut from",
		"<<READ(min.js):needle:READ":            "éneedle",
		"<<FIND(d)::FIND":                       "-300>",
		"<<READ(d/*)::READ<<EDIT(n):x:EDIT":     "[201](n)",
		strings.Repeat("<<READ(z)::READ", 1000): "Left out",

		strings.Repeat("<<READ(d/*)::READ", 50) + "<<COPY(d/*):e/:COPY<<SEND[" + strings.Repeat("<a", 500) + "]::SEND": "and 295 more",
	} {
		reply := f.run(turn).Reply
		contains(t, reply, want)
		if len(reply) > smallReply {
			t.Errorf("%.40q: the reply has %d bytes", turn, len(reply))
		}
	}
}

func TestLimits(t *testing.T) {
	before := files{"big": "12345678901", "f": "1234567890", "d/a": "", "e/a": "", "e/b": "", "e/c": "", "e/d": "", "e/e": ""}
	f := setUp(t, before, workspace.WithLimits(workspace.Limits{MaxFileSize: 10, MaxTurnSize: 35, MaxFilesWalked: 4}))
	f.expect("<<READ(big)::READ<<FIND(**)::FIND<<FIND(*)::FIND<<FIND(d/**)::FIND", 413, 413, 200, 200)
	contains(t, f.expect("<<FIND(*):123:FIND", 200).Reply, "Could not look in big")
	f.expect("<<EDIT(f)<-1>:x:EDIT", 413, 424)
	f.expect("<<COPY(f):a:COPY<<COPY(f):b:COPY<<COPY(f):c:COPY", 413, 424)
	equal(t, "folder", before, f.content())
}
