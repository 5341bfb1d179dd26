package avapchunk_test

import (
	"fmt"
	"regexp"
	"slices"
	"strings"
	"testing"
	"unicode/utf8"

	"pgregory.net/rapid"

	"github.com/triglot/triglot/avapchunk"
	"github.com/triglot/triglot/internal/testkit"
)

// chunkWithin chunks under a size limit, and checks what must always hold.
func chunkWithin(t reporter, name, src string, limit, overlap int, count func(string) int) []avapchunk.Segment {
	t.Helper()
	opts := []avapchunk.Option{avapchunk.WithMaxSize(limit), avapchunk.WithOverlap(overlap)}
	if count != nil {
		opts = append(opts, avapchunk.WithCounter(count))
	} else {
		count = utf8.RuneCountInString
	}
	segments, err := avapchunk.Chunk(name, []byte(src), opts...)
	if err != nil {
		t.Fatalf("%v", err)
	}
	checkRecords(t, src, segments)
	checkSize(t, segments, limit, count)
	return segments
}

func TestNothingIsLostOrTooLarge(t *testing.T) {
	// A real tokenizer too can give a longer text fewer tokens.
	erratic := func(text string) int { return utf8.RuneCountInString(text) - len(text)%5 }
	rapid.Check(t, func(t *rapid.T) {
		limit := rapid.IntRange(1, 200).Draw(t, "limit")
		overlap := rapid.IntRange(0, limit-1).Draw(t, "overlap")
		program, document := anyCode().Draw(t, "code"), (&docWriter{t: t, headers: map[string]string{}}).blocks(0)
		for _, count := range []func(string) int{nil, countTokens, erratic} {
			chunkWithin(t, "a.avap", program, limit, overlap, count)
			chunkWithin(t, "a.md", document, limit, overlap, count)
		}
	})
}

func TestNothingIsLostOrTooLargeInDialects(t *testing.T) {
	rapid.Check(t, func(t *rapid.T) {
		limit := rapid.IntRange(1, 200).Draw(t, "limit")
		overlap, src := rapid.IntRange(0, limit-1).Draw(t, "overlap"), anyDialect().Draw(t, "document")
		chunkWithin(t, "a.mdx", src, limit, 0, nil)
		chunkWithin(t, "a.mdx", src, limit, overlap, nil)
		chunkWithin(t, "a.mdx", src, limit, overlap, countTokens)
	})
}

func TestNothingIsLostOrTooLargeForRetrieval(t *testing.T) {
	rapid.Check(t, func(t *rapid.T) {
		limit := rapid.IntRange(1, 300).Draw(t, "limit")
		dialect, other := anyDialect().Draw(t, "dialect"), anyGoOrPython().Draw(t, "other")
		files := [][2]string{{"a.md", dialect}, {"a.txt", dialect}, {"a.avap", anyCode().Draw(t, "code")}, {"a.go", other}, {"a.py", other}}
		for _, file := range files {
			for _, count := range []func(string) int{utf8.RuneCountInString, countTokens} {
				segments, err := avapchunk.Chunk(file[0], []byte(file[1]), avapchunk.ForRetrieval(), allConfigs(), avapchunk.WithMaxSize(limit), avapchunk.WithCounter(count))
				if err != nil {
					t.Fatal(err)
				}
				checkRetrievalRecords(t, file[1], segments)
				checkSize(t, segments, limit, count)
				for _, s := range segments {
					if count(s.Section+"\n") <= limit*2/3 && !strings.HasPrefix(s.Content, s.Section) {
						t.Fatalf("%q does not begin with its trail, %q", s.Content, s.Section)
					}
				}
			}
		}
	})
}

func TestEveryCutInProseOverlaps(t *testing.T) {
	rapid.Check(t, func(t *rapid.T) {
		var src strings.Builder
		for i, gap := range rapid.SliceOfN(rapid.SampledFrom([]string{" ", " ", " ", ". ", "\n", ".\n\n"}), 1, 150).Draw(t, "gaps") {
			fmt.Fprintf(&src, "w%03d%s", i, gap)
		}
		limit := rapid.IntRange(30, 200).Draw(t, "limit")
		segments := chunkWithin(t, "a.md", src.String(), limit, rapid.IntRange(6, limit/2).Draw(t, "overlap"), nil)
		for i, s := range segments[1:] {
			if before := strings.Fields(segments[i].Content); !strings.Contains(s.Content, before[len(before)-1]) {
				t.Fatalf("%q repeats nothing of %q", s.Content, segments[i].Content)
			}
		}
	})
}

func TestUnsplitCodeIsVerbatim(t *testing.T) {
	rapid.Check(t, func(t *rapid.T) {
		src := anyCode().Draw(t, "code")
		segments, err := avapchunk.Chunk("a.avap", []byte(src))
		if err != nil {
			t.Fatal(err)
		}
		checkRecords(t, src, segments)
		lines := strings.Split(src, "\n")
		for _, s := range segments {
			if s.BlockType != "function_signature" && !strings.HasSuffix(s.Content, strings.Join(lines[s.StartLine-1:s.EndLine], "\n")) {
				t.Fatalf("%q is not lines %d to %d", s.Content, s.StartLine, s.EndLine)
			}
		}
	})
}

func TestFencesAndTablesSurviveSplitting(t *testing.T) {
	rapid.Check(t, func(t *rapid.T) {
		writer := &docWriter{t: t, headers: map[string]string{}}
		src := writer.blocks(0)
		limit := rapid.IntRange(50, 400).Draw(t, "limit")
		segments := chunkWithin(t, "a.md", src, limit, rapid.IntRange(0, limit/2).Draw(t, "overlap"), nil)
		checkFences(t, segments)
		for _, name := range writer.framed {
			whole := regexp.MustCompile(`(?s)[^\n]*go\n[^\n]* f` + name + `(.*` + name + `)?[^\n]*\n[^\n]*|[^\n]*h` + name + `.*` + name + ` \|`).FindString(src)
			isWhole := slices.ContainsFunc(segments, func(s avapchunk.Segment) bool { return strings.Contains(s.Content, whole) })
			if whole == "" || !isWhole && utf8.RuneCountInString(whole) <= limit {
				t.Fatalf("%q fits, but was cut", whole)
			}
			for _, s := range segments {
				if strings.Contains(s.Content, "r"+name) != strings.Contains(s.Content, "h"+name) {
					t.Fatalf("rows and their header are apart in %q", s.Content)
				}
			}
		}
	})
}

func TestMarkdownCorpus(t *testing.T) {
	for _, name := range []string{"commonmark-spec.md", "avap-language-spec.md"} {
		src := string(testkit.ReadFile(t, testkit.Corpus(t, "markdown", name)))
		for _, limit := range []int{40, 120, 500, 2000} {
			t.Run(fmt.Sprint(name, "/", limit), func(t *testing.T) {
				results := [][]avapchunk.Segment{
					chunkWithin(t, name, src, limit, 0, nil),
					chunkWithin(t, name, src, limit, limit/4, nil),
					chunkWithin(t, name, src, limit, limit/4, countTokens),
				}
				for _, segments := range results {
					if limit > 40 { // below that, the specification's fences leave no room
						checkFences(t, segments)
					}
				}
			})
		}
	}
}

func TestAVAPSamplesInTheCorpus(t *testing.T) {
	spec := testkit.ReadFile(t, testkit.Corpus(t, "markdown", "avap-language-spec.md"))
	samples := regexp.MustCompile("(?ms)^```\n(.*?)^```$").FindAllStringSubmatch(string(spec), -1)
	if len(samples) < 10 {
		t.Fatalf("found only %d samples", len(samples))
	}
	for _, sample := range samples {
		segments := mustChunk(t, "sample.avap", sample[1])
		checkRecords(t, sample[1], segments)
		for _, s := range segments {
			if s.Warnings != nil {
				t.Errorf("%q: %q", s.Content, s.Warnings)
			}
		}
	}
}

func TestCounterIsCalledSparingly(t *testing.T) {
	for name, src := range map[string]string{
		"prose.md":  strings.Repeat("Some words make a sentence. Another one follows it here.\n\n", 3000),
		"line.md":   strings.Repeat("many words on one line ", 8000),
		"fence.md":  "```go\n" + strings.Repeat("total += price(item)\n", 8000) + "```\n",
		"body.avap": "function f() {\n" + strings.Repeat("  addVar(total, 1)\n", 8000) + "}\n",
	} {
		calls, bytes := 0, 0
		segments := mustChunk(t, name, src, avapchunk.WithMaxSize(256), avapchunk.WithCounter(func(text string) int {
			calls, bytes = calls+1, bytes+len(text)
			return countTokens(text)
		}))
		if calls > 5*len(segments) || bytes > 5*len(src) {
			t.Errorf("%s: %d calls on %d bytes, for %d chunks of %d bytes", name, calls, bytes, len(segments), len(src))
		}
		t.Logf("%s: %.1f calls a chunk, %.1f times the text", name, float64(calls)/float64(len(segments)), float64(bytes)/float64(len(src)))
	}
}
