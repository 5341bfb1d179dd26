package unquery_test

import (
	"context"
	"errors"
	"fmt"
	"iter"
	"strings"
	"sync"
	"testing"
	"time"

	"github.com/triglot/triglot/internal/testkit"
	"github.com/triglot/triglot/unquery"
)

// manual is a page of docs/, whose examples are tests.
type manual string

func readManual(tb testing.TB, name string) manual {
	tb.Helper()
	return manual(testkit.ReadFile(tb, "../docs/unquery/"+name))
}

func (m manual) block(language string) string {
	_, rest, _ := strings.Cut(string(m), "```"+language+"\n")
	block, _, _ := strings.Cut(rest, "```")
	return block
}

// examples yields the cells, after the first, of the rows whose next two are code.
func (m manual) examples() iter.Seq[[]string] {
	return func(yield func([]string) bool) {
		for line := range strings.Lines(string(m)) {
			cells := strings.Split(strings.Trim(line, "| \n"), " | ")[1:]
			if len(cells) < 2 || !strings.HasPrefix(cells[0], "`") || !strings.HasPrefix(cells[1], "`") {
				continue
			}
			cells[0], cells[1] = strings.Trim(cells[0], "`"), strings.Trim(cells[1], "`")
			if !yield(cells) {
				return
			}
		}
	}
}

func manualStore(tb testing.TB) *unquery.MemoryStore {
	tb.Helper()
	page, store := readManual(tb, "store.md"), new(unquery.MemoryStore)
	store.SetFilter("parts", "section")
	succeed(tb,
		store.LoadJSON(tb.Context(), unquery.View{}, "places.jsonl", strings.NewReader(page.block("jsonl"))),
		store.LoadXML(tb.Context(), unquery.View{}, "act.xml", strings.NewReader(page.block("xml"))))
	return store
}

func succeed(tb testing.TB, errs ...error) {
	tb.Helper()
	if err := errors.Join(errs...); err != nil {
		tb.Fatal(err)
	}
}

// foreignStore is a store that a run can reach only through the interface.
type foreignStore struct{ unquery.Store }

func TestStoreQueries(t *testing.T) {
	page := readManual(t, "store.md")
	cases := map[string]string{}
	for cells := range page.examples() {
		cases[cells[0]] = cells[1]
	}
	if len(cases) < 40 {
		t.Fatalf("only %d examples were found in the manual", len(cases))
	}
	for line := range strings.Lines(string(testkit.ReadFile(t, "testdata/store.txt"))) {
		if template, want, found := strings.Cut(strings.TrimSpace(line), " => "); found {
			cases[template] = want
		}
	}
	memory := manualStore(t)
	for _, store := range []unquery.Store{memory, foreignStore{memory}} {
		for template, want := range cases {
			if message, fails := strings.CutPrefix(want, "error "); fails {
				_, err := runQuery(t, template, page.block("json"), unquery.WithStore(store))
				checkMessage(t, err, message)
			} else {
				checkResult(t, template, page.block("json"), want, unquery.WithStore(store))
			}
		}
	}
}

func checkMessage(tb testing.TB, err error, want string) {
	tb.Helper()
	if err == nil || !strings.Contains(err.Error(), want) {
		tb.Errorf("error %v, want one with %q", err, want)
	}
}

func checkInput(tb testing.TB, template string, input unquery.Input, want string, opts ...unquery.Option) {
	tb.Helper()
	if got, err := compileQuery(tb, template, opts...).Run(tb.Context(), input); string(got) != want || err != nil {
		tb.Errorf("%s\n got %.500s, %v\nwant %s", template, got, err, want)
	}
}

func TestNodesInput(t *testing.T) {
	store := manualStore(t)
	then := unquery.View{Date: time.Date(2020, 6, 1, 0, 0, 0, 0, time.UTC)}
	checkInput(t, `["$filename"]`, unquery.Nodes(store, unquery.View{}, "/"), `["/act","/act/s1","/us","/us/ca","/us/ca/la","/us/ca/sf","/us/ny"]`)
	checkInput(t, `{"$(name)->$children": "$sum(size.people)"}`, unquery.Nodes(store, then, "/us/ca"), `{"California":39}`)
	checkInput(t, `["name"]`, unquery.Nodes(store, then, "/nowhere"), `[]`)
	for want, input := range map[string]unquery.Input{
		"the store is nil": unquery.Nodes(nil, then, "/"),
		"only dots":        unquery.Nodes(store, then, "/us/.."),
	} {
		_, err := compileQuery(t, `"1"`).Run(t.Context(), input)
		checkMessage(t, err, want)
	}
}

func TestQueriesThatNeedAStoreSaySo(t *testing.T) {
	for _, template := range []string{`{"r->/a": "1"}`, `{"r->a": "1"}`, `{"r->$date(0)": "1"}`, `"$identifier"`, `"$xml"`, `"$data_date"`} {
		_, err := runQuery(t, template, "{}")
		checkMessage(t, err, "WithStore")
	}
}

// stubStore has a node at every identifier, each with the same children.
type stubStore struct {
	children []string
	node     func() (*unquery.Node, error)
}

func (s stubStore) Node(context.Context, unquery.View, string) (*unquery.Node, error) {
	return s.node()
}

func (s stubStore) Children(context.Context, unquery.View, string) ([]string, error) {
	return s.children, nil
}

func (stubStore) InFilter(context.Context, unquery.View, string, string) (bool, error) {
	return false, errors.ErrUnsupported
}

func always(node unquery.Node) func() (*unquery.Node, error) {
	return func() (*unquery.Node, error) { return &node, nil }
}

func TestForeignStoreNeedsNoOrderOrHistory(t *testing.T) {
	store := stubStore{[]string{"b", "a", "B", "a"}, always(unquery.Node{Data: []byte("1"), Changed: time.Unix(7, 0)})}
	checkResult(t, `{"r->/[]": ["$identifier + $data_date"]}`, "{}", `{"r":["/B7","/a7","/b7"]}`, unquery.WithStore(store))
	if store.children[0] != "b" {
		t.Error("the store's slice was sorted in place")
	}
}

func TestStoreFaultsEndTheRun(t *testing.T) {
	errDown := errors.New("the database is down")
	ctx, cancel := context.WithCancel(t.Context())
	defer cancel()
	tests := []struct {
		store   stubStore
		is      error
		message string
	}{
		{stubStore{node: func() (*unquery.Node, error) { return nil, errDown }}, errDown, "down"},
		{stubStore{node: func() (*unquery.Node, error) { panic(errDown) }}, errDown, "panic"},
		{stubStore{node: always(unquery.Node{Data: []byte("{\n x")})}, nil, "/:2:2: "},
		{stubStore{node: always(unquery.Node{XML: []byte("<a>")})}, nil, "/:1:1: <a> is never closed"},
		{stubStore{node: always(unquery.Node{XML: []byte("<a/>")})}, errors.ErrUnsupported, "unsupported"},
		{stubStore{node: always(unquery.Node{Data: []byte(strings.Repeat("[", 1e6))})}, unquery.ErrLimit, "MaxDataDepth"},
		{stubStore{[]string{"a/b"}, always(unquery.Node{})}, nil, "not one segment"},
		{stubStore{[]string{"endless"}, always(unquery.Node{})}, unquery.ErrLimit, "identifier is longer"},
		{stubStore{[]string{"a"}, func() (*unquery.Node, error) { cancel(); return nil, nil }}, context.Canceled, "cancel"},
	}
	for _, test := range tests {
		_, throughArrow := compileQuery(t, `{"r->$all": ["$in_filter('f')"]}`, unquery.WithStore(test.store)).Run(ctx, unquery.Values("in", 1))
		_, asInput := compileQuery(t, `["$in_filter('f')"]`).Run(ctx, unquery.Nodes(test.store, unquery.View{}, "/"))
		for _, err := range []error{throughArrow, asInput} {
			if checkMessage(t, err, test.message); test.is != nil && !errors.Is(err, test.is) {
				t.Errorf("error %v does not match %v", err, test.is)
			}
		}
	}
}

func TestStoreWorkCountsAsSteps(t *testing.T) {
	limits := unquery.WithLimits(unquery.Limits{MaxSteps: 100_000})
	for _, template := range []string{
		`{"r` + strings.Repeat("->$all", 30) + `": "$count"}`,
		`{"r->/act": "$xpath('` + strings.Repeat("//*[", 20) + "z" + strings.Repeat("]", 20) + `')"}`,
	} {
		_, err := runQuery(t, template, "{}", limits, unquery.WithStore(manualStore(t)))
		if checkMessage(t, err, "MaxSteps"); !errors.Is(err, unquery.ErrLimit) {
			t.Errorf("error %v does not match ErrLimit", err)
		}
	}
}

func TestStoreServesManyGoroutines(t *testing.T) {
	store := manualStore(t)
	big := `{"/big": [` + strings.Repeat(`{"n": 1},`, 40_000) + `{"n": 1}]}`
	succeed(t, store.LoadJSON(t.Context(), unquery.View{}, "big", strings.NewReader(big)))
	const template = `{"n->/big:[]": "$sum(n)", "p->/act": "$text($xpath('//p[1]'))", "c->/us/**": "$count"}`
	query := compileQuery(t, template, unquery.WithStore(store))
	var group sync.WaitGroup
	for worker := range 6 {
		group.Go(func() {
			for round := range 3 {
				err := store.Put(unquery.View{}, fmt.Sprintf("/log/%d/%d", worker, round), round)
				got, runErr := query.Run(t.Context(), unquery.Values("in", 1))
				if string(got) != `{"n":40001,"p":"Keep off.","c":5}` || err != nil {
					t.Errorf("got %s, %v, %v", got, err, runErr)
				}
			}
		})
	}
	group.Wait()
	checkInput(t, `"$count"`, unquery.Nodes(store, unquery.View{}, "/log"), "18")
}
