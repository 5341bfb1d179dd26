package elastic

import (
	"cmp"
	"context"
	"encoding/json"
	"errors"
	"fmt"
	"maps"
	"net/http"
	"path"
	"slices"
	"strings"
)

const (
	folderField = "source_folder"
	vectorField = "embedding"
	tagPrefix   = "metadata."
)

// A field is the mapping of one field, or of the whole document.
type field struct {
	Type       string           `json:"type,omitempty"`
	Dims       int              `json:"dims,omitempty"`      // Elasticsearch
	Dimension  int              `json:"dimension,omitempty"` // OpenSearch
	Properties map[string]field `json:"properties,omitempty"`
}

// An indexMapping is the part of an index's definition that has to fit.
type indexMapping struct {
	Mappings struct {
		field
		Source sourceFilter `json:"_source"`
	} `json:"mappings"`
}

// A sourceFilter says which parts of each document the server stores.
type sourceFilter struct {
	Enabled  *bool    `json:"enabled"`
	Includes []string `json:"includes"`
	Excludes []string `json:"excludes"`
}

// A mappingReply is keyed by the real name of the index, which differs from
// the one in the request if that is an alias.
type mappingReply map[string]indexMapping

func (r mappingReply) check() error {
	if len(r) != 1 {
		return fmt.Errorf("%w: the name stands for %d indexes, but must stand for one", errBadReply, len(r))
	}
	return nil
}

type acknowledgement struct {
	Acknowledged *bool `json:"acknowledged"`
}

func (a acknowledgement) check() error {
	switch {
	case a.Acknowledged == nil:
		return fmt.Errorf("%w: it has no acknowledgement", errBadReply)
	case !*a.Acknowledged:
		return errors.New("the cluster did not confirm the change in time")
	}
	return nil
}

// prepareIndex creates the index from its definition if it is missing, and
// checks the mapping. It adds the fields that an index may lack because it was
// made with other settings: new tags, and the folder's name.
func (s *server) prepareIndex(ctx context.Context, definition []byte, folderName string) error {
	var wanted indexMapping
	if err := json.Unmarshal(definition, &wanted); err != nil {
		return err
	}
	if folderName != "" {
		wanted.Mappings.Properties[folderField] = field{Type: "keyword"}
	}
	actual, err := s.readMapping(ctx)
	if hasStatus(err, http.StatusNotFound) {
		actual, err = s.createIndex(ctx, definition)
	}
	if err != nil {
		return err
	}
	missing, err := compareMappings(wanted, actual)
	if err != nil || len(missing) == 0 {
		return err
	}
	body, err := json.Marshal(field{Properties: missing})
	if err == nil {
		_, err = call[acknowledgement](ctx, s, request{http.MethodPut, "_mapping", body})
	}
	return err
}

func (s *server) readMapping(ctx context.Context) (indexMapping, error) {
	indexes, err := call[mappingReply](ctx, s, request{http.MethodGet, "_mapping", nil})
	if err != nil {
		return indexMapping{}, err
	}
	return slices.Collect(maps.Values(indexes))[0], nil
}

// createIndex returns the mapping that the index then has.
func (s *server) createIndex(ctx context.Context, definition []byte) (indexMapping, error) {
	_, err := call[acknowledgement](ctx, s, request{http.MethodPut, "", definition})
	if err == nil {
		return s.readMapping(ctx)
	}
	// A 400 may mean that it exists: made by another run, or by an attempt whose reply was lost.
	if hasStatus(err, http.StatusBadRequest) {
		if actual, err := s.readMapping(ctx); err == nil {
			return actual, nil
		}
	}
	return indexMapping{}, err
}

// compareMappings returns the fields to add to the index, or what does not fit.
func compareMappings(wanted, actual indexMapping) (missing map[string]field, err error) {
	want, have := wanted.Mappings.leaves(), actual.Mappings.leaves()
	missing = map[string]field{}
	var problems []string
	for _, name := range slices.Sorted(maps.Keys(want)) {
		switch found, exists := have[name]; {
		case !exists && (name == folderField || strings.HasPrefix(name, tagPrefix)):
			missing[name] = want[name]
		case !exists:
			problems = append(problems, fmt.Sprintf("%s is missing", name))
		case !found.servesAs(want[name]):
			problems = append(problems, fmt.Sprintf("%s is %v, but must be %v", name, found, want[name]))
		}
		// An update rebuilds a document from what is stored, and would lose the rest.
		if !actual.Mappings.Source.stores(name) {
			problems = append(problems, fmt.Sprintf("%s is left out of _source", name))
		}
	}
	if found, exists := have[vectorField]; exists && want[vectorField].Type == "" {
		problems = append(problems, fmt.Sprintf("%s is %v, but no embedder is given", vectorField, found))
	}
	if problems != nil {
		return nil, fmt.Errorf("%w: %s", ErrMapping, strings.Join(problems, "; "))
	}
	return missing, nil
}

// leaves returns the fields that hold values, by paths such as "metadata.uses_orm".
func (f field) leaves() map[string]field {
	leaves := map[string]field{}
	for name, child := range f.Properties {
		if child.Properties == nil {
			leaves[name] = child
		}
		for below, leaf := range child.leaves() {
			leaves[name+"."+below] = leaf
		}
	}
	return leaves
}

// servesAs reports whether f can hold what is written to the wanted field.
func (f field) servesAs(wanted field) bool {
	switch f.Type {
	case "long":
		return wanted.Type == "integer"
	case "match_only_text":
		return wanted.Type == "text"
	}
	return f.Type == wanted.Type && f.Dims == wanted.Dims && f.Dimension == wanted.Dimension
}

func (f field) String() string {
	if dimensions := max(f.Dims, f.Dimension); dimensions > 0 {
		return fmt.Sprintf("%s with %d dimensions", f.Type, dimensions)
	}
	return cmp.Or(f.Type, "object")
}

func (f sourceFilter) stores(name string) bool {
	covers := func(pattern string) bool {
		matches, _ := path.Match(pattern, name) // a malformed pattern matches nothing
		return matches || strings.HasPrefix(name, pattern+".")
	}
	isIncluded := len(f.Includes) == 0 || slices.ContainsFunc(f.Includes, covers)
	return (f.Enabled == nil || *f.Enabled) && isIncluded && !slices.ContainsFunc(f.Excludes, covers)
}
