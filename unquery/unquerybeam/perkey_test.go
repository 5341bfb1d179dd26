package unquerybeam

import (
	"fmt"
	"strconv"
	"strings"
	"testing"
	"time"

	"github.com/apache/beam/sdks/v2/go/pkg/beam"
	"github.com/apache/beam/sdks/v2/go/pkg/beam/core/graph/mtime"
	"github.com/apache/beam/sdks/v2/go/pkg/beam/core/graph/window"
)

// splitEvent takes "seconds key value" apart.
func splitEvent(event string) (_ beam.EventTime, key, value string) {
	fields := strings.SplitN(event, " ", 3)
	seconds, _ := strconv.Atoi(fields[0])
	return mtime.FromTime(time.Unix(int64(seconds), 0)), fields[1], fields[2]
}

type visit struct {
	Page string `json:"page"`
}

func keyedVisit(page string) (int, visit) { return len(page), visit{page} }

func joinKey(key beam.X, result string) string { return fmt.Sprint(key, " ", result) }

func TestRunPerKey(t *testing.T) {
	pipeline, s := beam.NewPipelineWithRoot()
	perKey := func(template string, keyed beam.PCollection) func() []string {
		results, err := RunPerKey(s, Query{Template: []byte(template), Variables: map[string]any{"gap": "-"}}, keyed)
		check(t, err)
		return collect(t, s, beam.ParDo(s, joinKey, results))
	}
	timed := beam.ParDo(s, splitEvent, beam.Create(s,
		`300 ann "a"`, `2 ann "c"`, `2 ann "b"`, `-5 ann "z"`, `1 bob "x" "y"`))
	inOrder := perKey(`{"$($filename)":["."]}`, timed)
	unmergeable := perKey(`"$prev('')+%gap+."`, timed)
	windowed := perKey(`"$count"`, beam.WindowInto(s, window.NewSessions(time.Minute), timed))
	structs := perKey(`["page"]`, beam.ParDo(s, keyedVisit, beam.Create(s, "/b", "/", "/a")))
	check(t, execute(t, pipeline))

	wantElements(t, inOrder(), `ann {"ann":["z","b","c","a"]}`, `bob {"bob":["x","y"]}`)
	wantElements(t, unmergeable(), `ann "-z-b-c-a"`, `bob "-x-y"`)
	wantElements(t, windowed(), `ann 1`, `ann 3`, `bob 2`)
	wantElements(t, structs(), `1 ["/"]`, `2 ["/a","/b"]`)
}

func TestRunPerKeyNamesABadValue(t *testing.T) {
	pipeline, s := beam.NewPipelineWithRoot()
	_, err := RunPerKey(s, Query{Template: []byte(`"$count"`)}, beam.ParDo(s, splitEvent, beam.Create(s, `1 ann [1,`, `2 ann 2]`)))
	check(t, err)
	const want = `key "ann", value "[1,"`
	if err := execute(t, pipeline); err == nil || !strings.Contains(err.Error(), want) {
		t.Errorf("got the error %v, want one with %s", err, want)
	}
}

func TestRunPerKeyRefuses(t *testing.T) {
	s := beam.NewPipeline().Root()
	unkeyed := beam.Create(s, `1 ann 1`)
	for name, test := range map[string]struct {
		template string
		col      beam.PCollection
	}{
		"no collection":  {`"$count"`, beam.PCollection{}},
		"no keys":        {`"$count"`, unkeyed},
		"a bad template": {`"1+"`, beam.ParDo(s, splitEvent, unkeyed)},
	} {
		if _, err := RunPerKey(s, Query{Template: []byte(test.template)}, test.col); err == nil {
			t.Errorf("%s is accepted", name)
		}
	}
}
