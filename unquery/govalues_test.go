package unquery_test

import (
	"encoding/json"
	"errors"
	"testing"

	"github.com/google/go-cmp/cmp"

	"github.com/triglot/triglot/unquery"
)

func TestAWholeFloatDecodesIntoAnInteger(t *testing.T) {
	type result struct {
		Mean  int
		Sizes []uint64
		ByKey map[string]int8
		Text  string
		Part  float64
		ID    int64
	}
	query := compileQuery(t, `{"Mean":"$avg(.)","Sizes":[".*1.0",1e19],"ByKey":{"$(.)":-2.0},"Text":"'3.0'","Part":0.5,"ID":9007199254740993}`)
	var got result
	succeed(t, query.RunInto(t.Context(), &got, unquery.Values("in", 2, 4)))
	want := result{3, []uint64{2, 1e19, 4, 1e19}, map[string]int8{"2": -2, "4": -2}, "3.0", 0.5, 9007199254740993}
	if diff := cmp.Diff(want, got); diff != "" {
		t.Error(diff)
	}
}

func TestAFloatThatNoIntegerHoldsIsRefused(t *testing.T) {
	for _, template := range []string{`[1.0, 2.5]`, `[1e19]`, `[1e300]`} {
		var got []int
		err := compileQuery(t, template).RunInto(t.Context(), &got, unquery.Values("in", 1))
		if _, ok := errors.AsType[*json.UnmarshalTypeError](err); !ok {
			t.Errorf("%s gave %v, %v", template, got, err)
		}
	}
}
