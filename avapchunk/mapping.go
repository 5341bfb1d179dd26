package avapchunk

import (
	"encoding/json"
	"fmt"

	"github.com/triglot/triglot/avapchunk/internal/config"
)

// An Engine is a kind of search server.
type Engine string

// The engines that [Chunker.Mapping] writes for.
const (
	Elasticsearch Engine = "elasticsearch" // version 8 or later
	OpenSearch    Engine = "opensearch"    // version 2.2 or later
)

// maxDimensions returns the length of the longest vector that the engine can
// index, or 0 for an unknown engine.
func (e Engine) maxDimensions() int {
	switch e {
	case Elasticsearch:
		return 4096
	case OpenSearch:
		return 16_000
	}
	return 0
}

// A field is the mapping of one field, or of the whole record.
type field struct {
	Type       string           `json:"type,omitempty"`
	Fields     map[string]field `json:"fields,omitempty"`
	Properties map[string]field `json:"properties,omitempty"`
	MaxLength  int              `json:"ignore_above,omitempty"`

	Dims       int    `json:"dims,omitempty"` // Elasticsearch
	Index      bool   `json:"index,omitempty"`
	Similarity string `json:"similarity,omitempty"`

	Dimension int               `json:"dimension,omitempty"` // OpenSearch
	Method    map[string]string `json:"method,omitempty"`
}

// Mapping returns the body of the request that creates an index for the
// chunker's segments. Each tag of its configs is a boolean field under
// "metadata". With dimensions above 0 there is also a vector field, "embedding",
// compared by cosine. Elasticsearch allows at most 4,096 dimensions and
// OpenSearch 16,000; their older versions allow fewer.
func (c *Chunker) Mapping(engine Engine, dimensions int) (json.RawMessage, error) {
	limit := engine.maxDimensions()
	if limit == 0 {
		return nil, fmt.Errorf("avapchunk: unknown search engine %q", engine)
	}
	if dimensions < 0 || dimensions > limit {
		return nil, fmt.Errorf("avapchunk: the number of dimensions is %d, but must be from 0 to %d for %s", dimensions, limit, engine)
	}
	var index struct {
		Settings map[string]bool `json:"settings,omitempty"`
		Mappings field           `json:"mappings"`
	}
	fields := recordFields(c.resolved().languages)
	switch {
	case dimensions == 0:
	case engine == Elasticsearch:
		fields["embedding"] = field{Type: "dense_vector", Dims: dimensions, Index: true, Similarity: "cosine"}
	default:
		method := map[string]string{"name": "hnsw", "engine": "lucene", "space_type": "cosinesimil"}
		fields["embedding"] = field{Type: "knn_vector", Dimension: dimensions, Method: method}
		index.Settings = map[string]bool{"index.knn": true}
	}
	index.Mappings.Properties = fields
	return json.MarshalIndent(index, "", "  ")
}

func recordFields(languages []*config.Language) map[string]field {
	keyword, text, integer := field{Type: "keyword"}, field{Type: "text"}, field{Type: "integer"}
	metadata := map[string]field{config.Complexity: integer}
	for _, language := range languages {
		for _, tag := range language.Tags {
			metadata[tag] = field{Type: "boolean"}
		}
	}
	return map[string]field{
		"chunk_id":        keyword,
		"source_file":     keyword,
		"doc_type":        keyword,
		"block_type":      keyword,
		"section":         {Type: "text", Fields: map[string]field{"keyword": {Type: "keyword", MaxLength: 1024}}},
		"start_line":      integer,
		"end_line":        integer,
		"content":         text,
		"leading_comment": text,
		"metadata":        {Properties: metadata},
		"warnings":        text,
	}
}
