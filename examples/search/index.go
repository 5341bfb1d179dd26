package main

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"maps"
	"slices"

	"github.com/blevesearch/bleve/v2"
	"github.com/blevesearch/bleve/v2/analysis/analyzer/custom"
	"github.com/blevesearch/bleve/v2/analysis/analyzer/keyword"
	"github.com/blevesearch/bleve/v2/analysis/lang/en"
	"github.com/blevesearch/bleve/v2/analysis/token/camelcase"
	"github.com/blevesearch/bleve/v2/analysis/token/lowercase"
	"github.com/blevesearch/bleve/v2/analysis/token/porter"
	"github.com/blevesearch/bleve/v2/analysis/tokenizer/unicode"
	"github.com/blevesearch/bleve/v2/index/scorch"
	"github.com/blevesearch/bleve/v2/mapping"

	"github.com/triglot/triglot/avapchunk"
)

// An index ranks chunks by BM25, in memory.
type index struct {
	bleve  bleve.Index
	chunks map[string]avapchunk.Segment // by ID
	tags   map[string]bool
}

// A document is what Bleve sees of a chunk. The text is indexed twice: as
// English words, and with names split up, so that "find order" finds findOrder.
type document struct {
	Words string   `json:"words"`
	Names string   `json:"names"`
	Tags  []string `json:"tags"`
}

func newMapping() (mapping.IndexMapping, error) {
	m := bleve.NewIndexMapping()
	m.ScoringModel = "bm25"
	for name, analyzer := range map[string]string{"words": en.AnalyzerName, "names": "names", "tags": keyword.Name} {
		m.DefaultMapping.AddFieldMappingsAt(name, &mapping.FieldMapping{Type: "text", Analyzer: analyzer, Index: true})
	}
	return m, m.AddCustomAnalyzer("names", map[string]any{
		"type":          custom.Name,
		"tokenizer":     unicode.Name,
		"token_filters": []string{camelcase.Name, lowercase.Name, en.StopName, porter.Name},
	})
}

func newIndex(ctx context.Context, chunks []avapchunk.Segment) (*index, error) {
	m, err := newMapping()
	if err != nil {
		return nil, err
	}
	inMemory, err := bleve.NewUsing("", m, scorch.Name, scorch.Name, nil)
	if err != nil {
		return nil, err
	}
	x := &index{inMemory, map[string]avapchunk.Segment{}, map[string]bool{}}
	for some := range slices.Chunk(chunks, 1000) {
		if err := cmp.Or(ctx.Err(), x.add(some)); err != nil {
			return nil, errors.Join(err, x.close())
		}
	}
	return x, nil
}

func (x *index) add(chunks []avapchunk.Segment) error {
	batch := x.bleve.NewBatch()
	for _, chunk := range chunks {
		x.chunks[chunk.ID] = chunk
		for _, tag := range chunk.Tags {
			x.tags[tag] = true
		}
		if err := batch.Index(chunk.ID, document{chunk.Content, chunk.Content, chunk.Tags}); err != nil {
			return err
		}
	}
	return x.bleve.Batch(batch)
}

func (x *index) close() error { return x.bleve.Close() }

type question struct {
	text  string
	tag   string // empty for any chunk
	count int
}

// search returns the best chunks, the very best first.
func (x *index) search(ctx context.Context, q question) (best []avapchunk.Segment, err error) {
	words, names := bleve.NewMatchQuery(q.text), bleve.NewMatchQuery(q.text)
	words.SetField("words")
	names.SetField("names")
	query := bleve.NewBooleanQuery()
	query.AddMust(bleve.NewDisjunctionQuery(words, names))
	if q.tag != "" {
		if !x.tags[q.tag] {
			return nil, fmt.Errorf("no chunk has the tag %q; those in the folder are %v", q.tag, slices.Sorted(maps.Keys(x.tags)))
		}
		tag := bleve.NewTermQuery(q.tag)
		tag.SetField("tags")
		query.AddFilter(tag)
	}
	request := bleve.NewSearchRequestOptions(query, q.count, 0, false)
	request.SortBy([]string{"-_score", "_id"}) // equal scores come in the same order on every run
	result, err := x.bleve.SearchInContext(ctx, request)
	if err != nil {
		return nil, err
	}
	for _, hit := range result.Hits {
		best = append(best, x.chunks[hit.ID])
	}
	return best, nil
}
