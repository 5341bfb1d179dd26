package elastictest

import (
	"errors"
	"maps"
	"net/http"
	"slices"
	"testing"

	"github.com/triglot/triglot/avapchunk"
	"github.com/triglot/triglot/avapchunk/elastic"
)

func TestAStaleChunkStaysUntilItsDuplicateLands(t *testing.T) {
	const (
		text = "# Setup\n\nStop the server, copy the data folder to a safe place, install the package, " +
			"start the server again, and read its log until it says that all is "
		old     = text + "well."
		refused = text + "refused."
		other   = "# Other\n\nWords."
	)
	type files = map[string]string
	near := []avapchunk.Option{avapchunk.WithNearDuplicates(0.7)}
	for name, c := range map[string]struct {
		opts          []avapchunk.Option
		before, after files // the chunk of b.md is the one at stake
	}{
		"a near duplicate comes before it":   {near, files{"b.md": old}, files{"a.md": refused, "b.md": old}},
		"it is renamed as well":              {near, files{"b.md": old}, files{"a.md": refused, "c.md": old}},
		"its near duplicate takes over":      {near, files{"b.md": old, "c.md": refused}, files{"c.md": refused}},
		"it is edited into a near duplicate": {near, files{"b.md": other}, files{"a.md": refused, "b.md": old}},
		"it is edited into a duplicate":      {nil, files{"b.md": other}, files{"a.md": refused, "b.md": refused}},
	} {
		t.Run(name, func(t *testing.T) {
			reported := 0
			chunker, err := avapchunk.New(append(c.opts, avapchunk.WithDuplicateReport(func(avapchunk.Duplicate) { reported++ }))...)
			if err != nil {
				t.Fatal(err)
			}
			f, with := newFixture(t), elastic.WithChunker(chunker)
			c.before["gone.md"] = "# Gone\n\nThis has nothing to do with the failure."
			f.mustSync(folderOf(c.before), elastic.Report{Added: 2}, with)

			report, err := f.sync(folderOf(c.after), refuseItems(http.StatusBadRequest, holding("refused.")), with)
			if !errors.Is(err, elastic.ErrIncomplete) || report.Kept != 1 || report.Deleted != 1 || reported != 1 {
				t.Errorf("got %+v and %v, with %d duplicates reported", report, err, reported)
			}
			f.checkContents("b.md: " + c.before["b.md"])

			f.mustSync(folderOf(c.after), elastic.Report{Added: 1, Deleted: 1}, with)
			f.checkContents(slices.Min(slices.Collect(maps.Keys(c.after))) + ": " + refused)
		})
	}
}
