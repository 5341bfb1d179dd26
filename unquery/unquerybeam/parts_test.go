package unquerybeam

import (
	"fmt"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"testing"

	"github.com/apache/beam/sdks/v2/go/pkg/beam/io/filesystem/memfs"
)

// placesOf stores text on a file system that can seek and on one that cannot.
func placesOf(t *testing.T, text string) []string {
	inMemory := "memfs://" + t.Name()
	memfs.Write(inMemory, []byte(text))
	return []string{filepath.Join(filepath.Dir(writeFiles(t, map[string]string{"a": text})), "a"), inMemory}
}

// readInRanges reads a file of the given size in ranges of step bytes, and lists its documents.
func readInRanges(t *testing.T, name string, size, step int) (string, error) {
	var spans []span
	for start := 0; start < size; start += step {
		spans = append(spans, span{name, int64(start), int64(start + step)})
	}
	spans[len(spans)-1].End = endOfFile
	w := worker{files: Files{Pattern: name}, query: compile(t, `["."]`)}
	session := w.query.Open()
	if err := w.read(t.Context(), session, spans); err != nil {
		return "", err
	}
	result, err := session.Result(t.Context())
	return string(result), err
}

func TestRangesOfEverySizeReadEachLineOnce(t *testing.T) {
	const want = `[1,"é",{"long":[1,2,3,4,5,6]},22,3]`
	lines := []string{`1`, `"é"`, `{"long":[1,2,3,4,5,6]}`, `22`, `3`}
	for name, text := range map[string]string{
		"LF":               strings.Join(lines, "\n") + "\n",
		"no final newline": strings.Join(lines, "\n"),
		"CRLF":             strings.Join(lines, "\r\n") + "\r\n",
		"CR":               strings.Join(lines, "\r"),
		"blank lines":      "\n\n" + strings.Join(lines, "\n \n\n") + "\n\n",
		"byte-order mark":  byteOrderMark + strings.Join(lines, "\n"),
	} {
		t.Run(name, func(t *testing.T) {
			for _, file := range placesOf(t, text) {
				for step := 1; step <= len(text); step++ {
					if got, err := readInRanges(t, file, len(text), step); got != want || err != nil {
						t.Fatalf("%s in ranges of %d: got %s, %v", file, step, got, err)
					}
				}
			}
		})
	}
}

func TestAFaultHasItsOffsetWhereverTheFileIsCut(t *testing.T) {
	for name, test := range map[string]struct{ before, rest string }{
		"first line":         {byteOrderMark + `["é",`, "?]\n2\n"},
		"later line":         {byteOrderMark + "1\r\n\r\n2\r3\n[\"é😀\", ", "?]\r\n4\r\n"},
		"start of a line":    {"1\r\n", "?\r\n4\r\n"},
		"end of the file":    {"1\n2\n[3,", ""},
		"a mark in the file": {"1\n2\n", byteOrderMark + "3\n"},
		"gzip in the file":   {"1\n2\n", gzipped(t, "3")},
	} {
		t.Run(name, func(t *testing.T) {
			text, want := test.before+test.rest, fmt.Sprintf("at byte offset %d:", len(test.before))
			for _, file := range placesOf(t, text) {
				for step := 1; step <= len(text); step++ {
					_, err := readInRanges(t, file, len(text), step)
					if err == nil || !strings.HasPrefix(err.Error(), file+":") || !strings.Contains(err.Error(), want) {
						t.Fatalf("%s in ranges of %d: got %v, want %s", file, step, err, want)
					}
				}
			}
		})
	}
}

func TestAFaultInGzipHasItsLine(t *testing.T) {
	file := placesOf(t, gzipped(t, "1\n2\n ?"))[0]
	if _, err := readInRanges(t, file, 1, 1); err == nil || !strings.HasPrefix(err.Error(), file+":3:2: ") || strings.Contains(err.Error(), "offset") {
		t.Errorf("got %v, want line 3, column 2 and no offset", err)
	}
}

func TestAFileThatShrinksIsAnError(t *testing.T) {
	file := placesOf(t, "1\n2\n3\n4\n")[0]
	check(t, os.Truncate(file, 2))
	if _, err := readInRanges(t, file, 8, 4); err == nil || !strings.Contains(err.Error(), "shrunk") {
		t.Errorf("got %v, want an error that says the file has shrunk", err)
	}
}

func TestOnlyJSONLinesAreSplit(t *testing.T) {
	lines := strings.Repeat("[1,2,3,4]\n", 100)
	for name, test := range map[string]struct {
		text                  string
		withSeek, withoutSeek int
	}{
		"JSON Lines":      {lines, 100, maxRangesWithoutSeek},
		"Windows":         {byteOrderMark + "\r\n[1]\r\n" + lines, 101, maxRangesWithoutSeek},
		"pretty-printed":  {"[1]\n[\n2]\n" + lines, 1, 1},
		"comment":         {"/*\n" + lines + "*/", 1, 1},
		"gzip":            {gzipped(t, lines), 1, 1},
		"UTF-16":          {"\xFF\xFE" + inUTF16("[1,2,3,4,5,6]"), 1, 1},
		"unmarked UTF-16": {inUTF16("[1,2,3,4,5,6]"), 1, 1},
	} {
		t.Run(name, func(t *testing.T) {
			var got []int
			for _, file := range placesOf(t, test.text) {
				parts, err := plan(t.Context(), Files{Pattern: file, RangeSize: 10})
				check(t, err)
				got = append(got, len(parts))
			}
			if want := []int{test.withSeek, test.withoutSeek}; !slices.Equal(got, want) {
				t.Errorf("got %v parts, want %v", got, want)
			}
		})
	}
}

func TestSmallFilesShareParts(t *testing.T) {
	files := map[string]string{}
	for i := range maxFilesInPart + 1 {
		files[fmt.Sprint(i)] = "1\n"
	}
	pattern := writeFiles(t, files)
	for rangeSize, want := range map[int64]int{0: 2, 10: 13} {
		parts, err := plan(t.Context(), Files{Pattern: pattern, RangeSize: rangeSize})
		if len(parts) != want || err != nil {
			t.Errorf("range size %d: got %d parts and %v, want %d", rangeSize, len(parts), err, want)
		}
	}
}

func TestFanIn(t *testing.T) {
	for total, want := range map[int]int{1: 8, 4096: 8, 4097: 9, 1 << 40 / defaultRangeSize: 12, 1000000: 32} {
		if got := fanInFor(total); got != want {
			t.Errorf("%d parts: got a fan-in of %d, want %d", total, got, want)
		}
	}
}

func TestInOrder(t *testing.T) {
	deliver := func(numbers ...int) func(*[]byte) bool {
		return func(encoded *[]byte) bool {
			if len(numbers) == 0 {
				return false
			}
			var err error
			*encoded, err = encode(&part{Number: numbers[0], Total: 11, FanIn: 8})
			check(t, err)
			numbers = numbers[1:]
			return true
		}
	}
	parts, err := inOrder(deliver(10, 8, 10, 9))
	check(t, err)
	if len(parts) != 3 || parts[0].Number != 8 || parts[1].Number != 9 || parts[2].Number != 10 {
		t.Errorf("got %v, want the parts 8, 9 and 10", parts)
	}
	if _, err := inOrder(deliver(9, 8)); err == nil || !strings.Contains(err.Error(), "part 10") {
		t.Errorf("got %v, want an error that names part 10", err)
	}
}
