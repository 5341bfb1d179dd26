package avapchunk_test

import (
	"slices"
	"strings"
	"testing"
	"unicode/utf8"

	"github.com/google/go-cmp/cmp"

	"github.com/triglot/triglot/avapchunk"
	"github.com/triglot/triglot/internal/testkit"
)

// A documentCase says what must hold of a file's chunks, but not where each is cut.
type documentCase struct {
	Name, File, Source string
	Max, Overlap       int
	Retrieval          bool

	Sections   []string    // the distinct trails, in order
	Whole      []string    // each is inside one chunk
	Each       [][2]string // every chunk that holds the first text holds the second
	Absent     []string    // none is in any chunk
	Blocks     [][3]any    // the block type and lines of each chunk
	NoWarnings bool        `json:"no_warnings"`
}

func (c documentCase) options() (opts []avapchunk.Option) {
	if c.Max > 0 {
		opts = append(opts, avapchunk.WithMaxSize(c.Max))
	}
	if c.Overlap > 0 {
		opts = append(opts, avapchunk.WithOverlap(c.Overlap))
	}
	if c.Retrieval {
		opts = append(opts, avapchunk.ForRetrieval())
	}
	return append(opts, allConfigs())
}

func allConfigs() avapchunk.Option {
	return avapchunk.WithConfigs(avapchunk.DefaultConfig(), avapchunk.GoConfig(), avapchunk.PythonConfig())
}

func documentCases(tb testing.TB) (cases []documentCase) {
	tb.Helper()
	for _, name := range []string{"documents", "dialects"} {
		cases = append(cases, testkit.ReadJSON[[]documentCase](tb, "testdata/"+name+".json")...)
	}
	return cases
}

func TestDocuments(t *testing.T) {
	for _, c := range documentCases(t) {
		t.Run(c.Name, func(t *testing.T) {
			segments := mustChunk(t, c.File, c.Source, c.options()...)
			if c.Retrieval {
				checkRetrievalRecords(t, c.Source, segments)
			} else {
				checkRecords(t, c.Source, segments)
			}
			if c.Max > 0 {
				checkSize(t, segments, c.Max, utf8.RuneCountInString)
			}
			c.checkStructure(t, segments)
			if c.checkContents(t, segments); t.Failed() {
				for _, s := range segments {
					t.Logf("%q", s.Content)
				}
			}
		})
	}
}

func (c documentCase) checkStructure(t *testing.T, segments []avapchunk.Segment) {
	var sections []string
	var blocks [][3]any
	for _, s := range segments {
		sections = append(sections, s.Section)
		blocks = append(blocks, [3]any{s.BlockType, float64(s.StartLine), float64(s.EndLine)})
		if c.NoWarnings && s.Warnings != nil {
			t.Errorf("warnings: %q", s.Warnings)
		}
	}
	if diff := cmp.Diff(c.Sections, slices.Compact(sections)); c.Sections != nil && diff != "" {
		t.Errorf("sections (-want +got):\n%s", diff)
	}
	if diff := cmp.Diff(c.Blocks, blocks); c.Blocks != nil && diff != "" {
		t.Errorf("blocks (-want +got):\n%s", diff)
	}
}

func (c documentCase) checkContents(t *testing.T, segments []avapchunk.Segment) {
	isHeld := func(text string) bool {
		return slices.ContainsFunc(segments, func(s avapchunk.Segment) bool { return strings.Contains(s.Content, text) })
	}
	for _, text := range c.Whole {
		if !isHeld(text) {
			t.Errorf("%q is in no one chunk", text)
		}
	}
	for _, text := range c.Absent {
		if isHeld(text) {
			t.Errorf("%q is in a chunk", text)
		}
	}
	for _, pair := range c.Each {
		if !isHeld(pair[0]) || slices.ContainsFunc(segments, func(s avapchunk.Segment) bool {
			return strings.Contains(s.Content, pair[0]) && !strings.Contains(s.Content, pair[1])
		}) {
			t.Errorf("%q is missing, or apart from %q", pair[0], pair[1])
		}
	}
}
