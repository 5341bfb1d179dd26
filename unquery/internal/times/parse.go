package times

import (
	"errors"
	"fmt"
	"strings"
	"time"
)

// ParseFormat reads a time from the start of text, and ignores what follows.
func ParseFormat(text, format string) (seconds int64, ok bool) {
	return inSeconds(parseFormat(text, format))
}

// ParseFormatMillis is [ParseFormat] in milliseconds.
func ParseFormatMillis(text, format string) (millis int64, ok bool) {
	return inMillis(parseFormat(text, format))
}

func parseFormat(text, format string) (time.Time, bool) {
	r := reader{text: text}
	if checkLength(format) != nil || !r.read(format) {
		return time.Time{}, false
	}
	return r.instant()
}

func inSeconds(t time.Time, ok bool) (int64, bool) {
	if !ok {
		return 0, false
	}
	return t.Unix(), true
}

func inMillis(t time.Time, ok bool) (int64, bool) {
	if !ok || t.Unix() > maxSeconds || t.Unix() < -maxSeconds {
		return 0, false
	}
	return t.UnixMilli(), true
}

// CheckParseFormat says why a format cannot be used for reading, or returns nil.
func CheckParseFormat(format string) error {
	if err := checkLength(format); err != nil {
		return err
	}
	for {
		_, rest, found := strings.Cut(format, "%")
		if !found {
			return nil
		}
		var verb byte
		if verb, format = cutVerb(rest); verb == 0 {
			return errors.New("a time format must not end in %")
		}
		if strings.IndexByte(verbs, verb) < 0 {
			return fmt.Errorf("a time cannot be read with %q", []byte{'%', verb})
		}
	}
}

// Parse reads a date in ISO 8601 or as month/day/year, and the time of day if
// one follows. Other text after the date is ignored.
func Parse(text string) (seconds int64, ok bool) { return inSeconds(parse(text)) }

// ParseMillis is [Parse] in milliseconds.
func ParseMillis(text string) (millis int64, ok bool) { return inMillis(parse(text)) }

func parse(text string) (time.Time, bool) {
	r := reader{text: strings.TrimLeft(text, spaces)}
	if !r.readDate() || !r.readClock() || r.atDigit() {
		return time.Time{}, false
	}
	return r.instant()
}

func (r *reader) readDate() bool {
	switch leadingDigits(r.text) {
	case 1, 2:
		return r.read("%m/%d/") && leadingDigits(r.text) == 4 && r.read("%Y")
	case 4:
		isOrdinal := len(r.text) > 5 && leadingDigits(r.text[5:]) == 3
		if isOrdinal {
			return r.read("%Y-%j")
		}
		return r.try("%Y-%m-%d") || r.try("%G-W%V-%u") || r.try("%Y-%m") && r.text == ""
	case 8:
		return r.read("%Y%m%d")
	}
	return false
}

// readClock reports false only for a time of day that is there but malformed.
func (r *reader) readClock() bool {
	clock := strings.TrimLeft(r.text, "Tt"+spaces)
	digits := leadingDigits(clock)
	if digits == 0 || clock == r.text {
		return true
	}
	if r.text = clock; !r.readClockDigits(digits) {
		return false
	}
	if !r.try(".%f") {
		r.try(",%f")
	}
	r.try(" %p")
	if startsWithOffset(strings.TrimLeft(r.text, spaces)) {
		return r.read("%z")
	}
	return !strings.HasPrefix(r.text, ":")
}

func (r *reader) readClockDigits(leading int) bool {
	switch leading {
	case 1, 2:
		return r.try("%T") || r.try("%R") || r.try("%H")
	case 4:
		return r.read("%H%M")
	}
	return r.read("%H%M%S")
}

func (r *reader) atDigit() bool { return r.text != "" && isDigit(r.text[0]) }

func leadingDigits(text string) int {
	n := 0
	for n < len(text) && isDigit(text[n]) {
		n++
	}
	return n
}
