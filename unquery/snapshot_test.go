package unquery_test

import (
	"bytes"
	"context"
	"errors"
	"strings"
	"testing"
	"time"

	"github.com/triglot/triglot/internal/testkit"
	"github.com/triglot/triglot/unquery"
)

const (
	beforeSnapshot = `{"id":1,"k":"a","v":0.1,"big":9223372036854775807,"rest":[null,true,false,"é",18446744073709551616]}
{"id":2,"k":"b","v":1e16,"big":9223372036854775807}`
	afterSnapshot = `{"id":3,"k":"a","v":-1e16,"big":-9223372036854775807} {"id":4,"k":"b","v":2}`
)

func clockAt(seconds int64) unquery.Option {
	return unquery.WithClock(func() time.Time { return time.Unix(seconds, 0) })
}

// sessionOver returns a session that has taken some JSON.
func sessionOver(t *testing.T, query *unquery.Query, text string) *unquery.Session {
	t.Helper()
	session := query.Open()
	addText(t, session, text)
	return session
}

func addText(t *testing.T, session *unquery.Session, text string) {
	t.Helper()
	if err := session.Add(t.Context(), unquery.JSON("in", strings.NewReader(text))); err != nil {
		t.Fatal(err)
	}
}

func checkSession(t *testing.T, session *unquery.Session, want string) {
	t.Helper()
	if got, err := session.Result(t.Context()); err != nil || string(got) != want {
		t.Errorf("got %.300s, %v\nwant %.300s", got, err, want)
	}
}

func snapshotOf(t *testing.T, session *unquery.Session) []byte {
	t.Helper()
	snapshot, err := session.Snapshot()
	if err != nil {
		t.Fatal(err)
	}
	return snapshot
}

func TestTheReleasedSnapshotRestores(t *testing.T) {
	template, golden := string(testkit.ReadFile(t, "testdata/golden/snapshot.unq")), testkit.ReadFile(t, "testdata/golden/snapshot-1.bin")
	if got := snapshotOf(t, sessionOver(t, compileQuery(t, template, clockAt(1000)), beforeSnapshot)); !bytes.Equal(got, golden) {
		t.Error("snapshots are written differently, which needs a new version of the format")
	}
	session, err := compileQuery(t, template, clockAt(2000)).Restore(golden)
	if err != nil {
		t.Fatal(err)
	}
	addText(t, session, afterSnapshot)
	want, err := runQuery(t, template, beforeSnapshot+afterSnapshot, clockAt(1000))
	if err != nil {
		t.Fatal(err)
	}
	checkSession(t, session, want)
}

func TestBadSnapshotsAreRefused(t *testing.T) {
	query := compileQuery(t, `{"$(k)":["id"]}`)
	good := snapshotOf(t, sessionOver(t, query, beforeSnapshot))
	check := func(query *unquery.Query, snapshot []byte, want string) {
		t.Helper()
		if _, err := query.Restore(snapshot); !errors.Is(err, unquery.ErrBadSnapshot) || !strings.Contains(err.Error(), want) {
			t.Errorf("%q: got %v, want %s", snapshot, err, want)
		}
	}
	for i := range good {
		check(query, good[:i], "cut short")
		damaged := bytes.Clone(good)
		damaged[i] ^= 1
		check(query, damaged, "")
	}
	check(query, []byte(`{"a":1}`), "does not start as a snapshot")
	check(query, bytes.Replace(good, []byte("SNAP\x01"), []byte("SNAP\x02"), 1), "version 2")
	check(compileQuery(t, `{"$(k)":["v"]}`), good, "another template")
	check(compileQuery(t, `{"$(k)":["id"]}`, unquery.WithNulls()), good, "WithNulls")
	if _, err := compileQuery(t, "{ \"$( k )\": [\"id\"] } // spelt otherwise").Restore(good); err != nil {
		t.Error(err)
	}
}

func TestRestoringObeysTheLimits(t *testing.T) {
	const recursive = `{"#func f":{"x:x[]":"$f","n":"$count"},"#return":"$f"}`
	deep := strings.Repeat(`{"x":`, 50) + "1" + strings.Repeat("}", 50)
	for _, c := range []struct {
		template, input string
		limits          unquery.Limits
	}{
		{`["."]`, strings.Repeat("123456 ", 1000), unquery.Limits{MaxResultSize: 5000}},
		{`"."`, "[" + strings.Repeat("1,", 1000) + "1]", unquery.Limits{MaxResultSize: 5000}},
		{`"."`, deep, unquery.Limits{MaxDataDepth: 10, MaxCallDepth: 10}},
		{recursive, deep, unquery.Limits{MaxCallDepth: 10}},
	} {
		snapshot := snapshotOf(t, sessionOver(t, compileQuery(t, c.template), c.input))
		if _, err := compileQuery(t, c.template, unquery.WithLimits(c.limits)).Restore(snapshot); !errors.Is(err, unquery.ErrLimit) {
			t.Errorf("%s under %+v: got %v", c.template, c.limits, err)
		}
	}
}

func TestWhatCannotMergeIsNamed(t *testing.T) {
	for template, want := range map[string]string{
		`"$prev(0)+a"`:                                                "template:1:2: the sessions cannot be merged: $prev",
		`{"m":"$max($count)"}`:                                        "template:1:12: the sessions cannot be merged: the result of $count",
		`{"#func f(x)":["%x"],"r":"$f($sum(a))"}`:                     "the result of $sum",
		`{"#func f":["a"],"#func g(x)":["%x"],"r":"$g($f)"}`:          "the result of $f",
		`{"#func f":"$prev(0)+1","r":"$f+1"}`:                         "$prev",
		`{"#var n":0,"o":{"#returnif":"a","#assign n":1},"r":["%n"]}`: "#assign",
		`[{"r:a[]":"$prev(0)+."}]`:                                    "",
		`{"#func f":"$prev(0)+1","r":"$sum($f)"}`:                     "",
		`[{"#var n":0,"each:a[]":{"#assign n":"%n+1"},"r":"%n"}]`:     "",
	} {
		query := compileQuery(t, template)
		for _, err := range []error{query.Mergeable(), sessionOver(t, query, `{"a":1}`).Merge(t.Context(), sessionOver(t, query, `{"a":2}`))} {
			_, hasPlace := errors.AsType[*unquery.RunError](err)
			isNamed := errors.Is(err, unquery.ErrNotMergeable) && hasPlace && strings.Contains(err.Error(), want)
			if want == "" && err != nil || want != "" && !isNamed {
				t.Errorf("%s: got %v, want %q", template, err, want)
			}
		}
	}
}

func TestOnlyLikeSessionsMerge(t *testing.T) {
	const template = `["%v+$now"]`
	first := sessionOver(t, compileQuery(t, template, clockAt(1), unquery.WithVariable("v", 1)), "1")
	for want, query := range map[string]*unquery.Query{
		"templates": compileQuery(t, `["1"]`),
		"%v":        compileQuery(t, template, clockAt(1), unquery.WithVariable("v", 2)),
		"$now":      compileQuery(t, template, clockAt(2), unquery.WithVariable("v", 1)),
		"WithNulls": compileQuery(t, template, clockAt(1), unquery.WithVariable("v", 1), unquery.WithNulls()),
	} {
		if err := first.Merge(t.Context(), sessionOver(t, query, "1")); !errors.Is(err, unquery.ErrNotMergeable) || !strings.Contains(err.Error(), want) {
			t.Errorf("got %v, want %s", err, want)
		}
	}
	ctx, cancel := context.WithCancel(t.Context())
	cancel()
	if err := first.Merge(ctx, first); !errors.Is(err, context.Canceled) {
		t.Errorf("got %v", err)
	}
	checkSession(t, first, `[2]`)
	if err := first.Merge(t.Context(), first); err != nil {
		t.Error(err)
	}
	checkSession(t, first, `[2,2]`)
}

func TestMergingObeysTheLimitOnTheMergedSize(t *testing.T) {
	query := compileQuery(t, `{"$(.)":"$count"}`, unquery.WithLimits(unquery.Limits{MaxResultSize: 400}))
	first := sessionOver(t, query, "1 2 3")
	if err := first.Merge(t.Context(), sessionOver(t, query, "4 5 6")); !errors.Is(err, unquery.ErrLimit) {
		t.Errorf("got %v", err)
	}
	if err := first.Merge(t.Context(), sessionOver(t, query, "3 2 1")); err != nil {
		t.Error(err)
	}
	checkSession(t, first, `{"1":2,"2":2,"3":2}`)
}
