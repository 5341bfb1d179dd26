package syntax_test

import (
	"fmt"
	"os"
	"path/filepath"
	"strings"
	"testing"

	"github.com/google/go-cmp/cmp"

	"github.com/triglot/triglot/internal/testkit"
	"github.com/triglot/triglot/unquery/syntax"
)

func TestWalkVisitsEachNodeOnceAtItsPlace(t *testing.T) {
	var got []string
	syntax.Walk(mustParse(t, `{"k:a[]?!x!||->/%v": ["b.c+1?d! >2@ascending"]}`), func(node syntax.Node) bool {
		kind := strings.TrimPrefix(fmt.Sprintf("%T", node), "*syntax.")
		got = append(got, fmt.Sprint(kind, " ", node.Position().Column))
		return true
	})
	want := []string{
		"Object 1", "Member 2", "NameKey 3", "Union 12", "Elements 5", "Field 5", "Where 8", "Not 9", "Test 11", "Field 10",
		"Nodes 14", "Step 17", "Var 17", "Array 22", "Value 23",
		"Compare 33", "Binary 27", "Field 26", "Field 24", "Int 28", "Int 34", "Test 31", "Field 30", "Sort 35",
	}
	if diff := cmp.Diff(want, got); diff != "" {
		t.Error(diff)
	}
}

func TestWalkSkipsTheChildrenOfARefusedNode(t *testing.T) {
	visits := 0
	syntax.Walk(mustParse(t, `[["a"],["b"]]`), func(syntax.Node) bool {
		visits++
		return visits == 1
	})
	if visits != 3 {
		t.Errorf("%d visits, want 3", visits)
	}
}

func TestAlternativesStartAtTheNearestColon(t *testing.T) {
	enter := func(name string) syntax.Modifier { return &syntax.Enter{Path: &syntax.Field{Name: name}} }
	want := &syntax.Member{
		Key: &syntax.NameKey{Name: "k"},
		Modifiers: []syntax.Modifier{enter("p"), &syntax.Union{Alternatives: [][]syntax.Modifier{
			{enter("a"), &syntax.Members{}},
			{enter("b"), enter("c")},
		}}},
		Value: &syntax.Value{Expr: &syntax.Null{}},
	}
	if diff := diffTrees(want, mustParse(t, `{"k:p:a{}||b:c": null}`).(*syntax.Object).Members[0]); diff != "" {
		t.Error(diff)
	}
}

func TestADateHoldsItsSeconds(t *testing.T) {
	want := &syntax.Value{Expr: &syntax.Date{Text: "1970-01-02", Seconds: 86400}}
	if diff := diffTrees(want, mustParse(t, `"$D'1970-01-02'"`)); diff != "" {
		t.Error(diff)
	}
}

func TestCorpusRoundTrips(t *testing.T) {
	root := testkit.Corpus(t, "unquery")
	paths, _ := filepath.Glob(filepath.Join(root, "*", "*.unq"))
	if len(paths) == 0 {
		t.Fatal("no queries in", root)
	}
	for _, path := range paths {
		folder := filepath.Base(filepath.Dir(path))
		if folder == "expected" {
			continue
		}
		tree, err := syntax.Parse(testkit.ReadFile(t, path))
		_, statErr := os.Stat(filepath.Join(root, "expected", folder+"_"+filepath.Base(path)+".errors"))
		if faulty := statErr == nil; faulty != (err != nil) {
			t.Errorf("%s: got error %v", path, err)
		} else if !faulty {
			checkRoundTrip(t, tree)
		}
	}
}

func TestAFunctionOfOnesOwnHidesAnAddedOne(t *testing.T) {
	for _, c := range []struct {
		template string
		opts     []syntax.Option
		want     string
	}{
		{`{"r":"$round(a)"}`, nil, "built in"},
		{`{"#func round(x)":1,"r":"$round(a)"}`, nil, "#func"},
		{`{"r":"$round(a,b,c)","s":{"#func round(x,y,z)":1}}`, nil, "#func"},
		{`{"r->$xpath_all(a+b)":1,"#func xpath_all(x)":1}`, nil, "#func"},
		{`{"r":"$abs","#func abs":1}`, nil, "#func"},
		{`{"r":"$get(a)"}`, []syntax.Option{syntax.WithFunc("get", 1)}, "Go"},
		{`{"r":"$get(a)","#func get(x)":1}`, []syntax.Option{syntax.WithFunc("get", 1)}, "Go"},
	} {
		tree, got := mustParse(t, c.template, c.opts...), ""
		syntax.Walk(tree, func(node syntax.Node) bool {
			switch n := node.(type) {
			case *syntax.Builtin:
				got += "built in"
			case *syntax.Call:
				got += map[bool]string{false: "#func", true: "Go"}[n.External]
			}
			return true
		})
		if got != c.want {
			t.Errorf("%s calls %q, want %q", c.template, got, c.want)
		}
		checkRoundTrip(t, tree, c.opts...)
	}
}
