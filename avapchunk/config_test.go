package avapchunk_test

import (
	"errors"
	"fmt"
	"os"
	"slices"
	"strings"
	"testing"

	"github.com/google/go-cmp/cmp"

	"github.com/triglot/triglot/avapchunk"
	"github.com/triglot/triglot/internal/testkit"
)

func mustParseConfig(tb testing.TB, data []byte) *avapchunk.Config {
	tb.Helper()
	config, err := avapchunk.ParseConfig("test.jsonc", data)
	if err != nil {
		tb.Fatal(err)
	}
	return config
}

// configWith returns a config for .x files that has the given members too.
func configWith(members string) []byte {
	return []byte(`{"language": "x", "file_extensions": [".x"],` + "\n" + members + "}")
}

func TestConfigErrors(t *testing.T) {
	const block = `"blocks": [{"name": "b", "doc_type": "code", "closer_pattern": "z",` + "\n"
	tests := []struct {
		config []byte
		want   string
	}{
		{configWith(`"statements": [{"pattern": "a"}]`), "c:2:16: statements[0].name: is missing"},
		{configWith(`"statements": [{"name": " ", "pattern": "a"}]`), "c:2:25: statements[0].name: must not be empty"},
		{configWith(`"statements": [{"name": "n", "pattern": "(a"}]`), "c:2:41: statements[0].pattern: the pattern does not compile: missing ) at position 2"},
		{configWith(`"statements": [{"name": "n", "pattern": "\bif"}]`), "c:2:41: statements[0].pattern: holds a backspace"},
		{configWith(`"statements": [{"name": "n", "pattern": "\s"}]`), "c:2:43: invalid character 's' in string escape"},
		{configWith(`"statements": ["a"]`), "c:2:16: statements[0]: must be an object, not a string"},
		{configWith(block + `"opener_pattern": "^a|b"}]`), "c:3:19: blocks[0].opener_pattern: must be anchored with ^"},
		{configWith(block + `"signature_template": "{group2}", "opener_pattern": "^(a)"}]`), "c:3:23: blocks[0].signature_template: {group2} does not exist"},
		{configWith(block + `"signature_template": "{groupX}", "opener_pattern": "^(a)"}]`), `c:3:23: blocks[0].signature_template: "{groupX" is no placeholder`},
		{configWith(block + `"extract_signature": "yes", "opener_pattern": "^a"}]`), "c:3:22: blocks[0].extract_signature: must be true or false"},
		{configWith(block + `"opener": "^a"}]`), "c:3:1: blocks[0].opener: unknown key"},
		{configWith(`"semantic_tags": [{"tag": "t", "pattern": "a"},` + "\n" + `{"tag": "t", "pattern": "b"}]`), `c:3:9: semantic_tags[1].tag: duplicate tag "t"`},
		{configWith(`"semantic_tags": [{"tag": "complexity", "pattern": "a"}]`), `c:2:27: semantic_tags[0].tag: "complexity" is taken`},
		{configWith(`"semantic_tags": [{"tag": "a.b", "pattern": "a"}]`), `c:2:27: semantic_tags[0].tag: "a.b" holds a dot`},
		{configWith(`"lexer": {"comment_block": {"open": "/*"}}`), "c:2:28: lexer.comment_block.close: is missing"},
		{configWith(`"lexer": {"comment_line": [""]}`), "c:2:28: lexer.comment_line[0]: must not be empty"},
		{configWith(`"lexer": {"line_oriented": false}`), "c:2:28: lexer.line_oriented: only true is supported"},
		{configWith(block + `"body": "indented", "opener_pattern": "^a"}]`), `c:2:64: blocks[0].closer_pattern: a block whose body is "indented" has no closer`},
		{configWith(block + `"body": "optional", "opener_pattern": "^a"}]`), `c:3:9: blocks[0].body: "optional" needs a closer that matches "}"`},
		{configWith(block + `"body": "braces", "opener_pattern": "^a"}]`), `c:3:9: blocks[0].body: must be one of "indented", "optional", "none"`},
		{configWith(block + `"branch_pattern": "b", "opener_pattern": "^a"}]`), `c:3:19: blocks[0].branch_pattern: needs the body "indented"`},
		{configWith(`"context_header": "in"`), "c:2:19: context_header: must hold {context} once"},
		{configWith(`"lexer": {"multiline_strings": [{"raw": true}]}`), "c:2:33: lexer.multiline_strings[0].delimiter: is missing"},
		{configWith(`"Lexer": {}`), "c:2:1: Lexer: unknown key"},
		{configWith(`"language": "y"`), "c:2:1: language: duplicate key"},
		{configWith(`"version": "1" "blocks": []`), `c:2:16: expected "," or "}"`},
		{configWith(`/* open`), "c:2:1: the comment never closes"},
		{configWith("// a\xf1o\n"), "c:2:5: not valid UTF-8 (byte 0xF1)"},
		{[]byte(`{"language": "x", "file_extensions": ["x"]}`), `c:1:39: file_extensions[0]: "x" is no extension`},
		{[]byte(`{"language": "x"}`), "c:1:1: file_extensions: at least one"},
		{[]byte(`{} {}`), "c:1:4: unexpected text after the config"},
		{[]byte(strings.Repeat("[", 1_000_000)), "c:1:18: nested more than 16 deep"},
		{nil, "c:1:1: unexpected end of the config"},
	}
	for _, test := range tests {
		_, err := avapchunk.ParseConfig("c", test.config)
		if _, ok := errors.AsType[*avapchunk.ConfigError](err); !ok || !strings.HasPrefix(err.Error(), test.want) {
			t.Errorf("got  %v\nwant %s", err, test.want)
		}
	}
}

func checkSameAsDefault(t *testing.T, data []byte) {
	t.Helper()
	own := avapchunk.WithConfigs(mustParseConfig(t, data))
	for _, c := range allCases(t) {
		if diff := cmp.Diff(mustChunk(t, c.file(), c.Source), mustChunk(t, c.file(), c.Source, own)); diff != "" {
			t.Errorf("%s (-default +loaded):\n%s", c.Name, diff)
		}
	}
}

func TestConfigAsPeopleSaveIt(t *testing.T) {
	for form, data := range testkit.SavedForms(testkit.ReadFile(t, "avap.jsonc")) {
		t.Run(form, func(t *testing.T) { checkSameAsDefault(t, data) })
	}
}

func TestOriginalConfigLoadsUnchanged(t *testing.T) {
	data, err := os.ReadFile(testkit.Corpus(t, "..", "spec", "avap_config.jsonc"))
	if err != nil {
		t.Skip(err)
	}
	checkSameAsDefault(t, data)
}

func TestConfigIsChosenByExtension(t *testing.T) {
	chunker := mustNew(t, goldenConfigs(t))
	for name, want := range map[string]string{
		"a.avap": "statement", "a.TOY": "repeated", "a.toy.inc": "repeated", "a.txt": "statement", "a.MD": "section", "a.markdown": "section",
	} {
		if segments, err := chunker.Chunk(name, []byte("bye bye")); err != nil || segments[0].BlockType != want {
			t.Errorf("%s: got %v, %v, want a chunk of type %s", name, segments, err, want)
		}
	}
	if c := avapchunk.DefaultConfig(); c.Language() != "avap" || !slices.Equal(c.Extensions(), []string{".avap"}) {
		t.Errorf("the default config is for %s in %v", c.Language(), c.Extensions())
	}
}

func TestMarkdownHasTheTagsOfEveryConfig(t *testing.T) {
	got := mustChunk(t, "a.md", "say addResult(x)", goldenConfigs(t))[0].Tags
	if want := (avapchunk.Tags{"returns_result", "says"}); !slices.Equal(got, want) {
		t.Errorf("got %v, want %v", got, want)
	}
}

func TestContextHeader(t *testing.T) {
	const blocks = `"blocks": [{"name": "f", "doc_type": "code", "opener_pattern": "^def", "closer_pattern": "^end", "extract_signature": true}]`
	for lexer, want := range map[string]string{
		`"lexer": {"comment_block": {"open": "(*", "close": "*)"}},`: "(* contexto: def f *)\nx",
		"":                                       "contexto: def f\nx",
		`"context_header": "[after {context}]",`: "[after def f]\nx",
		`"context_header": "",`:                  "x",
		`"context_from": "enclosing_block",`:     "x",
	} {
		segments := mustChunk(t, "a.x", "def f\nend\nx", avapchunk.WithConfigs(mustParseConfig(t, configWith(lexer+blocks))))
		if got := segments[2].Content; got != want {
			t.Errorf("got %q, want %q", got, want)
		}
	}
}

func TestCloserThatReopensItsBlock(t *testing.T) {
	config := mustParseConfig(t, configWith(`"blocks": [
		{"name": "func", "doc_type": "code", "opener_pattern": "^func\\b", "closer_pattern": "^\\s*\\}"},
		{"name": "if", "doc_type": "code", "opener_pattern": "^\\s*if\\b", "closer_pattern": "^\\s*\\}"}]`))
	const function = "func f() {\n if a {\n } else {\n }\n if b {\n } else { g() }\n h()\n}"
	segments := mustChunk(t, "a.x", function+"\nf()", avapchunk.WithConfigs(config))
	if len(segments) != 2 || segments[0].Content != function || segments[0].Warnings != nil || segments[1].Warnings != nil {
		t.Errorf("got %s", marshal(t, segments))
	}
}

func TestOpenerWithNoBody(t *testing.T) {
	config := mustParseConfig(t, configWith(`"blocks": [
		{"name": "forward", "doc_type": "code", "opener_pattern": "^proc .*; forward", "body": "none"},
		{"name": "proc", "doc_type": "code", "opener_pattern": "^proc ", "closer_pattern": "^end"},
		{"name": "c", "doc_type": "code", "opener_pattern": "^int ", "closer_pattern": "^\\}", "body": "optional"}]`))
	var got []string
	for _, s := range mustChunk(t, "a.x", "proc a; forward\nproc a\nend\nint f();\nint f()\n{\n}", avapchunk.WithConfigs(config)) {
		got = append(got, fmt.Sprint(s.BlockType, " ", s.StartLine, s.EndLine, s.Warnings))
	}
	if diff := cmp.Diff([]string{"forward 1 1 []", "proc 2 3 []", "c 4 4 []", "c 5 7 []"}, got); diff != "" {
		t.Errorf("(-want +got):\n%s", diff)
	}
}

func TestLongStringThatNeverCloses(t *testing.T) {
	segments := mustChunk(t, "a.py", "x = '''\ndef f(): pass", allConfigs())
	if want := []string{"line 1: the string never closes: ''' is missing"}; len(segments) != 3 || !slices.Equal(segments[0].Warnings, want) {
		t.Errorf("got %s", marshal(t, segments))
	}
}
