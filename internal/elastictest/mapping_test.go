package elastictest

import (
	"encoding/json"
	"errors"
	"net/http"
	"strings"
	"testing"

	"github.com/triglot/triglot/avapchunk"
	"github.com/triglot/triglot/avapchunk/elastic"
)

func (f *fixture) mapping(dimensions int) json.RawMessage {
	f.Helper()
	mapping, err := new(avapchunk.Chunker).Mapping(f.engine, dimensions)
	if err != nil {
		f.Fatal(err)
	}
	return mapping
}

// createEdited creates the index with a changed mapping.
func (f *fixture) createEdited(dimensions int, edit func(mappings, fields object)) {
	f.Helper()
	definition := convert[object](f.mapping(dimensions))
	mappings := definition["mappings"].(object)
	edit(mappings, mappings["properties"].(object))
	f.mustRequest(http.MethodPut, "", encode(definition))
}

func TestSyncStopsAtAMappingThatDoesNotFit(t *testing.T) {
	asItIs := func(_, _ object) {}
	for want, c := range map[string]struct {
		dimensions int
		edit       func(mappings, fields object)
	}{
		"with 8 dimensions, but must be":             {8, asItIs},
		"embedding is missing":                       {0, asItIs},
		"chunk_id is text, but must be keyword":      {dimensions, func(_, f object) { f["chunk_id"] = object{"type": "text"} }},
		"source_folder is text, but must be keyword": {dimensions, func(_, f object) { f["source_folder"] = object{"type": "text"} }},
		"embedding is float, but must be":            {0, func(_, f object) { f["embedding"] = object{"type": "float"} }},
		"content is missing":                         {0, func(m, _ object) { m["properties"] = object{"price": object{"type": "long"}} }},
		"embedding is left out of _source":           {dimensions, func(m, _ object) { m["_source"] = object{"excludes": []string{"emb*"}} }},
		"section is left out of _source":             {dimensions, func(m, _ object) { m["_source"] = object{"includes": []string{"content"}} }},
		"chunk_id is left out of _source":            {dimensions, func(m, _ object) { m["_source"] = object{"enabled": false} }},
	} {
		t.Run(want, func(t *testing.T) {
			f := newFixture(t)
			f.createEdited(c.dimensions, c.edit)
			_, err := f.sync(before(), noFault, elastic.WithFolderName("docs"))
			if checkError(t, err, want); !errors.Is(err, elastic.ErrMapping) || len(f.steps) != 1 || f.batches != nil {
				t.Errorf("got %v after %d requests and %d batches", err, len(f.steps), len(f.batches))
			}
		})
	}
}

func TestSyncNeedsAnEmbedderForAnIndexWithVectors(t *testing.T) {
	f := newFixture(t)
	f.mustSync(before(), elastic.Report{Added: 5})
	_, err := f.syncPlain(after(), noFault)
	checkError(t, err, "no embedder is given")
	f.checkEqualsFolder(before())
}

func TestSyncAcceptsACustomizedMapping(t *testing.T) {
	f := newFixture(t)
	f.createEdited(dimensions, func(mappings, fields object) {
		fields["content"] = object{"type": "text", "analyzer": "spanish"}
		fields["start_line"] = object{"type": "long"}
		fields["owner"] = object{"type": "keyword"}
		mappings["_source"] = object{"excludes": []string{"owner"}}
	})
	f.mustSync(before(), elastic.Report{Added: 5})
	f.checkEqualsFolder(before())
}

func TestSyncMapsNewTags(t *testing.T) {
	f := newFixture(t)
	f.createEdited(dimensions, func(_, fields object) {
		delete(fields["metadata"].(object)["properties"].(object), "returns_result")
	})
	f.mustSync(before(), elastic.Report{Added: 5})
	if mapping := f.mustRequest(http.MethodGet, "/_mapping", nil); !strings.Contains(string(mapping), `"returns_result":{"type":"boolean"}`) {
		t.Errorf("the mapping is %s", mapping)
	}
}

func TestSyncChecksAnIndexThatAppearsMeanwhile(t *testing.T) {
	f := newFixture(t)
	_, err := f.sync(before(), when(func(s step) bool { return s.method == http.MethodPut }, func(s step) (*http.Response, error) {
		f.mustRequest(http.MethodPut, "", f.mapping(8))
		return noFault(s)
	}))
	if !errors.Is(err, elastic.ErrMapping) {
		t.Errorf("got %v", err)
	}
}

func TestSyncStopsIfTheIndexCannotBeCreated(t *testing.T) {
	f := newFixture(t)
	_, err := f.sync(before(), when(func(s step) bool { return s.method == http.MethodPut }, refuse(http.StatusBadRequest, "mapper_parsing_exception")))
	if checkError(t, err, "PUT /triglot-test-", "mapper_parsing_exception"); f.batches != nil || f.operations() != nil {
		t.Error("the run went on")
	}
}
