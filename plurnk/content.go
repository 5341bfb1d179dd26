package plurnk

import (
	"fmt"
	"strings"

	"github.com/triglot/triglot/internal/textenc"
)

const bom = "\uFEFF"

// mayBeWide is a quick test for UTF-16 and UTF-32, so that other content is
// not copied for decoding.
func mayBeWide(content string) bool {
	return strings.HasPrefix(content, "\xff\xfe") || strings.HasPrefix(content, "\xfe\xff") ||
		strings.Contains(content[:min(len(content), 1024)], "\x00")
}

// forMatching drops a byte-order mark and converts UTF-16.
func forMatching(content string) string {
	if mayBeWide(content) {
		return string(textenc.Unicode([]byte(content)))
	}
	return strings.TrimPrefix(content, bom)
}

// forCutting drops a byte-order mark. It refuses UTF-16, where cutting after a
// "\n" byte would split a character.
func forCutting(content string) (string, error) {
	text := strings.TrimPrefix(content, bom)
	if forMatching(content) != text {
		return "", fmt.Errorf("%w: line markers need UTF-8, not UTF-16 or UTF-32", ErrContent)
	}
	return text, nil
}

func contentError(format string, line, column int, reason string) error {
	return fmt.Errorf("%w: not %s: %d:%d: %s", ErrContent, format, line, column, reason)
}
