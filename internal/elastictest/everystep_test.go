package elastictest

import (
	"context"
	"errors"
	"fmt"
	"io/fs"
	"net/http"
	"slices"
	"testing"

	"github.com/triglot/triglot/avapchunk/elastic"
)

// atEveryStep runs try once for each request of a first run, and once for each
// of a later run. However try leaves the index, one more run must put it right.
func atEveryStep(t *testing.T, try func(f *fixture, number int, sync func(fault) error)) {
	t.Helper()
	named := elastic.WithFolderName("docs")
	for name, prepare := range map[string]func(*fixture){
		"first run": func(*fixture) {},
		"later run": func(f *fixture) { f.mustSync(before(), elastic.Report{Added: 5}, named) },
	} {
		counted := newFixture(t)
		prepare(counted)
		if _, err := counted.sync(after(), noFault, named); err != nil {
			t.Fatal(err)
		}
		for _, s := range counted.steps {
			t.Run(fmt.Sprintf("%s, step %d", name, s.number), func(t *testing.T) {
				f := newFixture(t)
				prepare(f)
				try(f, s.number, func(with fault) error {
					_, err := f.sync(after(), with, named)
					if err == nil {
						f.checkEquals(map[string]fs.FS{"docs": after()})
					} else if name == "later run" {
						f.checkGuideIsFound()
					}
					return err
				})
				f.ctx = t.Context()
				if _, err := f.sync(after(), noFault, named); err != nil {
					t.Fatal(err)
				}
				f.checkEquals(map[string]fs.FS{"docs": after()})
			})
		}
	}
}

// checkGuideIsFound checks that an edited section is there in its old form or
// its new.
func (f *fixture) checkGuideIsFound() {
	f.Helper()
	got := f.contents()
	if !slices.Contains(got, "guide.md: # Guide\nHello.") && !slices.Contains(got, "guide.md: # Manual\nHello,\nworld.") {
		f.Errorf("the index holds only %q", got)
	}
}

func temporaryFaults() map[string]fault {
	return map[string]fault{
		"429":                refuse(http.StatusTooManyRequests, "es_rejected_execution_exception"),
		"503":                refuse(http.StatusServiceUnavailable, "cluster_block_exception"),
		"502 from a proxy":   answer(http.StatusBadGateway, "<html>Bad Gateway</html>"),
		"504 after success":  afterSuccess(answer(http.StatusGatewayTimeout, "")),
		"dropped connection": dropConnection,
		"lost reply":         afterSuccess(dropConnection),
		"reply cut short":    cutReplyShort,
	}
}

func TestAPassingFaultAtEveryStep(t *testing.T) {
	for name, temporary := range temporaryFaults() {
		t.Run(name, func(t *testing.T) {
			atEveryStep(t, func(f *fixture, number int, sync func(fault) error) {
				err := sync(when(func(s step) bool { return s.number >= number && s.number < number+retries }, temporary))
				neverAnswered := number == 0 && (name == "dropped connection" || name == "lost reply")
				if (err != nil) != neverAnswered {
					f.Errorf("got %v", err)
				}
			})
		})
	}
}

func TestALastingFaultAtEveryStep(t *testing.T) {
	faults := temporaryFaults()
	faults["401"] = refuse(http.StatusUnauthorized, "security_exception")
	faults["400"] = refuse(http.StatusBadRequest, "illegal_argument_exception")
	faults["404"] = refuse(http.StatusNotFound, "index_not_found_exception")
	faults["413"] = answer(http.StatusRequestEntityTooLarge, "")
	faults["a login page"] = answer(http.StatusOK, "<html>Sign in</html>")
	faults["an empty object"] = answer(http.StatusOK, "{}")
	for name, lasting := range faults {
		t.Run(name, func(t *testing.T) {
			atEveryStep(t, func(f *fixture, number int, sync func(fault) error) {
				if sync(when(func(s step) bool { return s.number >= number }, lasting)) == nil {
					f.Error("got no error")
				}
			})
		})
	}
}

func TestCancellingAtEveryStep(t *testing.T) {
	for name, timing := range map[string]func(fault) fault{"before": func(f fault) fault { return f }, "after": afterSuccess} {
		t.Run(name, func(t *testing.T) {
			atEveryStep(t, func(f *fixture, number int, sync func(fault) error) {
				ctx, cancel := context.WithCancel(f.ctx)
				defer cancel()
				f.ctx = ctx
				err := sync(when(func(s step) bool { return s.number == number }, timing(func(s step) (*http.Response, error) {
					cancel()
					return dropConnection(s)
				})))
				if !errors.Is(err, context.Canceled) || len(f.steps) != number+1 {
					f.Errorf("got %v after %d requests", err, len(f.steps))
				}
			})
		})
	}
}

func TestAStoppedRunIsUndoneByTheNext(t *testing.T) {
	f := newFixture(t)
	f.mustSync(before(), elastic.Report{Added: 5})
	// The run stops before its last refresh, so searches cannot see its writes.
	_, err := f.sync(after(), when(func(s step) bool { return s.endpoint == "_refresh" && s.number > 1 }, dropConnection))
	checkError(t, err, "_refresh")
	f.mustSync(before(), elastic.Report{Added: 2, Updated: 2, Unchanged: 1, Deleted: 3})
	f.checkEqualsFolder(before())
}

func TestSyncDoesNotTrustAPartialSearch(t *testing.T) {
	for want, spoil := range map[string]func(reply object){
		"timed out":     func(reply object) { reply["timed_out"] = true },
		"shards failed": func(reply object) { reply["_shards"].(object)["failed"] = 1 },
	} {
		f := newFixture(t)
		f.mustSync(before(), elastic.Report{Added: 5})
		partial := alterJSON(func(reply object) {
			spoil(reply)
			reply["hits"].(object)["hits"] = []object{}
		})
		_, err := f.sync(before(), when(func(s step) bool { return s.endpoint == "_search" }, partial))
		checkError(t, err, want)
		if report, err := f.sync(before(), when(func(s step) bool { return s.number == 2 }, partial)); err != nil || report.Unchanged != 5 {
			t.Errorf("after one search that %s: %+v, %v", want, report, err)
		}
	}
}
