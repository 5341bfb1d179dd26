package avapchunk

import (
	"crypto/sha256"
	"encoding/binary"
	"encoding/hex"
	"encoding/json"
	"fmt"
	"regexp"
	"strings"
	"testing"

	"github.com/triglot/triglot/avapchunk"
	"github.com/triglot/triglot/internal/testkit"
)

// A plainChunker is what one would write first: package regexp, compiled once,
// run on each line and each chunk. It gives the same records for well-formed
// ASCII source. To be fair to it, it stops at the first pattern that matches,
// tries only the closer of the innermost block, classifies only top-level
// lines, and is spared Unicode classes, brackets, warnings and limits.
type plainChunker struct {
	Blocks     []plainBlock
	Statements []struct {
		Name    string
		Pattern *regexp.Regexp
	}
	Tags []struct {
		Tag     string
		Pattern *regexp.Regexp
	} `json:"semantic_tags"`
}

type plainBlock struct {
	Name       string
	Opener     *regexp.Regexp `json:"opener_pattern"`
	Closer     *regexp.Regexp `json:"closer_pattern"`
	IsFunction bool           `json:"extract_signature"`
}

func newPlainChunker(tb testing.TB) *plainChunker {
	tb.Helper()
	config := testkit.ReadFile(tb, "../../../avapchunk/avap.jsonc")
	var c plainChunker
	if err := json.Unmarshal(regexp.MustCompile(`(?m)^\s*//.*$`).ReplaceAll(config, nil), &c); err != nil {
		tb.Fatal(err)
	}
	return &c
}

type plainFile struct {
	*plainChunker
	name         string
	lines, clean []string
	header       string
	next         int // the line after the last chunk
	seen         map[string]uint64
	segments     []avapchunk.Segment
}

func (c *plainChunker) chunk(name string, src []byte) []avapchunk.Segment {
	f := plainFile{plainChunker: c, name: name, lines: strings.Split(string(src), "\n"), seen: map[string]uint64{}}
	for _, line := range f.lines {
		f.clean = append(f.clean, blankLine(line))
	}
	group, first, last := "", 0, 0
	for i := 0; i < len(f.lines); i++ {
		if strings.TrimSpace(f.clean[i]) == "" {
			continue
		}
		block, statement := f.opener(i), ""
		if block == nil {
			statement = f.classify(i)
		}
		if statement != group {
			if group != "" {
				f.addLines(group, f.header, first, last)
			}
			group, first = statement, i
		}
		if last = i; block != nil {
			i = f.block(block, i)
		}
	}
	if group != "" {
		f.addLines(group, f.header, first, last)
	}
	return f.segments
}

func blankLine(line string) string {
	out := []byte(line)
	var quote byte
	for i := 0; i < len(out); i++ {
		switch c := out[i]; {
		case quote != 0 && c == quote:
			quote = 0
		case quote != 0:
			if out[i] = ' '; c == '\\' && i+1 < len(out) {
				out[i+1] = ' '
			}
		case c == '"' || c == '\'':
			quote = c
		case c == '/' && strings.HasPrefix(line[i:], "//"):
			return string(out[:i])
		}
	}
	return string(out)
}

func (f *plainFile) opener(line int) *plainBlock {
	for i := range f.Blocks {
		if f.Blocks[i].Opener.MatchString(f.clean[line]) {
			return &f.Blocks[i]
		}
	}
	return nil
}

func (f *plainFile) classify(line int) string {
	for _, statement := range f.Statements {
		if statement.Pattern.MatchString(f.clean[line]) {
			return statement.Name
		}
	}
	return "statement"
}

// block adds the chunks of a top-level block, and returns its last line.
func (f *plainFile) block(block *plainBlock, first int) int {
	last := first
	for stack := []*plainBlock{block}; len(stack) > 0; {
		if last++; stack[len(stack)-1].Closer.MatchString(f.clean[last]) {
			stack = stack[:len(stack)-1]
		} else if inner := f.opener(last); inner != nil {
			stack = append(stack, inner)
		}
	}
	if !block.IsFunction {
		f.addLines(block.Name, f.header, first, last)
		return last
	}
	f.addLines(block.Name, "", first, last)
	groups := block.Opener.FindStringSubmatch(f.clean[first])
	signature := fmt.Sprintf("function %s(%s)", groups[1], groups[2])
	f.add(avapchunk.Segment{DocType: "function_signature", BlockType: "function_signature", Content: signature}, first, first)
	f.header = "// contexto: " + signature + "\n"
	return last
}

func (f *plainFile) addLines(blockType, header string, first, last int) {
	text := strings.Join(f.lines[first:last+1], "\n")
	s := avapchunk.Segment{DocType: "code", BlockType: blockType, Content: header + text}
	s.LeadingComment = strings.TrimSpace(strings.Join(f.lines[f.next:first], "\n"))
	for _, tag := range f.Tags {
		if tag.Pattern.MatchString(text) {
			s.Tags = append(s.Tags, tag.Tag)
		}
	}
	f.add(s, first, last)
	f.next = last + 1
}

func (f *plainFile) add(s avapchunk.Segment, first, last int) {
	s.SourceFile, s.StartLine, s.EndLine = f.name, first+1, last+1
	var message []byte
	for _, field := range []string{s.SourceFile, s.DocType, s.BlockType, s.Content} {
		message = append(binary.BigEndian.AppendUint64(message, uint64(len(field))), field...)
	}
	sum := sha256.Sum256(binary.BigEndian.AppendUint64(message, f.seen[string(message)]))
	f.seen[string(message)]++
	s.ID = hex.EncodeToString(sum[:16])
	f.segments = append(f.segments, s)
}
