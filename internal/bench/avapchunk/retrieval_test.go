package avapchunk

import (
	"bytes"
	"encoding/json"
	"io/fs"
	"os"
	"strings"
	"testing"
	"unicode/utf8"

	"github.com/tmc/langchaingo/textsplitter"

	"github.com/triglot/triglot/avapchunk"
	"github.com/triglot/triglot/internal/testkit"
)

// budget is how many characters of the ranking a reader takes.
const budget = 4000

// A question has either the sentences of its file that are evidence, or an answer.
type question struct {
	Question, File, Answer string
	Evidence               []string
}

// recall returns the share of the evidence's word triples, or of the answer's
// words, that the start of a ranking brings from the right file.
func (q question) recall(ranking []passage) float64 {
	length, wanted := 3, q.Evidence
	if q.Evidence == nil {
		length, wanted = 1, []string{q.Answer}
	}
	var brought []string
	for room := budget; room > 0 && len(ranking) > 0; ranking = ranking[1:] {
		text := []rune(ranking[0].text)
		if ranking[0].file == q.File {
			brought = append(brought, string(text[:min(room, len(text))]))
		}
		room -= len(text)
	}
	want, got, found := runsOf(wanted, length), runsOf(brought, length), 0
	for run := range want {
		if got[run] {
			found++
		}
	}
	return float64(found) / float64(max(len(want), 1))
}

// runsOf returns the runs of so many words that the texts hold.
func runsOf(texts []string, length int) map[string]bool {
	runs := map[string]bool{}
	for _, text := range texts {
		for words := wordsOf(text); len(words) >= length; words = words[1:] {
			runs[strings.Join(words[:length], " ")] = true
		}
	}
	return runs
}

func TestRecall(t *testing.T) {
	q := question{File: "a", Evidence: []string{"One two, three four"}}
	filler := passage{"b", strings.Repeat("ñ", budget-len("one two three"))}
	for want, ranking := range map[float64][]passage{
		1:   {{"a", "two three four"}, {"a", "ONE two three"}},
		0.5: {filler, {"a", "one two three four"}},
		0:   {{"b", "one two three four"}, {"a", "one two"}, {"a", "three four"}},
	} {
		if got := q.recall(ranking); got != want {
			t.Errorf("%.20q: got %v, want %v", ranking, got, want)
		}
	}
}

// A splitter cuts a file at a size limit.
type splitter func(file passage, size int) ([]string, error)

func ours(opts ...avapchunk.Option) splitter {
	return func(file passage, size int) (texts []string, err error) {
		segments, err := avapchunk.Chunk(file.file, []byte(file.text), append([]avapchunk.Option{avapchunk.WithMaxSize(size)}, opts...)...)
		for _, s := range segments {
			texts = append(texts, s.Content)
		}
		return texts, err
	}
}

// langChain overlaps by the given percentage of the size.
func langChain[S textsplitter.TextSplitter](create func(...textsplitter.Option) S, overlap int, opts ...textsplitter.Option) splitter {
	return func(file passage, size int) ([]string, error) {
		sizes := []textsplitter.Option{textsplitter.WithChunkSize(size), textsplitter.WithChunkOverlap(size * overlap / 100)}
		return create(append(sizes, opts...)...).SplitText(file.text)
	}
}

// BenchmarkRetrieval reports the recall in per cent, averaged over the questions and
// three size limits, and the number of chunks that are over their limit. It times
// nothing. The target for ForRetrieval is a point more than the best peer on each set.
func BenchmarkRetrieval(b *testing.B) {
	code, headings := textsplitter.WithCodeBlocks(true), textsplitter.WithHeadingHierarchy(true)
	splitters := []struct {
		name  string
		split splitter
	}{
		{"ForRetrieval", ours(avapchunk.ForRetrieval())},
		{"default", ours()},
		{"langchaingo-markdown", langChain(textsplitter.NewMarkdownTextSplitter, 0, code)},
		{"langchaingo-markdown-hierarchy", langChain(textsplitter.NewMarkdownTextSplitter, 0, code, headings)},
		{"langchaingo-markdown-overlap", langChain(textsplitter.NewMarkdownTextSplitter, 20, code)},
		{"langchaingo-recursive", langChain(textsplitter.NewRecursiveCharacter, 0)},
		{"langchaingo-recursive-overlap", langChain(textsplitter.NewRecursiveCharacter, 20)},
	}
	for _, set := range []string{"prose", "guides"} {
		files, questions := readSet(b, set)
		for _, s := range splitters {
			b.Run(set+"/"+s.name, func(b *testing.B) {
				recall, oversized := averageRecall(b, s.split, files, questions, 500, 1000, 2000)
				b.ReportMetric(0, "ns/op")
				b.ReportMetric(100*recall, "%recall")
				b.ReportMetric(float64(oversized), "oversized")
			})
		}
	}
}

func averageRecall(tb testing.TB, split splitter, files []passage, questions []question, sizes ...int) (recall float64, oversized int) {
	for _, size := range sizes {
		var passages []passage
		for _, file := range files {
			texts, err := split(file, size)
			if err != nil {
				tb.Fatal(err)
			}
			for _, text := range texts {
				if passages = append(passages, passage{file.file, text}); utf8.RuneCountInString(text) > size {
					oversized++
				}
			}
		}
		x := newIndex(passages)
		for _, q := range questions {
			recall += q.recall(x.rank(q.Question)) / float64(len(sizes)*len(questions))
		}
	}
	return recall, oversized
}

func readSet(tb testing.TB, set string) (files []passage, questions []question) {
	folder := os.DirFS(testkit.Corpus(tb, "retrieval", set))
	err := fs.WalkDir(folder, ".", func(name string, entry fs.DirEntry, err error) error {
		if err != nil || entry.IsDir() {
			return err
		}
		text, err := fs.ReadFile(folder, name)
		files = append(files, passage{name, string(text)})
		return err
	})
	if err != nil {
		tb.Fatal(err)
	}
	for line := range bytes.Lines(testkit.ReadFile(tb, testkit.Corpus(tb, "retrieval", set+".jsonl"))) {
		var q question
		if err := json.Unmarshal(line, &q); err != nil {
			tb.Fatal(err)
		}
		questions = append(questions, q)
	}
	return files, questions
}
