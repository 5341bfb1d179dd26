package elastictest

import (
	"bytes"
	"encoding/json"
	"fmt"
	"io"
	"maps"
	"net/http"
	"strings"
	"sync"
	"testing"

	"github.com/elastic/go-elasticsearch/v9/typedapi/indices/create"
	"github.com/elastic/go-elasticsearch/v9/typedapi/indices/putmapping"
	"github.com/elastic/go-elasticsearch/v9/typedapi/types"
)

// An object is decoded JSON: a document, or a part of one.
type object = map[string]any

// A standIn plays a search server. It has the habits of a real one that matter
// here: writes cannot be searched until a refresh, an update merges objects, and
// a bulk reply is 200 whatever becomes of its items. A request that it cannot
// read fails the test.
type standIn struct {
	t       *testing.T
	mu      sync.Mutex
	indexes map[string]*standInIndex
}

type standInIndex struct {
	name       string
	mapping    types.TypeMapping
	written    map[string]object // by _id
	searchable map[string]object // as of the last refresh
}

// A handler returns a status and a reply. An error is a fault of the client.
type handler func(index *standInIndex, body []byte) (int, any, error)

func newStandIn(t *testing.T) http.Handler {
	s := &standIn{t: t, indexes: map[string]*standInIndex{}}
	mux := http.NewServeMux()
	for pattern, handle := range map[string]handler{
		"PUT /{index}":           s.create,
		"DELETE /{index}":        s.delete,
		"GET /{index}/_mapping":  (*standInIndex).getMapping,
		"PUT /{index}/_mapping":  (*standInIndex).putMapping,
		"POST /{index}/_refresh": (*standInIndex).refresh,
		"POST /{index}/_search":  (*standInIndex).search,
		"POST /{index}/_bulk":    (*standInIndex).bulk,
	} {
		mux.HandleFunc(pattern, func(w http.ResponseWriter, r *http.Request) { s.serve(w, r, handle) })
	}
	mux.HandleFunc("/", func(w http.ResponseWriter, r *http.Request) {
		t.Errorf("the stand-in has no endpoint %s %s", r.Method, r.URL)
		w.WriteHeader(http.StatusBadRequest)
	})
	return mux
}

func (s *standIn) serve(w http.ResponseWriter, r *http.Request, handle handler) {
	body, err := io.ReadAll(r.Body)
	if err != nil {
		return // the client has gone
	}
	s.mu.Lock()
	defer s.mu.Unlock()
	status, reply, err := s.answer(r, body, handle)
	if err != nil {
		s.t.Errorf("%s %s: %v", r.Method, r.URL, err)
		status, reply = refusal(http.StatusBadRequest, "parsing_exception")
	}
	w.Header().Set("Content-Type", "application/json")
	w.WriteHeader(status)
	_, _ = w.Write(encode(reply))
}

func (s *standIn) answer(r *http.Request, body []byte, handle handler) (int, any, error) {
	wantType := "application/json"
	if strings.HasSuffix(r.Pattern, "_bulk") {
		wantType = "application/x-ndjson"
	}
	if got := r.Header.Get("Content-Type"); len(body) > 0 && got != wantType {
		return 0, nil, fmt.Errorf("the content type is %q", got)
	}
	index, exists := s.indexes[r.PathValue("index")]
	switch creates := r.Pattern == "PUT /{index}"; {
	case creates && exists:
		status, reply := refusal(http.StatusBadRequest, "resource_already_exists_exception")
		return status, reply, nil
	case creates:
		index = &standInIndex{name: r.PathValue("index"), written: map[string]object{}}
	case !exists:
		status, reply := refusal(http.StatusNotFound, "index_not_found_exception")
		return status, reply, nil
	}
	return handle(index, body)
}

func errorCause(kind string) *types.ErrorCause {
	return &types.ErrorCause{Type: kind, Reason: new("refused")}
}

func refusal(status int, kind string) (int, any) {
	return status, types.ElasticsearchError{Status: status, ErrorCause: *errorCause(kind)}
}

func (s *standIn) create(index *standInIndex, body []byte) (int, any, error) {
	var request create.Request
	if err := decodeStrictly(body, &request); err != nil {
		return 0, nil, err
	}
	index.mapping = *request.Mappings
	s.indexes[index.name] = index
	return http.StatusOK, create.Response{Acknowledged: true, ShardsAcknowledged: true, Index: index.name}, nil
}

func (s *standIn) delete(index *standInIndex, _ []byte) (int, any, error) {
	delete(s.indexes, index.name)
	return http.StatusOK, object{"acknowledged": true}, nil
}

func (x *standInIndex) getMapping([]byte) (int, any, error) {
	return http.StatusOK, map[string]types.IndexMappingRecord{x.name: {Mappings: x.mapping}}, nil
}

func (x *standInIndex) putMapping(body []byte) (int, any, error) {
	var request putmapping.Request
	if err := decodeStrictly(body, &request); err != nil {
		return 0, nil, err
	}
	for path, property := range request.Properties {
		into, name := x.parentOf(path)
		if old, exists := into[name]; into == nil || exists && !bytes.Equal(encode(old), encode(property)) {
			return 0, nil, fmt.Errorf("the field %s cannot be added", path)
		}
		into[name] = property
	}
	return http.StatusOK, putmapping.Response{Acknowledged: true}, nil
}

// parentOf follows a path such as "metadata.uses_orm" to the object that has the field.
func (x *standInIndex) parentOf(path string) (properties map[string]types.Property, name string) {
	parent, name, isNested := strings.Cut(path, ".")
	if !isNested {
		return x.mapping.Properties, path
	}
	if object, ok := x.mapping.Properties[parent].(*types.ObjectProperty); ok {
		return object.Properties, name
	}
	return nil, name
}

func (x *standInIndex) refresh([]byte) (int, any, error) {
	x.searchable = maps.Clone(x.written)
	return http.StatusOK, object{"_shards": types.ShardStatistics{Total: 1, Successful: 1}}, nil
}

// decodeStrictly also refuses what the client's types skip in silence: every
// key and value must come back when the result is encoded again.
func decodeStrictly(data []byte, into any) error {
	if err := json.Unmarshal(data, into); err != nil {
		return err
	}
	kept := tokensOf(encode(into))
	for token := range tokensOf(data) {
		if !kept[token] {
			return fmt.Errorf("%T has no place for %v in %s", into, token, data)
		}
	}
	return nil
}

func tokensOf(data []byte) map[string]bool {
	tokens := map[string]bool{}
	for decoder := json.NewDecoder(bytes.NewReader(data)); ; {
		token, err := decoder.Token()
		if err != nil {
			return tokens
		}
		if _, isBracket := token.(json.Delim); !isBracket {
			tokens[fmt.Sprint(token)] = true
		}
	}
}

func encode(value any) []byte {
	data, err := json.Marshal(value)
	if err != nil {
		panic(err)
	}
	return data
}

// convert returns a value as another type reads its JSON.
func convert[T any](value any) (result T) {
	if err := json.Unmarshal(encode(value), &result); err != nil {
		panic(err)
	}
	return result
}

func TestStandInRefusesAMisspeltKey(t *testing.T) {
	const body = `{"mappings":{"properties":{"v":{"type":"dense_vector","dims":3}}}}`
	if err := decodeStrictly([]byte(body), new(create.Request)); err != nil {
		t.Error(err)
	}
	if decodeStrictly([]byte(strings.Replace(body, "dims", "dimension", 1)), new(create.Request)) == nil {
		t.Error("an unknown key is accepted")
	}
}
