package plurnk_test

import (
	"bytes"
	"encoding/json"
	"reflect"
	"testing"

	"github.com/triglot/triglot/internal/testkit"
	"github.com/triglot/triglot/plurnk"
)

// The golden file is what programs have stored. It may grow, but never change.
func TestWireFormIsPinned(t *testing.T) {
	golden := testkit.ReadFile(t, "testdata/golden/turn.json")
	var stored plurnk.Result
	if err := json.Unmarshal(golden, &stored); err != nil {
		t.Fatal(err)
	}
	var want bytes.Buffer
	if err := json.Compact(&want, golden); err != nil {
		t.Fatal(err)
	}
	parsed := plurnk.Parse(string(testkit.ReadFile(t, "testdata/golden/turn.plurnk")))
	requireEqual(t, "parsed", want.String(), string(marshal(t, parsed)))
	requireEqual(t, "read back", want.String(), string(marshal(t, stored)))
}

func TestPartsMarshalAsTheyDoInAResult(t *testing.T) {
	requireEqual(t, "zero Result", `{"items":[]}`, string(marshal(t, plurnk.Result{})))
	for _, item := range plurnk.Parse(string(testkit.ReadFile(t, "testdata/golden/turn.plurnk"))).Items {
		if item.Statement != nil {
			want := `{"kind":"statement","statement":` + string(marshal(t, item.Statement)) + `}`
			requireEqual(t, "statement", want, string(marshal(t, item)))

			blank := reflect.New(reflect.TypeOf(item.Statement).Elem()).Interface().(plurnk.Statement)
			if err := json.Unmarshal(marshal(t, item.Statement), blank); err != nil {
				t.Fatal(err)
			}
			requireEqual(t, want, item.Statement, blank)
		}
	}
}

func TestUnmarshalRefuses(t *testing.T) {
	if json.Unmarshal([]byte(`{"op":"EXEC"}`), new(plurnk.Edit)) == nil {
		t.Error("an EXEC was read as an EDIT")
	}
	for _, item := range []string{
		`null`,
		`{"kind":"comment"}`,
		`{"kind":"text"}`,
		`{"kind":"error","error":null}`,
		`{"kind":"statement","statement":null}`,
		`{"kind":"statement","statement":{"op":"DROP"}}`,
		`{"kind":"statement","statement":{"op":"SEND","signal":["a"]}}`,
		`{"kind":"statement","statement":{"op":"EDIT","body":{"raw":"x"}}}`,
		`{"kind":"statement","statement":{"op":"READ","path":"p"}}`,
		`{"kind":"statement","statement":{"op":"READ","body":{"dialect":"glob"}}}`,
	} {
		var result plurnk.Result
		if err := json.Unmarshal([]byte(`{"items":[`+item+`]}`), &result); err == nil {
			t.Errorf("%s was read as %+v", item, result)
		}
	}
}
