package elastictest

import (
	"errors"
	"maps"
	"net/http"
	"slices"
	"strings"

	"github.com/elastic/go-elasticsearch/v9/typedapi/core/search"
	"github.com/elastic/go-elasticsearch/v9/typedapi/types"
)

const maxResultWindow = 10_000

func (x *standInIndex) search(body []byte) (int, any, error) {
	request := search.Request{Size: new(10)}
	if err := decodeStrictly(body, &request); err != nil {
		return 0, nil, err
	}
	if *request.Size > maxResultWindow || len(request.Sort) != 1 {
		return 0, nil, errors.New("the size is too large, or there is not one sort field")
	}
	sortField := convert[string](request.Sort[0])
	if !is[*types.KeywordProperty](x.mapping.Properties[sortField]) {
		return 0, nil, errors.New("only a keyword field can be sorted on")
	}
	key := func(id string) string {
		value, _ := x.searchable[id][sortField].(string)
		return value
	}
	after, fields := convert[[]string](request.SearchAfter), convert[[]string](request.Source_)
	response := search.Response{Shards_: types.ShardStatistics{Total: 1, Successful: 1}}
	response.Hits.Hits = []types.Hit{}
	for _, id := range slices.SortedFunc(maps.Keys(x.searchable), func(a, b string) int { return strings.Compare(key(a), key(b)) }) {
		if len(response.Hits.Hits) == *request.Size || after != nil && key(id) <= after[0] || !x.matches(x.searchable[id], request.Query) {
			continue
		}
		source := maps.Clone(x.searchable[id])
		maps.DeleteFunc(source, func(name string, _ any) bool { return fields != nil && !slices.Contains(fields, name) })
		response.Hits.Hits = append(response.Hits.Hits, types.Hit{Id_: &id, Index_: x.name, Source_: encode(source), Sort: []types.FieldValue{key(id)}})
	}
	return http.StatusOK, response, nil
}

func (x *standInIndex) matches(document object, query *types.Query) bool {
	holds := func(q types.Query) bool { return x.matches(document, &q) }
	switch {
	case query == nil:
		return true
	case query.Exists != nil:
		return document[query.Exists.Field] != nil
	case query.Bool != nil:
		fails := func(q types.Query) bool { return !holds(q) }
		return !slices.ContainsFunc(query.Bool.Filter, fails) && !slices.ContainsFunc(query.Bool.MustNot, holds)
	}
	for field, term := range query.Term {
		return is[*types.KeywordProperty](x.mapping.Properties[field]) && document[field] == term.Value
	}
	panic("the stand-in does not know the query " + string(encode(query)))
}
