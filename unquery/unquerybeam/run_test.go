package unquerybeam

import (
	"errors"
	"fmt"
	"math/rand/v2"
	"strconv"
	"strings"
	"testing"
	"time"

	"github.com/apache/beam/sdks/v2/go/pkg/beam"
	"github.com/apache/beam/sdks/v2/go/pkg/beam/io/filesystem/memfs"

	"github.com/triglot/triglot/unquery"
	"github.com/triglot/triglot/unquery/syntax"
)

// events returns JSON Lines with the ids from first up to end.
func events(first, end int) string {
	random := rand.New(rand.NewPCG(uint64(first), 1))
	var text strings.Builder
	for id := first; id < end; id++ {
		fmt.Fprintf(&text, `{"id":%d,"page":"p%d","ms":%g}`+"\n", id, random.IntN(7), random.ExpFloat64()*100)
	}
	return text.String()
}

func TestRunEqualsAPlainRun(t *testing.T) {
	pattern := writeFiles(t, map[string]string{
		"a.jsonl":         events(0, 400),
		"b-empty.jsonl":   "",
		"c-windows.jsonl": byteOrderMark + strings.ReplaceAll(events(400, 450), "\n", "\r\n\r\n"),
		"d.jsonl.gz":      gzipped(t, events(450, 550)),
		"e-utf16.jsonl":   "\xFF\xFE" + inUTF16(events(550, 570)),
		"f-pretty.json":   strings.ReplaceAll(events(570, 600), ",", ",\n  "),
		"g-long.jsonl":    `{"id":600,"page":"` + strings.Repeat("long", 500) + `"}` + "\n" + `{"id":601}`,
		"h-small.jsonl":   events(602, 603),
		"i-small.jsonl":   events(603, 604),
	})
	for name, template := range map[string]string{
		"order":    `{"first":"id","all":["id"],"$(page)":{"n":"$count","sum":"$sum(ms)","mean":"$avg(ms)"}}`,
		"filename": `{"$($filename)":{"#return":["ms@descending"],"#then:[]?$index<3":["."]}}`,
	} {
		t.Run(name, func(t *testing.T) {
			// There are over 64 parts, which take three rounds.
			got, err := runOnPrism(t, Query{Template: []byte(template)}, Files{Pattern: pattern, RangeSize: 256})
			check(t, err)
			wantElements(t, got, runPlainly(t, template, pattern))
		})
	}
}

func TestPartsThatDoNotMergeAreReadAgain(t *testing.T) {
	for name, template := range map[string]string{
		"returnif":       `{"#returnif":["id?id<5|id>150"],"#return":["page"]}`,
		"colliding keys": `{"r":"page?id>100","r":["id"]}`,
	} {
		t.Run(name, func(t *testing.T) {
			query := compile(t, template)
			earlier, later := query.Open(), query.Open()
			check(t, earlier.Add(t.Context(), unquery.JSON("earlier", strings.NewReader(events(0, 100)))))
			check(t, later.Add(t.Context(), unquery.JSON("later", strings.NewReader(events(101, 105)))))
			if err := earlier.Merge(t.Context(), later); !errors.Is(err, unquery.ErrNotMergeable) {
				t.Fatalf("the test needs a merge that fails, and got %v", err)
			}

			pattern := writeFiles(t, map[string]string{"a": events(0, 120), "b": events(120, 200)})
			got, err := runOnPrism(t, Query{Template: []byte(template)}, Files{Pattern: pattern, RangeSize: 256})
			check(t, err)
			wantElements(t, got, runPlainly(t, template, pattern))
		})
	}
}

func twice(element []byte, emit func([]byte)) {
	emit(element)
	emit(element)
}

func TestAPartThatIsReadTwiceCountsOnce(t *testing.T) {
	files := Files{Pattern: writeFiles(t, map[string]string{"a": events(0, 100)}), RangeSize: 256}
	encodedJob, err := prepareRun(Query{Template: []byte(`["id"]`)}, files)
	check(t, err)
	pipeline, s := beam.NewPipelineWithRoot()
	parts := beam.Seq(s, beam.Impulse(s), &planFn{Job: encodedJob}, twice, &readFn{Job: encodedJob})
	got := collect(t, s, mergeInRounds(s, encodedJob, parts))
	check(t, execute(t, pipeline))
	wantElements(t, got(), runPlainly(t, `["id"]`, files.Pattern))
}

func TestOptionsReachTheWorkers(t *testing.T) {
	memfs.Write("memfs://options/a.jsonl", []byte(events(0, 40))) // this file system cannot seek
	got, err := runOnPrism(t, Query{
		Template:  []byte(`{"now":"$now","n":"$count?id>=%from","float":"%float","list":"%list","none":"nothing","file":"$filename"}`),
		Variables: map[string]any{"from": 10, "float": 2.0, "list": []string{"a"}},
		Nulls:     true,
		Now:       time.Unix(1700000000, 0),
	}, Files{Pattern: "memfs://options/*", RangeSize: 100})
	check(t, err)
	wantElements(t, got, `{"now":1700000000,"float":2.0,"list":["a"],"none":null,"file":"memfs://options/a.jsonl","n":30}`)
}

func TestNowIsFixedWhenThePipelineIsBuilt(t *testing.T) {
	before := time.Now().Unix()
	j, err := newJob(Query{Template: []byte(`"$now"`)}, Files{})
	check(t, err)
	if j.Now < before || j.Now > time.Now().Unix() {
		t.Errorf("$now is %d, and the job was made at %d", j.Now, before)
	}
}

func TestCSV(t *testing.T) {
	for name, test := range map[string]struct {
		csv         CSV
		first, last string
		want        string
	}{
		"defaults": {
			first: "a,b\n1,\"two\nlines\"\n", last: gzipped(t, "b;a\nx;2\n"),
			want: `[{"a":1,"b":"two\nlines"},{"b":"x","a":2}]`,
		},
		"options": {
			csv: CSV{
				Separator: ':', NoHeader: true, FirstLine: 2, DecimalMark: ',', CodePage: "windows-1251",
				TextColumns: []string{"0"}, NumberColumns: []string{"1"}, Nulls: []string{"NA"},
			},
			first: "a:b:c\n1:1.234:\xC6\n", last: "d:e:f\n2:15%:NA\n",
			want: `[{"0":"1","1":1234,"2":"Ж"},{"0":"2","1":15,"2":null}]`,
		},
	} {
		t.Run(name, func(t *testing.T) {
			pattern := writeFiles(t, map[string]string{"1.csv": test.first, "2.csv": test.last})
			query := Query{Template: []byte(`{"#return:[]":["."]}`), Nulls: true}
			got, err := runOnPrism(t, query, Files{Pattern: pattern, CSV: &test.csv, RangeSize: 4})
			check(t, err)
			wantElements(t, got, test.want)
		})
	}
}

func TestOnlyEmptyFiles(t *testing.T) {
	const template = `{"n":"$count","all":["id"]}`
	pattern := writeFiles(t, map[string]string{"a": "", "b": "\n"})
	got, err := runOnPrism(t, Query{Template: []byte(template)}, Files{Pattern: pattern})
	check(t, err)
	wantElements(t, got, runPlainly(t, template, pattern))
}

func TestPipelineFails(t *testing.T) {
	good := events(0, 2000) // longer than the sample that tells JSON Lines
	for name, test := range map[string]struct {
		files  map[string]string
		limits unquery.Limits
		want   string
	}{
		"no files": {want: "no file matches"},
		"bad line": {files: map[string]string{"a.jsonl": good + "?\n" + good}, want: "a.jsonl: at byte offset " + strconv.Itoa(len(good)) + ":"},
		"limit":    {files: map[string]string{"a.jsonl": "[[[1]]]"}, limits: unquery.Limits{MaxDataDepth: 2}, want: "MaxDataDepth"},
	} {
		t.Run(name, func(t *testing.T) {
			query := Query{Template: []byte(`"$count"`), Limits: test.limits}
			got, err := runOnPrism(t, query, Files{Pattern: writeFiles(t, test.files), RangeSize: 30000})
			if err == nil || !strings.Contains(err.Error(), test.want) {
				t.Errorf("got the error %v, want one with %q", err, test.want)
			}
			wantElements(t, got)
		})
	}
}

func TestADocumentOfSeveralLinesAmongJSONLines(t *testing.T) {
	pattern := writeFiles(t, map[string]string{"a": events(0, 2000) + "[\n" + strings.Repeat("{}\n,\n", 10000) + "{}\n]\n"})
	query := Query{Template: []byte(`"$count"`)}
	if _, err := runOnPrism(t, query, Files{Pattern: pattern, RangeSize: 30000}); err == nil || !strings.Contains(err.Error(), "Files.Whole") {
		t.Errorf("got the error %v, want one that names Files.Whole", err)
	}
	got, err := runOnPrism(t, query, Files{Pattern: pattern, RangeSize: 30000, Whole: true})
	check(t, err)
	wantElements(t, got, "2001")
}

func TestRunRefuses(t *testing.T) {
	count, local := Query{Template: []byte(`"$count"`)}, Files{Pattern: "*.jsonl"}
	s := beam.NewPipeline().Root()
	if _, err := Run(s, Query{Template: []byte(`"$prev(0)+1"`)}, local); !errors.Is(err, unquery.ErrNotMergeable) {
		t.Errorf("$prev: got %v, want ErrNotMergeable", err)
	}
	if _, err := Run(s, Query{Template: []byte(`"1+"`)}, local); !errors.As(err, new(*syntax.Error)) {
		t.Errorf("a bad template: got %v, want a syntax error", err)
	}
	if _, err := Run(beam.Scope{}, count, local); err == nil {
		t.Error("the zero Scope is accepted")
	}
	for want, test := range map[string]struct {
		query Query
		files Files
	}{
		"variable v":     {Query{Template: count.Template, Variables: map[string]any{"v": func() {}}}, local},
		"empty":          {count, Files{}},
		"not registered": {count, Files{Pattern: "nosuch://a"}},
		"negative":       {count, Files{Pattern: "*", RangeSize: -1}},
		"decimal mark":   {count, Files{Pattern: "*", CSV: &CSV{DecimalMark: '!'}}},
		"klingon":        {count, Files{Pattern: "*", CSV: &CSV{CodePage: "klingon"}}},
	} {
		if _, err := Run(s, test.query, test.files); err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("got the error %v, want one with %q", err, want)
		}
	}
}
