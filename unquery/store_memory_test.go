package unquery_test

import (
	"bytes"
	"errors"
	"strings"
	"testing"
	"testing/fstest"
	"time"

	"github.com/triglot/triglot/internal/testkit"
	"github.com/triglot/triglot/unquery"
)

func viewAt(branch string, seconds int64) unquery.View {
	return unquery.View{Branch: branch, Date: time.Unix(seconds, 0)}
}

func checkContent(tb testing.TB, store unquery.Store, view unquery.View, want string) {
	tb.Helper()
	checkInput(tb, `{"$identifier": [".", "$xml", "$node_date"]}`, unquery.Nodes(store, view, "/"), want)
}

func TestRevisionsMayComeInAnyOrder(t *testing.T) {
	var store unquery.MemoryStore
	succeed(t,
		store.Put(viewAt("", 50), "/a", "again"),
		store.Delete(viewAt("", 40), "/a"),
		store.Put(viewAt("", 30), "/a", "replaced"),
		store.Put(unquery.View{Date: time.Unix(30, 5e8)}, "/a", "second"),
		store.PutXML(viewAt("", 20), "/a", "<x/>"),
		store.Put(viewAt("main", 10), "a", "first"),
		store.Put(viewAt("", 10), "/a/gap/b", 1))
	const below = `"/a/gap/b":[1,10]}`
	for seconds, want := range map[int64]string{
		9:  `{}`,
		10: `{"/a":["first",10],` + below,
		20: `{"/a":["first","<x/>",20],` + below,
		30: `{"/a":["second","<x/>",30],` + below,
		40: `{` + below,
		50: `{"/a":["again",50],` + below,
	} {
		checkContent(t, &store, viewAt("", seconds), want)
	}
}

func TestBranches(t *testing.T) {
	var store unquery.MemoryStore
	succeed(t,
		store.Put(viewAt("", 10), "/a", "old"),
		store.Fork("frozen", viewAt("", 15)),
		store.Fork("nested", unquery.View{Branch: "frozen"}),
		store.Put(viewAt("", 20), "/a", "new"),
		store.Put(viewAt("frozen", 30), "/b", 1),
		store.PutXML(viewAt("draft", 40), "/a", "<x/>"))
	for branch, want := range map[string]string{
		"":       `{"/a":["new",20]}`,
		"frozen": `{"/a":["old",10],"/b":[1,30]}`,
		"nested": `{"/a":["old",10],"/b":[1,30]}`,
		"draft":  `{"/a":["new","<x/>",40]}`,
	} {
		checkContent(t, &store, unquery.View{Branch: branch}, want)
	}
	checkMessage(t, store.Fork("draft", unquery.View{}), `already has a branch "draft"`)
	checkMessage(t, store.Fork("x", unquery.View{Branch: "x"}), `no branch "x"`)
}

func TestLoadFS(t *testing.T) {
	fsys := fstest.MapFS{
		"us.json":      {Data: testkit.SavedForms([]byte("1\n"))["utf-16le"]},
		"us/ca.JSON":   {Data: []byte("2 // a comment")},
		"us/ca.xml":    {Data: []byte("<state/>")},
		"laws.xml":     {Data: []byte(`<all><a identifier="law"><g><b identifier="1"/></g></a></all>`)},
		"notes.txt":    {Data: []byte("not loaded")},
		".git/x.json":  {Data: []byte("not loaded")},
		"us/._ca.json": {Data: []byte("not loaded")},
	}
	var store unquery.MemoryStore
	succeed(t, store.LoadFS(t.Context(), unquery.View{}, fsys))
	checkInput(t, `{"$identifier": [".", "$node"]}`, unquery.Nodes(&store, unquery.View{}, "/"),
		`{"/law":["a"],"/law/1":["b"],"/us":[1],"/us/ca":[2,"state"]}`)

	fsys["z.json"] = &fstest.MapFile{Data: []byte("[1,\n2,]")}
	var failed unquery.MemoryStore
	checkMessage(t, failed.LoadFS(t.Context(), unquery.View{}, fsys), "z.json:2:3: ")
	checkContent(t, &failed, unquery.View{}, "{}")
}

func TestLoadJSONTakesDefaultsFromTheView(t *testing.T) {
	var store unquery.MemoryStore
	const revisions = `[{"/a": 1}, {"identifier": "/b", "xml": "<x/>", "date": 7, "branch": null}, {"identifier": "/c", "branch": "main"}]`
	succeed(t, store.LoadJSON(t.Context(), viewAt("draft", 5), "in", strings.NewReader(revisions)))
	checkContent(t, &store, unquery.View{Branch: "draft"}, `{"/a":[1,5],"/b":["<x/>",7],"/c":[5]}`)
	checkContent(t, &store, unquery.View{}, `{"/c":[5]}`)
}

// The file holds every form of record. Later versions must read it as this one does.
func TestGoldenRevisionsStayReadable(t *testing.T) {
	var store unquery.MemoryStore
	revisions := testkit.ReadFile(t, "testdata/golden/revisions.jsonl")
	succeed(t, store.LoadJSON(t.Context(), unquery.View{}, "revisions.jsonl", bytes.NewReader(revisions)))
	const (
		undated = `"/us":[{"name":"USA"}],"/us/ca":[[1,2.5,null]]`
		la      = `,"/us/ca/la":[{"people":38},"<city a=\"1\">LA</city>",1672531200]`
		ny      = `,"/us/ny":["New York",86400]`
	)
	for view, want := range map[unquery.View]string{
		viewAt("", 86399):      undated,
		viewAt("", 1600000000): undated + `,"/us/ca/la":[{"people":39},"<city a=\"1\">LA</city>",1577836800]` + ny,
		viewAt("", 1672531200): undated + la + ny,
		{}:                     undated + la + `,"/us/ny":[1709629200]`,
		{Branch: "draft"}:      undated + `,"/us/ny":[1709629200],"/us/tx":[true,1704067200]`,
	} {
		checkContent(t, &store, view, "{"+want+"}")
	}
}

func TestLoadErrors(t *testing.T) {
	store, err := unquery.NewMemoryStore(unquery.WithLimits(unquery.Limits{MaxDataDepth: 3}))
	succeed(t, err)
	for text, want := range map[string]string{
		`{"/a": 1} 2`:                                      "in: revision 2: not an object",
		`{"/a": 1, "b": 2}`:                                `in: revision 2: there is no "identifier", and the key "b" does not start with a slash`,
		`{"/a//b": 1}`:                                     "a segment that is empty",
		`{"identifier": "/a", "dta": 1}`:                   `the member "dta" is unknown`,
		`{"identifier": "/a", "date": "soon"}`:             `"soon" is neither a date`,
		`{"identifier": "/a", "xml": "<a"}`:                "in: revision 1: xml:1:2: unexpected end of input",
		`{"identifier": "/a", "deleted": true, "data": 1}`: "a deleted node can have neither",
		`{"/a": [[[1]]]}`:                                  "MaxDataDepth",

		"<a identifier='../x'/>":    "in:1:1: the identifier",
		"<a><a><a><a/></a></a></a>": "MaxDataDepth",
	} {
		load := store.LoadJSON
		if text[0] == '<' {
			load = store.LoadXML
		}
		err := load(t.Context(), unquery.View{}, "in", strings.NewReader(text))
		if checkMessage(t, err, want); errors.Is(err, unquery.ErrLimit) != (want == "MaxDataDepth") {
			t.Errorf("%s: error %v and ErrLimit", text, err)
		}
	}
	checkMessage(t, store.Put(unquery.View{}, "/a", func() {}), "/a: json")
	checkMessage(t, store.Put(unquery.View{}, "", 1), "identifier")
	checkContent(t, store, unquery.View{}, "{}")
}

// FuzzStore checks that whatever loads gives the same answers in memory as
// through the Store interface.
func FuzzStore(f *testing.F) {
	page := readManual(f, "store.md")
	f.Add(page.block("jsonl"), `<a identifier="/us"><b identifier="x">t</b></a>`)
	query := compileQuery(f, `[{"id": "$identifier", "data": ".", "changed": "$data_date", "own": "$xml_no_children",
		"up->$ancestors": ["$identifier"], "before->$date($node_date - 1)": "."}]`)
	f.Fuzz(func(t *testing.T, revisions, markup string) {
		var store unquery.MemoryStore
		jsonErr := store.LoadJSON(t.Context(), unquery.View{}, "a", strings.NewReader(revisions))
		xmlErr := store.LoadXML(t.Context(), unquery.View{}, "b", strings.NewReader(markup))
		for _, err := range []error{jsonErr, xmlErr} {
			if _, ok := errors.AsType[*unquery.InputError](err); err != nil && !ok {
				t.Fatalf("error %v does not name its input", err)
			}
		}
		if strings.Contains(revisions+markup, "ENTITY") { // an element's markup leaves the declarations behind
			return
		}
		direct, directErr := query.Run(t.Context(), unquery.Nodes(&store, unquery.View{}, "/"))
		decoded, decodedErr := query.Run(t.Context(), unquery.Nodes(foreignStore{&store}, unquery.View{}, "/"))
		if string(direct) != string(decoded) {
			t.Fatalf("in memory %s, %v\nthrough the interface %s, %v", direct, directErr, decoded, decodedErr)
		}
	})
}
