package store

import (
	"fmt"
	"strings"

	"github.com/triglot/triglot/unquery/syntax"
)

// Root is the identifier above all others.
const Root = "/"

// MaxIDLength bounds an identifier, and with it the depth of any walk.
const MaxIDLength = 4096

// ErrIDTooLong is the reason for refusing an identifier over MaxIDLength bytes.
var ErrIDTooLong = fmt.Errorf("%w: an identifier is longer than %d bytes", syntax.ErrLimit, MaxIDLength)

// Join returns the identifier that path names from base, or from the root if
// path starts with a slash. No path leads upwards.
func Join(base, path string) (string, error) {
	if path == Root {
		return Root, nil
	}
	relative, isAbsolute := strings.CutPrefix(path, "/")
	if isAbsolute || base == Root {
		base = ""
	}
	relative = strings.TrimSuffix(relative, "/")
	if len(base)+len("/")+len(relative) > MaxIDLength {
		return "", ErrIDTooLong
	}
	for segment := range strings.SplitSeq(relative, "/") {
		if !isSegment(segment) {
			return "", badRequestf("the identifier %.60q has a segment that is empty or only dots", path)
		}
	}
	return base + "/" + relative, nil
}

func isSegment(text string) bool {
	return text != "" && text != "." && text != ".." && !strings.Contains(text, "/")
}

// Split returns an identifier's parent and last segment. The root's parent is "".
func Split(id string) (parent, segment string) {
	switch slash := strings.LastIndexByte(id, '/'); {
	case id == Root || slash < 0:
		return "", ""
	case slash == 0:
		return Root, id[1:]
	default:
		return id[:slash], id[slash+1:]
	}
}

// Prefix returns the identifier of the first n segments of id, or of all that it has.
func Prefix(id string, n int64) string {
	if n <= 0 {
		return Root
	}
	for i := 1; i < len(id); i++ {
		if id[i] == '/' {
			if n--; n == 0 {
				return id[:i]
			}
		}
	}
	return id
}
