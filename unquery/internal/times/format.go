// Package times reads and writes times, as UTC seconds since the epoch, in the
// formats of C's strptime and strftime.
package times

import (
	"fmt"
	"strconv"
	"strings"
	"time"

	"github.com/itchyny/timefmt-go"
)

// DefaultFormat is what a time is written in where no format is given.
const DefaultFormat = "%m/%d/%Y %T"

const (
	// These keep the text of one time small, whatever its format.
	maxFormatLength = 1024
	maxWidth        = 64

	// maxSeconds is some thirty million years, well inside what time.Time holds.
	maxSeconds = 1e15
)

// Format writes a time. It reports false for a time out of range, or a format
// that [CheckFormat] refuses. As in C, an unknown directive stays as it is.
func Format(seconds int64, format string) (string, bool) {
	format, err := outputFormat(format)
	if err != nil || seconds > maxSeconds || seconds < -maxSeconds {
		return "", false
	}
	return timefmt.Format(time.Unix(seconds, 0).UTC(), format), true
}

// CheckFormat says why a format cannot be used for writing, or returns nil.
func CheckFormat(format string) error {
	_, err := outputFormat(format)
	return err
}

// outputFormat checks a format and drops its locale modifiers, which the
// library does not know.
func outputFormat(format string) (string, error) {
	if err := checkLength(format); err != nil {
		return "", err
	}
	for i := 0; i < len(format); i++ {
		if format[i] != '%' {
			continue
		}
		flags, rest := cutFlags(format[i+1:])
		for digits := range strings.FieldsFuncSeq(flags, func(r rune) bool { return r < '0' || r > '9' }) {
			if width, _ := strconv.Atoi(digits); width > maxWidth {
				return "", fmt.Errorf("a field of a time format may be at most %d wide", maxWidth)
			}
		}
		i += 1 + len(flags)
		format = format[:i] + dropModifier(rest)
	}
	return format, nil
}

func checkLength(format string) error {
	if len(format) > maxFormatLength {
		return fmt.Errorf("a time format may be at most %d bytes long", maxFormatLength)
	}
	return nil
}

// cutFlags splits what follows a % after the flags and the width.
func cutFlags(directive string) (flags, rest string) {
	rest = strings.TrimLeft(directive, "-_^#0123456789")
	if zone := strings.TrimLeft(rest, ":"); strings.HasPrefix(zone, "z") {
		rest = zone
	}
	return directive[:len(directive)-len(rest)], rest
}

func dropModifier(directive string) string {
	if len(directive) > 1 && (directive[0] == 'E' || directive[0] == 'O') && isLetter(directive[1]) {
		return directive[1:]
	}
	return directive
}

func isLetter(c byte) bool { return 'a' <= c|0x20 && c|0x20 <= 'z' }
func isDigit(c byte) bool  { return '0' <= c && c <= '9' }
