package elastic

import (
	"context"
	"encoding/json"
	"errors"
	"fmt"
	"net/http"

	"github.com/triglot/triglot/avapchunk"
)

const pageSize = 1000

// A filter selects the documents that meet all of Must and none of MustNot.
type filter struct {
	Must    []condition `json:"filter,omitempty"`
	MustNot []condition `json:"must_not,omitempty"`
}

// A condition is a query such as {"term":{"source_folder":"docs"}}.
type condition map[string]map[string]string

func exists(field string) condition { return condition{"exists": {"field": field}} }

// inFolder selects the chunks of the folder with this name, which may be empty.
func inFolder(name string) filter {
	if name == "" {
		return filter{Must: []condition{exists("chunk_id")}, MustNot: []condition{exists(folderField)}}
	}
	return filter{Must: []condition{exists("chunk_id"), {"term": {folderField: name}}}}
}

type searchRequest struct {
	Query struct {
		Bool filter `json:"bool"`
	} `json:"query"`
	Fields []string `json:"_source"`
	Size   int      `json:"size"`
	Sort   []string `json:"sort"`
	After  []string `json:"search_after,omitempty"`
}

type searchReply struct {
	shardReply
	TimedOut bool `json:"timed_out"`
	Hits     struct {
		Hits []struct {
			ID     string            `json:"_id"`
			Source avapchunk.Segment `json:"_source"`
		} `json:"hits"`
	} `json:"hits"`
}

func (r searchReply) check() error {
	switch {
	case r.TimedOut:
		return errors.New("the search timed out")
	case r.Hits.Hits == nil:
		return fmt.Errorf("%w: it has no list of hits", errBadReply)
	}
	return r.shardReply.check()
}

// A shardReply says how many parts of the index failed. The status is 200 as
// long as one part answers.
type shardReply struct {
	Shards *struct {
		Failed int `json:"failed"`
	} `json:"_shards"`
}

func (r shardReply) check() error {
	switch {
	case r.Shards == nil:
		return fmt.Errorf("%w: it has no count of shards", errBadReply)
	case r.Shards.Failed > 0:
		return fmt.Errorf("%d of the index's shards failed", r.Shards.Failed)
	}
	return nil
}

// refresh makes all that has been written visible to searches.
func (s *server) refresh(ctx context.Context) error {
	_, err := call[shardReply](ctx, s, request{http.MethodPost, "_refresh", nil})
	return err
}

// list visits the selected documents, with only the given fields and the chunk's id.
//
// Each page starts after the last id of the page before. A scroll would not do:
// it moves on even when its reply is lost, so a retry would skip a page.
func (s *server) list(ctx context.Context, selected filter, fields []string, visit func(documentID string, chunk avapchunk.Segment)) error {
	search := searchRequest{Fields: append([]string{"chunk_id"}, fields...), Size: pageSize, Sort: []string{"chunk_id"}}
	search.Query.Bool = selected
	for {
		body, err := json.Marshal(search)
		if err != nil {
			return err
		}
		page, err := call[searchReply](ctx, s, request{http.MethodPost, "_search", body})
		hits := page.Hits.Hits
		if err != nil || len(hits) == 0 {
			return err
		}
		last := hits[len(hits)-1].Source.ID
		if search.After != nil && last <= search.After[0] {
			return fmt.Errorf("%w: the pages of a search do not advance past the id %q", errBadReply, last)
		}
		search.After = []string{last}
		for _, hit := range hits {
			visit(hit.ID, hit.Source)
		}
	}
}
