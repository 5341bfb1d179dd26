package unquery_test

import (
	"fmt"
	"math/rand/v2"
	"slices"
	"strings"
	"testing"

	"github.com/triglot/triglot/unquery/internal/reference"
)

// Random trials are too short to fill a page of a list, to be sorted by radix or
// to need an index of keys.
func TestLongInputsAgreeWithReference(t *testing.T) {
	random, docs := rand.New(rand.NewPCG(1, 2)), make([]string, 3000)
	for i := range docs {
		n := random.IntN(1500) - 200
		forms := []string{`%d`, `%d.0`, `%d.25`, `"%d"`, `"a long shared start %d"`, `[%d]`, `%d000000000000000000001`, `"é%d"`}
		mixed := fmt.Sprintf(forms[random.IntN(len(forms))], n|1)
		docs[i] = fmt.Sprintf(`{"id":%d,"n":%d,"k":"a long shared start %d","v":%s}`, i, n, n%400, mixed)
	}
	for _, template := range []string{
		`["v"]`,
		`["v@descending"]`,
		`["v@unique_ascending"]`,
		`["n@unique_descending"]`,
		`[{"k":"k@unique_ascending","id":"id"}]`,
		`[{"k":"k@descending(1)","v":"v@ascending(2)","id":"id"}]`,
		`{"#return":[{"v":"v@descending","id":"id"}],"#then:[]":["id"]}`,
		`{"$(k)":{"ids":["id"],"sum":"$sum(v)","most":"$max(v)"}}`,
		`{"$(v)":"$count","#then:{}":[{"v":"$key","n":".@descending"}]}`,
	} {
		tr := newTrial(t, template, false, nil)
		whole := tr.result(tr.open(docs))
		want, err := reference.Run(template, strings.Join(docs, "\n"), reference.Options{})
		if tr.must(err); !slices.Equal(tokens(t, whole), tokens(t, want)) {
			tr.failf(" got %.500s\nwant %.500s", whole, want)
		}
		session := tr.open(docs[:40])
		for _, part := range [][]string{docs[40:50], docs[50:1300], docs[1300:1400]} {
			tr.must(session.Merge(t.Context(), tr.open(part)))
		}
		tr.expect(tr.add(tr.restore(tr.snapshot(session)), docs[1400:]), whole, "merged and restored")
		tr.expect(tr.add(session, docs[1400:]), whole, "merged")
	}
}
