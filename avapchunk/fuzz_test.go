package avapchunk_test

import (
	"bytes"
	"errors"
	"path"
	"strings"
	"testing"
	"time"
	"unicode/utf8"

	"github.com/google/go-cmp/cmp"
	"github.com/google/go-cmp/cmp/cmpopts"

	"github.com/triglot/triglot/avapchunk"
	"github.com/triglot/triglot/internal/testkit"
	"github.com/triglot/triglot/internal/textenc"
)

// checkAnySource requires a refusal for a stated reason, or records that keep every promise.
func checkAnySource(t *testing.T, name string, src []byte, limit int, opts ...avapchunk.Option) {
	t.Helper()
	if limit > 0 {
		opts = append(opts, avapchunk.WithMaxSize(limit))
	}
	segments, err := avapchunk.Chunk(name, src, opts...)
	if errors.Is(err, avapchunk.ErrBinary) || errors.Is(err, avapchunk.ErrLimit) && strings.Contains(err.Error(), "Limits.") {
		return
	}
	if err != nil {
		t.Fatal(err)
	}
	text, _ := textenc.Decode(src, textenc.CodePage{})
	checkRecords(t, string(textenc.NormalizeNewlines(text)), segments)
	if limit > 0 {
		checkSize(t, segments, limit, utf8.RuneCountInString)
	}
	checkRoundTrip(t, segments)
}

func checkRoundTrip(t *testing.T, segments []avapchunk.Segment) {
	t.Helper()
	var lines bytes.Buffer
	if err := avapchunk.WriteJSONLines(&lines, segments...); err != nil {
		t.Fatal(err)
	}
	read, errs := collect(avapchunk.ReadJSONLines("lines", &lines))
	if diff := cmp.Diff(segments, read, cmpopts.EquateEmpty()); diff != "" || errs != nil {
		t.Fatalf("%v (-written +read):\n%s", errs, diff)
	}
}

func fuzzFile(f *testing.F, name string) {
	f.Helper()
	for _, c := range allCases(f) {
		if c.file() == name {
			f.Add([]byte(c.Source), uint8(c.MaxSize), uint8(c.Overlap))
		}
	}
	for _, c := range documentCases(f) {
		if path.Ext(c.File) == path.Ext(name) {
			f.Add([]byte(c.Source), uint8(c.Max), uint8(c.Overlap))
		}
	}
	f.Fuzz(func(t *testing.T, src []byte, limit, overlap uint8) {
		checkAnySource(t, name, src, int(limit), avapchunk.WithOverlap(int(overlap%max(limit, 1))))
	})
}

func FuzzCode(f *testing.F) { fuzzFile(f, "case.avap") }

func FuzzMarkdown(f *testing.F) { fuzzFile(f, "case.md") }

func FuzzConfig(f *testing.F) {
	f.Add(testkit.ReadFile(f, "testdata/golden/config.jsonc"), testkit.ReadFile(f, "testdata/golden/project/greet.toy"), uint8(0))
	f.Add(testkit.ReadFile(f, "avap.jsonc"), testkit.ReadFile(f, "testdata/golden/project/shop.avap"), uint8(50))
	f.Add(testkit.ReadFile(f, "python.jsonc"), []byte("@a\nclass A:\n  def f(): '''\n'''\nif a: \\\n b\nelse:\n  c"), uint8(20))
	f.Fuzz(func(t *testing.T, data, src []byte, limit uint8) {
		config, err := avapchunk.ParseConfig("c", data)
		if fault, ok := errors.AsType[*avapchunk.ConfigError](err); ok && fault.Line > 0 && fault.Column > 0 {
			return
		} else if err != nil {
			t.Fatal(err)
		}
		checkAnySource(t, "code", src, int(limit), avapchunk.WithConfigs(config), avapchunk.WithLimits(avapchunk.Limits{MaxRegexTime: 100 * time.Millisecond}))
	})
}

func FuzzJSONLines(f *testing.F) {
	for line := range bytes.Lines(testkit.ReadFile(f, "testdata/golden/chunks.jsonl")) {
		f.Add(line)
	}
	f.Fuzz(func(t *testing.T, data []byte) {
		segments, errs := collect(avapchunk.ReadJSONLines("in", bytes.NewReader(data)))
		for _, err := range errs {
			if fault, ok := errors.AsType[*avapchunk.FileError](err); !ok || fault.Line < 1 || fault.Column < 1 {
				t.Fatalf("an error with no place: %v", err)
			}
		}
		checkRoundTrip(t, segments)
	})
}
