package unquery_test

import (
	"fmt"
	"strings"
	"testing"

	"pgregory.net/rapid"

	"github.com/triglot/triglot/unquery"
	"github.com/triglot/triglot/unquery/internal/gen"
)

// The budget of steps is far too small to build the call's result on each visit.
func TestCallMixedWithContextIsBuiltOnce(t *testing.T) {
	var input strings.Builder
	for id := 1; id <= 5000; id++ {
		fmt.Fprintf(&input, `{"id":%d,"name":"n"}`, id)
	}
	for value, want := range map[string]string{
		"name+$size($ids)":           `"n5000"`,
		"$size($ids)*100/$count":     `100`,
		"$ids[0]-id":                 `0`,
		"$length($join($ids,name))":  `23892`,
		"$if(id>1,%k*$size($ids),0)": `9998`,
	} {
		template := `{"#func ids":["id@descending"],"#var k":2,"#return":"` + value + `"}`
		checkResult(t, template, input.String(), want, unquery.WithLimits(unquery.Limits{MaxSteps: 500}))
	}
}

// A guard with $prev makes a value evaluate in full on every visit.
func TestPostponedCallsAgreeWithEagerOnes(t *testing.T) {
	operand := rapid.SampledFrom([]string{"a", "b", "$count", "$size($f)", "$join($f,c)", "$length($join($f))", "2", "'x'", "$upper(b+$size($f))"})
	operator := rapid.SampledFrom([]string{"+", "+", "-", "*"})
	rapid.Check(t, func(t *rapid.T) {
		value := operand.Draw(t, "operand")
		for range 3 {
			value += operator.Draw(t, "operator") + operand.Draw(t, "operand")
		}
		input := strings.Join(rapid.SliceOfN(gen.Document(), 2, 12).Draw(t, "documents"), "\n")
		input = strings.ReplaceAll(input, "1e308", "9") // an overflow is not foreseen
		run := func(guard string) string {
			return runOver(t, `{"#func f":["$path+a@ascending"],"r":"`+value+guard+`"}`, input)
		}
		if got, want := run(""), run("?$prev(0)!"); got != want {
			t.Fatalf("%s over %s: got %s, want %s", value, input, got, want)
		}
	})
}

func TestAPickBuildsOneMemberOfACall(t *testing.T) {
	var input strings.Builder
	for id := 1; id <= 5000; id++ {
		fmt.Fprintf(&input, `{"id":"k%d","total":%d}`, id, id)
	}
	for value, want := range map[string]string{
		"$totals.$(id).sum":          `5000`,
		"$totals.$(id+'.sum')":       `5000`,
		"$max($returned.$(id).sum)":  `5000`,
		"$sum($totals.k2.sum)":       `9998`,
		"$int($totals.k2.sum+total)": `5002`,
		"$totals.$(missing)":         `null`,
	} {
		template := `{"#func totals":{"$(id)":{"sum":"$sum(total)"}},"#func returned":{"#return":"$totals"},"#return":"` + value + `"}`
		checkResult(t, template, input.String(), want, unquery.WithLimits(unquery.Limits{MaxSteps: 500}))
	}
}

// A path that starts with / makes a pick build the whole result.
func TestPicksAgreeWithWholeResults(t *testing.T) {
	body := rapid.SampledFrom([]string{
		`{"$(a)":"$count"}`, `{"a":["b"],"b":{"a":"c"}}`, `{"a":"$count?$count>2","b":"b"}`, `{"a":"a","#exists":"$count?$count>2"}`,
		`{"#returnif":{"a":"b"},"a":"c"}`, `{"#return":"."}`, `{"#return:[]":{"a":"."}}`, `[{"a":"a"}]`, `"a"`,
	})
	path := rapid.SampledFrom([]string{"'a'", "'b.a'", "'a[0]'", "'[0].a'", "'[].a'", "'.'", "''", "$string(a)+''"})
	rapid.Check(t, func(t *rapid.T) {
		body, path := body.Draw(t, "body"), path.Draw(t, "path")
		input := strings.Join(rapid.SliceOfN(gen.Document(), 1, 8).Draw(t, "documents"), "\n")
		run := func(value string) string { return runOver(t, `{"#func f":`+body+`,"r":"`+value+`"}`, input) }
		for picked, whole := range map[string]string{"$f.$(" + path + ")": "$f.$('/'+" + path + ")", "$max($f.a)": "$max($f.$('/a'))"} {
			if got, want := run(picked), run(whole); got != want {
				t.Fatalf("%s of %s over %s: got %s, want %s", picked, body, input, got, want)
			}
		}
	})
}

func runOver(t *rapid.T, template, input string) string {
	result, err := compileForSchema(t, template, false).Run(t.Context(), unquery.JSON("in", strings.NewReader(input)))
	if err != nil {
		t.Fatal(err)
	}
	return string(result)
}
