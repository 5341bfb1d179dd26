package avapchunk_test

import (
	"fmt"
	"math"
	"strings"
	"testing"

	"github.com/google/go-cmp/cmp"

	"github.com/triglot/triglot/avapchunk"
)

func TestDuplicates(t *testing.T) {
	var text strings.Builder
	for i := range 200 {
		fmt.Fprintf(&text, "w%d ", i)
	}
	original := text.String()
	fsys := treeOf([]testCase{
		{File: "original.md", Source: original},
		{File: "copy.md", Source: original},
		{File: "edited.md", Source: strings.Replace(original, "w100 ", "changed ", 1)},
		{File: "half.md", Source: original[:len(original)/2]},
	})
	jaccard := map[string]float64{"001/copy.md": 1, "002/edited.md": 195.0 / 201, "003/half.md": 109.0 / 198}
	tests := []struct {
		option avapchunk.Option
		want   []string
	}{
		{avapchunk.WithDuplicatesKept(), nil},
		{avapchunk.WithWorkers(2), []string{"001/copy.md 000/original.md:1 true"}},
		{avapchunk.WithNearDuplicates(0.85), []string{"001/copy.md 000/original.md:1 true", "002/edited.md 000/original.md:1 false"}},
		{avapchunk.WithNearDuplicates(0.3), []string{"001/copy.md 000/original.md:1 true", "002/edited.md 000/original.md:1 false", "003/half.md 000/original.md:1 false"}},
	}
	for _, test := range tests {
		var got []string
		keptID := mustChunk(t, "000/original.md", original)[0].ID
		segments, _ := collect(mustNew(t, test.option, avapchunk.WithDuplicateReport(func(d avapchunk.Duplicate) {
			got = append(got, fmt.Sprintf("%s %s:%d %v", d.Dropped.SourceFile, d.KeptFile, d.KeptLine, d.Exact))
			if want := jaccard[d.Dropped.SourceFile]; d.KeptID != keptID || math.Abs(d.Similarity-want) > 0.1 {
				t.Errorf("kept %s at %v, want %s at about %v", d.KeptID, d.Similarity, keptID, want)
			}
		})).ChunkFS(t.Context(), fsys))
		if diff := cmp.Diff(test.want, got); diff != "" || len(segments)+len(got) != len(fsys) {
			t.Errorf("kept %s; dropped (-want +got):\n%s", fileNames(segments), diff)
		}
	}
}

func TestASharedHeaderMakesNoNearDuplicates(t *testing.T) {
	src := "function f(a, b, c, d, e, g, h, i, j, k, l, m, n, o, p, q) {\n}\nx = 1\nrun()"
	if segments, _ := collect(mustNew(t, avapchunk.WithNearDuplicates(0.6)).ChunkFS(t.Context(), treeOf([]testCase{{Source: src}}))); len(segments) != 4 {
		t.Errorf("got %s", marshal(t, segments))
	}
}

func TestDuplicatesShareSectionAndComment(t *testing.T) {
	const steps = "## Steps\nUnpack the archive and run the installer in it.\n"
	fsys := treeOf([]testCase{
		{File: "a.md", Source: "# Linux\nOne.\n" + steps + "# Windows\nTwo.\n" + steps + "# Linux\nThree.\n" + steps},
		{Source: "// for refunds\naddResult(r)\nx = 1\n// for orders\naddResult(r)\ny = 1\n// for orders\naddResult(r)"},
	})
	for _, option := range []avapchunk.Option{avapchunk.WithWorkers(1), avapchunk.WithNearDuplicates(0.9)} {
		var dropped []int
		collect(mustNew(t, option, avapchunk.WithDuplicateReport(func(d avapchunk.Duplicate) {
			dropped = append(dropped, d.Dropped.StartLine, d.KeptLine)
		})).ChunkFS(t.Context(), fsys))
		if diff := cmp.Diff([]int{11, 3, 8, 5}, dropped); diff != "" {
			t.Errorf("lines dropped and kept (-want +got):\n%s", diff)
		}
	}
}
