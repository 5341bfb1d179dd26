package plurnk_test

import (
	"fmt"
	"strings"
	"testing"

	"github.com/triglot/triglot/plurnk"
)

func TestDoubts(t *testing.T) {
	for src, want := range map[string]string{
		"<<EDIT(a):one\n<<EDIT(b):two:EDIT":                    "unclosed 1:0",
		"<<READ(a):READ\n<<READ(b)::READ":                      "unclosed 1:0",
		"<<EDIT1(a):<<EDIT(b):<<EDIT12:EDIT:EDIT1":             "",
		"<<EDIT(a):write `<<EDIT` or <<EDITOR:EDIT":            "",
		"x\n <<EDIT(a):if (m == Mode::EDIT) {}\n:EDIT":         "cut short 2:1",
		"<<EDIT(a):if (m == Mode::EDIT) ru":                    "cut short 1:0",
		"<<EDIT(a)<2>:else::EDIT\n":                            "",
		"<<EDIT(a):end :EDIT, <<EXEC(.):x:EXEC\n:EDIT":         "cut short 1:0",
		"<<EDIT(a):```\nM::EDIT\n```\nmore\n:EDIT":             "cut short 1:0",
		"<<EDIT(a):`:EDIT` ends `<<EDIT`\n:EDIT":               "cut short 1:0",
		"<<EDIT(a):x:EDIT in the :EDITOR, by `:EDIT`":          "",
		"<<EDIT(a):x:EDIT<think>:EDIT ends it</think>":         "",
		"<<EDIT(a):x:EDIT<think><<EDIT(a):y:EDIT":              "",
		"<<EDIT(a):x:EDIT\n```\né <<EDIT(b):y:EDIT\n```":       "fenced 3:2",
		"<<EDIT(a):M::EDIT\n```\n<<EDIT(b)\n```\n:EDIT":        "cut short 1:0, fenced 3:0",
		"I could run `<<EDIT(a)::EDIT`, or `x`<<READ(a)::READ": "quoted 1:13",
		"<<EDIT(file://*.txt):x:EDIT":                          "glob 1:0",
		"```\n`<<EDIT` and 1<<2\n```":                          "",
		"&lt;&lt;EDIT(a):x:EDIT &#60;&#x3C;READ(a)":            "escaped 1:0, escaped 1:23",
		"<think>&lt;&lt;EDIT(a):x:EDIT</think>":                "",
		"try <<EXEC(.):x:EXEC</think><<EXEC(.):y:EXEC":         "rehearsed 1:4",
		"<think></think><<EXEC(.):x:EXEC</think>":              "",
		"<<EDIT(*.txt):x:EDIT<<COPY(a):b?:COPY":                "glob 1:0, glob 1:20",
		"<<EDIT(known://a?b):x:EDIT<<MOVE(*):[b]/:MOVE":        "",
		"<<READ(a):(//a)[1]:READ":                              "xpath 1:0",
		"<<FIND(a):not(count( .//a)):FIND":                     "xpath 1:0",
		"<<READ(a):get(//a):READ<<READ(a):http://a:READ":       "",
	} {
		var got []string
		for _, doubt := range plurnk.Doubts(src, readingOptions(allOptions)...) {
			got = append(got, fmt.Sprint(doubt.Kind, " ", doubt.Position))
		}
		requireEqual(t, src, want, strings.Join(got, ", "))
	}
}

func TestADoubtSaysWhatToWrite(t *testing.T) {
	for src, want := range map[string]string{
		"<<EDIT(a):Mode::EDIT or Mode::EDIT1\n:EDIT": "open with <<EDIT2 and close with :EDIT2",
		"<<EDIT1(a):<<EDIT1(b):<<EDIT2(c)::EDIT1":    "open with <<EDIT3 and close with :EDIT3",
		"<<READ(a):READ\n<<READ(b):READ":             "end with ::READ",
	} {
		if doubts := plurnk.Doubts(src); len(doubts) != 1 || doubts[0].Item != 0 || !strings.HasSuffix(doubts[0].Message, want) {
			t.Errorf("%q: got %+v, want %q", src, doubts, want)
		}
	}
}
