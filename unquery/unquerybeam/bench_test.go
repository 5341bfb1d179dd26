package unquerybeam

import (
	"bufio"
	"bytes"
	"fmt"
	"io"
	"os"
	"path/filepath"
	"testing"
	"time"

	"github.com/triglot/triglot/unquery"
)

const groupedTemplate = `{"$(user)": {"n": "$count", "bytes": "$sum(bytes)", "mean_ms": "$avg(ms)"}}`

// writeRequests writes lines of about 128 bytes, whose users take turns.
func writeRequests(w io.Writer, lines, users int) {
	for i := range lines {
		fmt.Fprintf(w, `{"time":%d,"user":"user%07d","method":"GET","path":"/catalog/items/%06d","status":200,"bytes":%d,"ms":%d.%d}`+"\n",
			1700000000+i, i%users, i*7%1000000, 1000+i*13%9000, i*31%900, i%10)
	}
}

// BenchmarkPrism times a whole pipeline over one file, with the default range size,
// and a plain run over the same file. x-run is the first time over the second.
func BenchmarkPrism(b *testing.B) {
	for _, size := range []struct{ lines, groups int }{{1000, 1000}, {8 << 20, 1000}, {8 << 20, 100000}} {
		b.Run(fmt.Sprintf("lines=%d/groups=%d", size.lines, size.groups), func(b *testing.B) {
			path := filepath.Join(b.TempDir(), "requests.jsonl")
			file, err := os.Create(path)
			check(b, err)
			w := bufio.NewWriter(file)
			writeRequests(w, size.lines, size.groups)
			check(b, w.Flush())
			info, err := file.Stat()
			check(b, err)
			check(b, file.Close())

			b.SetBytes(info.Size())
			var plain time.Duration
			for b.Loop() {
				got, err := runOnPrism(b, Query{Template: []byte(groupedTemplate)}, Files{Pattern: path})
				check(b, err)
				b.StopTimer()
				start := time.Now()
				want := runPlainly(b, groupedTemplate, path)
				plain += time.Since(start)
				wantElements(b, got, want)
				b.StartTimer()
			}
			b.ReportMetric(float64(b.Elapsed())/float64(plain), "x-run")
		})
	}
}

// BenchmarkGroups times what a round does with a part: restore it, merge it into
// a session that has the same groups, and take a snapshot.
func BenchmarkGroups(b *testing.B) {
	for _, groups := range []int{100, 10000, 100000, 500000} {
		b.Run(fmt.Sprint(groups), func(b *testing.B) {
			var text bytes.Buffer
			writeRequests(&text, 2*groups, groups)
			query := compile(b, groupedTemplate)
			session := query.Open()
			check(b, session.Add(b.Context(), unquery.JSON("requests", &text)))
			snapshot, err := session.Snapshot()
			check(b, err)

			var restoring, merging, writing time.Duration
			for b.Loop() {
				start := time.Now()
				later, err := query.Restore(snapshot)
				check(b, err)
				restored := time.Now()
				check(b, session.Merge(b.Context(), later))
				merged := time.Now()
				_, err = session.Snapshot()
				check(b, err)
				restoring, merging, writing = restoring+restored.Sub(start), merging+merged.Sub(restored), writing+time.Since(merged)
			}
			b.ReportMetric(float64(len(snapshot)), "snapshot-bytes")
			for unit, total := range map[string]time.Duration{"restore-ms": restoring, "merge-ms": merging, "snapshot-ms": writing} {
				b.ReportMetric(total.Seconds()*1000/float64(b.N), unit)
			}
		})
	}
}
