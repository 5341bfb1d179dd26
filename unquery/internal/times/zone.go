package times

import (
	"strconv"
	"strings"
)

// A zone is what %Z has read.
type zone struct {
	offset  int // in seconds east of UTC
	unknown bool
}

// zoneHours holds UTC and the names of RFC 2822. Other names, such as IST and
// BST, mean different things in different countries.
var zoneHours = map[string]int{
	"UTC": 0, "GMT": 0, "UT": 0, "Z": 0,
	"EST": -5, "CST": -6, "MST": -7, "PST": -8,
	"EDT": -4, "CDT": -5, "MDT": -6, "PDT": -7,
}

// readZone reads a zone's name, an offset, or both, as in GMT+2. With
// leaveOffset it stops after the name, since a %z is still to come.
func (r *reader) readZone(leaveOffset bool) bool {
	length := 0
	for length < len(r.text) && isLetter(r.text[length]) {
		length++
	}
	hours, known := zoneHours[strings.ToUpper(r.text[:length])]
	r.zone = zone{offset: hours * 3600, unknown: !known && length > 0}
	r.text = r.text[length:]
	if hours != 0 || leaveOffset || !startsWithOffset(r.text) {
		return true
	}
	return r.readZoneOffset()
}

func startsWithOffset(text string) bool {
	return len(text) > 1 && (text[0] == '+' || text[0] == '-') && isDigit(text[1])
}

// readZoneOffset reads a sign and then h, hh, hmm, hhmm, h:mm or hh:mm.
func (r *reader) readZoneOffset() bool {
	sign, text := r.text[0], r.text[1:]
	digits := leadingDigits(text)
	clock, rest := text[:digits], text[digits:]
	switch {
	case digits > 4:
		return false
	case digits > 2:
	case strings.HasPrefix(rest, ":") && leadingDigits(rest[1:]) == 2:
		clock, rest = clock+rest[1:3], rest[3:]
	default:
		clock += "00"
	}
	hhmm, _ := strconv.Atoi(clock) // at most four digits
	hours, minutes := hhmm/100, hhmm%100
	r.text, r.zone.offset = rest, hours*3600+minutes*60
	if sign == '-' {
		r.zone.offset = -r.zone.offset
	}
	return hours < 24 && minutes < 60
}

// hasOffset reports whether a format has a %z.
func hasOffset(format string) bool {
	for {
		_, rest, found := strings.Cut(format, "%")
		if !found {
			return false
		}
		var verb byte
		if verb, format = cutVerb(rest); verb == 'z' {
			return true
		}
	}
}

// offsetLength measures what %z reads: Z, +hh, +hhmm or +hh:mm.
func offsetLength(text string) int {
	switch {
	case strings.HasPrefix(text, "Z"):
		return 1
	case text == "" || text[0] != '+' && text[0] != '-':
		return 0
	}
	length := 1 + min(leadingDigits(text[1:]), 4)
	if length == 3 && strings.HasPrefix(text[3:], ":") {
		return 4 + min(leadingDigits(text[4:]), 2)
	}
	return length
}
