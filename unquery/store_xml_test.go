package unquery_test

import (
	"fmt"
	"slices"
	"strings"
	"testing"

	"github.com/google/go-cmp/cmp"
	"pgregory.net/rapid"

	"github.com/triglot/triglot/unquery"
)

func loadWithWarnings(t *testing.T, markup string) (store *unquery.MemoryStore, warnings []string) {
	t.Helper()
	store, err := unquery.NewMemoryStore(unquery.WithWarnings(func(w unquery.Warning) { warnings = append(warnings, w.String()) }))
	succeed(t, err, store.LoadXML(t.Context(), unquery.View{}, "in", strings.NewReader(markup)))
	return store, warnings
}

func TestFaultyIdentifiersLoadWithAWarning(t *testing.T) {
	store, warnings := loadWithWarnings(t, `<t identifier="/t">A
<s identifier="/t/s1">B<p identifier="a">C</p></s>
<s identifier="/t/s1">D<p identifier="a">E</p></s>
<s identifier="/t//s2">F</s>
<s identifier="/t/s2">G</s>
<s identifier="/t//s3//">H</s>
<s identifier="">I</s></t>`)
	checkInput(t, `{"$identifier": "$substr($text($xml_no_children),0,1)"}`, unquery.Nodes(store, unquery.View{}, "/"),
		`{"/t":"A","/t/s1":"B","/t/s1/a":"C","/t/s1~2":"D","/t/s1~2/a":"E","/t/s2":"G","/t/s2~2":"F","/t/s3":"H","/t~2":"I"}`)
	checkInput(t, `"$xml"`, unquery.Nodes(store, unquery.View{}, "/t/s3"), `"<s identifier=\"/t//s3//\">H</s>"`)
	want := []string{
		`in:3:1: an earlier element has the identifier "/t/s1", so this one is the node "/t/s1~2"`,
		`in:4:1: the identifier "/t//s2" has an empty segment, so this element is the node "/t/s2~2"`,
		`in:6:1: the identifier "/t//s3//" has an empty segment, so this element is the node "/t/s3"`,
		`in:7:1: the identifier "" has an empty segment, so this element is the node "/t~2"`,
	}
	if diff := cmp.Diff(want, warnings); diff != "" {
		t.Error(diff)
	}
}

func TestManyRepeatsAllLoadWithFewWarnings(t *testing.T) {
	store, warnings := loadWithWarnings(t, "<t>"+strings.Repeat(`<s identifier="/s"/>`, 5000)+"</t>")
	checkInput(t, `"$count"`, unquery.Nodes(store, unquery.View{}, "/"), "5000")
	if len(warnings) != 101 {
		t.Errorf("%d warnings", len(warnings))
	}
}

func TestAnXMLInputMayHaveAnEmptySegment(t *testing.T) {
	checkInput(t, `"$identifier"`, unquery.XML("in", strings.NewReader(`<a identifier="/a//b"/>`)), `"/a/b"`)
}

func TestReplaceXML(t *testing.T) {
	var store unquery.MemoryStore
	replace := func(at unquery.View, name, markup string) error {
		return store.ReplaceXML(t.Context(), at, name, strings.NewReader(markup))
	}
	const first = `<t identifier="/t"><c identifier="c1"><s identifier="/t/s1"><p identifier="a"/></s></c><s identifier="s2"/></t>`
	succeed(t,
		store.LoadXML(t.Context(), viewAt("", 10), "v1.xml", strings.NewReader(first)),
		replace(viewAt("", 10), "v2.xml", `<notes identifier="/t/notes"/>`),
		store.Put(viewAt("", 10), "/t/data", 1),
		store.PutXML(viewAt("", 15), "/t/s1", "<edited/>"),
		replace(viewAt("", 20), "v2.xml", `<t identifier="/t"><s identifier="s2"/></t>`),
		replace(viewAt("draft", 30), "v3.xml", `<t identifier="/t"/>`))
	checkMessage(t, replace(viewAt("", 40), "v4.xml", `<t identifier="/t">`), "v4.xml:1:")
	for view, want := range map[unquery.View]string{
		viewAt("", 19):    `["/t","/t/c1","/t/data","/t/notes","/t/s1","/t/s1/a","/t/s2"]`,
		{}:                `["/t","/t/data","/t/notes","/t/s2"]`,
		{Branch: "draft"}: `["/t","/t/data","/t/notes"]`,
	} {
		checkInput(t, `["$identifier"]`, unquery.Nodes(&store, view, "/"), want)
	}

	succeed(t,
		replace(unquery.View{}, "bill.xml", `<bill><s identifier="/b/1"/><s identifier="/b/2"/></bill>`),
		replace(unquery.View{}, "other.xml", `<bill><s identifier="/b/3"/></bill>`),
		replace(unquery.View{}, "bill.xml", `<bill><s identifier="/b/2"/></bill>`))
	checkInput(t, `["$identifier"]`, unquery.Nodes(&store, unquery.View{}, "/b"), `["/b/2","/b/3"]`)
}

// drawVersion returns a document that nests some of five nodes in any way, and
// their identifiers in order.
func drawVersion(t *rapid.T) (markup string, ids []string) {
	ids = rapid.SliceOfDistinct(rapid.SampledFrom([]string{"/a", "/b", "/c", "/d", "/e"}), rapid.ID).Draw(t, "ids")
	markup, open := `<n identifier="/">`, 1
	for _, id := range ids {
		closed := rapid.IntRange(0, open-1).Draw(t, "closed")
		markup += strings.Repeat("</n>", closed) + fmt.Sprintf("<n identifier=%q>", id)
		open += 1 - closed
	}
	return markup + strings.Repeat("</n>", open), append([]string{"/"}, slices.Sorted(slices.Values(ids))...)
}

func TestEachDateShowsItsVersionInWhateverOrderTheyCame(t *testing.T) {
	query := compileQuery(t, `["$identifier"]`)
	rapid.Check(t, func(t *rapid.T) {
		var store unquery.MemoryStore
		versions := map[int64][]string{}
		for _, date := range rapid.SliceOfN(rapid.Int64Range(1, 4), 1, 6).Draw(t, "dates") {
			var markup string
			markup, versions[date] = drawVersion(t)
			if err := store.ReplaceXML(t.Context(), viewAt("", date), "in", strings.NewReader(markup)); err != nil {
				t.Fatal(err)
			}
		}
		for date, want := range versions {
			var got []string
			if err := query.RunInto(t.Context(), &got, unquery.Nodes(&store, viewAt("", date), "/")); err != nil || !slices.Equal(got, want) {
				t.Fatalf("at %d: got %v, %v; want %v", date, got, err, want)
			}
		}
	})
}
