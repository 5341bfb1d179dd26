package avapchunk_test

import (
	"errors"
	"io"
	"math"
	"slices"
	"strings"
	"sync"
	"testing"

	"github.com/google/go-cmp/cmp"

	"github.com/triglot/triglot/avapchunk"
	"github.com/triglot/triglot/internal/testkit"
)

func TestFilesAsPeopleSaveThem(t *testing.T) {
	for _, c := range allCases(t) {
		want := mustChunk(t, c.file(), c.Source, c.options()...)
		for form, data := range testkit.SavedForms([]byte(c.Source)) {
			if diff := cmp.Diff(want, mustChunk(t, c.file(), string(data), c.options()...)); diff != "" {
				t.Errorf("%s, as %s (-want +got):\n%s", c.Name, form, diff)
			}
		}
	}
}

func TestLegacyCodePages(t *testing.T) {
	const src = "# A\r\none\r\n# B\r\na\xf1o \x80"
	guessed := mustChunk(t, "a.md", src)
	warning := []string{"line 4: not valid UTF-8 (byte 0xF1), so the file was read as Windows-1252"}
	if guessed[0].Warnings != nil || guessed[1].Content != "# B\naño €" || !slices.Equal(guessed[1].Warnings, warning) {
		t.Errorf("guessed: %q", marshal(t, guessed))
	}
	if named := mustChunk(t, "a.md", src, avapchunk.WithCodePage("windows-1250")); named[1].Content != "# B\nańo €" || named[1].Warnings != nil {
		t.Errorf("named: %q", marshal(t, named))
	}
}

func TestBinaryFile(t *testing.T) {
	_, err := avapchunk.Chunk("logo.md", []byte("\x89PNG\r\n\x1a\n\x00\x00"))
	if !errors.Is(err, avapchunk.ErrBinary) || !strings.HasPrefix(err.Error(), "logo.md:3: ") {
		t.Errorf("got %v", err)
	}
}

func TestMarkdownHasADefaultSize(t *testing.T) {
	for characters, want := range map[int]int{2000: 1, 2001: 2} {
		if got := len(mustChunk(t, "a.md", strings.Repeat("ñ", characters))); got != want {
			t.Errorf("%d characters give %d chunks, want %d", characters, got, want)
		}
	}
	if got := len(mustChunk(t, "a.avap", strings.Repeat("x = 1\n", 2000))); got != 1 {
		t.Errorf("code gives %d chunks, want 1", got)
	}
}

func TestBadOptions(t *testing.T) {
	avap := avapchunk.DefaultConfig()
	for want, opts := range map[string][]avapchunk.Option{
		"size limit is 0":          {avapchunk.WithMaxSize(0)},
		"overlap is -1":            {avapchunk.WithOverlap(-1)},
		"below the size limit":     {avapchunk.WithOverlap(10), avapchunk.WithMaxSize(10)},
		"needs WithMaxSize":        {avapchunk.WithCounter(countTokens)},
		"counting function is nil": {avapchunk.WithCounter(nil)},
		"unknown code page":        {avapchunk.WithCodePage("klingon")},
		"limit is negative":        {avapchunk.WithLimits(avapchunk.Limits{MaxLines: -1})},
		"over 512 MiB":             {avapchunk.WithLimits(avapchunk.Limits{MaxFileSize: 1 << 30})},
		"at least one config":      {avapchunk.WithConfigs()},
		"neither ParseConfig":      {avapchunk.WithConfigs(&avapchunk.Config{})},
		`both list ".avap"`:        {avapchunk.WithConfigs(avap, avap)},
		`the glob "[a"`:            {avapchunk.WithExclude("[a")},
		`"" can match nothing`:     {avapchunk.WithInclude("")},
		`"./" can match nothing`:   {avapchunk.WithInclude("./")},
		"workers is 0":             {avapchunk.WithWorkers(0)},
		"threshold is NaN":         {avapchunk.WithNearDuplicates(math.NaN())},
		"duplicates are kept":      {avapchunk.WithNearDuplicates(0.9), avapchunk.WithDuplicatesKept()},
		`"txt" is no extension`:    {avapchunk.WithPlainText("txt")},
		"at least one extension":   {avapchunk.WithMarkdown()},
		"a config comes from":      {avapchunk.WithCode(nil, ".x")},
		"option is nil":            {nil},
	} {
		if _, err := avapchunk.New(opts...); err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("got %v, want an error with %q", err, want)
		}
	}
}

func TestLargestSizeLimit(t *testing.T) {
	segments := mustChunk(t, "a.md", "one two", avapchunk.WithMaxSize(math.MaxInt), avapchunk.WithCounter(countTokens))
	if len(segments) != 1 || segments[0].Content != "one two" {
		t.Errorf("got %v", segments)
	}
}

func TestCounterThatFails(t *testing.T) {
	_, err := avapchunk.Chunk("a.md", []byte("text"), avapchunk.WithMaxSize(2), avapchunk.WithCounter(func(string) int { panic(io.ErrClosedPipe) }))
	if !errors.Is(err, io.ErrClosedPipe) {
		t.Errorf("a panic gives %v", err)
	}
	_, err = avapchunk.Chunk("a.md", []byte("a\n漢"), avapchunk.WithMaxSize(2), avapchunk.WithCounter(func(s string) int { return len(s) }))
	if !errors.Is(err, avapchunk.ErrLimit) || !strings.HasPrefix(err.Error(), "a.md:2: ") {
		t.Errorf("a character that cannot fit gives %v", err)
	}
}

func TestConcurrentUse(t *testing.T) {
	chunker, cases := mustNew(t, goldenConfigs(t), avapchunk.WithMaxSize(60), avapchunk.WithNearDuplicates(0.8)), allCases(t)
	fsys := treeOf(cases)
	all := func() (segments []avapchunk.Segment) {
		for _, c := range cases {
			more, _ := chunker.Chunk(c.file(), []byte(c.Source))
			segments = append(segments, more...)
		}
		fromTree, _ := collect(chunker.ChunkFS(t.Context(), fsys))
		return append(segments, fromTree...)
	}
	results := make([][]avapchunk.Segment, 4)
	var running sync.WaitGroup
	for i := range results {
		running.Go(func() { results[i] = all() })
	}
	running.Wait()
	want := all()
	for _, got := range results {
		if diff := cmp.Diff(want, got); diff != "" || len(got) < len(cases) {
			t.Errorf("%d chunks (-alone +together):\n%s", len(got), diff)
		}
	}
}
