package times

import (
	"strings"
	"time"

	"github.com/itchyny/timefmt-go"
)

const (
	spaces = " \t\n\v\f\r"
	verbs  = "aAbBcCdDefFgGhHIjklmMnpPrRsStTuUVwWxXyYzZ%"
)

// A reader cuts text into fields as C's strptime does, and has the library
// work out the time. The library alone would refuse text after the time, a
// run of spaces, and a full name where the format has %b.
type reader struct {
	text           string // what is still to be read
	fields, layout []byte // the fields so far and their directives, each followed by |
	day            int    // of the month, if one was read
	zone           zone
	absolute       bool // %z or %s was read, so the zone's name adds nothing
}

// try is read, but leaves no trace where it fails.
func (r *reader) try(format string) bool {
	before := *r
	if r.read(format) {
		return true
	}
	*r = before
	return false
}

func (r *reader) read(format string) bool {
	for ok := true; format != ""; {
		c := format[0]
		format = format[1:]
		switch {
		case c == '%':
			c, format = cutVerb(format)
			ok = r.directive(c, format)
		case strings.IndexByte(spaces, c) >= 0:
			r.skipSpaces()
		default:
			ok = r.literal(c)
		}
		if !ok {
			return false
		}
	}
	return true
}

// cutVerb returns the letter of the directive that follows a %, or 0 for none.
func cutVerb(directive string) (verb byte, rest string) {
	_, directive = cutFlags(directive)
	if directive = dropModifier(directive); directive == "" {
		return 0, ""
	}
	return directive[0], directive[1:]
}

// directive reads the field for one verb. The format goes on with rest.
func (r *reader) directive(verb byte, rest string) bool {
	if expansion := expand(verb); expansion != "" {
		return r.read(expansion)
	}
	if verb == '%' {
		return r.literal('%')
	}
	r.skipSpaces()
	switch verb {
	case 'a', 'A':
		return r.name('a', "sunday monday tuesday wednesday thursday friday saturday")
	case 'b', 'B', 'h':
		return r.name('b', "january february march april may june july august september october november december")
	case 'p', 'P':
		return r.name('p', "am pm")
	case 's':
		r.absolute = true
		sign := len(r.text) - len(strings.TrimPrefix(r.text, "-"))
		return r.field('s', sign+leadingDigits(r.text[sign:]))
	case 'z':
		r.absolute = true
		return r.field('z', offsetLength(r.text))
	case 'Z':
		return r.readZone(hasOffset(rest))
	case 'f':
		ok := r.number(verb)
		r.text = r.text[leadingDigits(r.text):] // finer than a microsecond
		return ok
	}
	return r.number(verb)
}

func expand(verb byte) string {
	switch verb {
	case 'c':
		return "%a %b %d %T %Y"
	case 'D', 'x':
		return "%m/%d/%y"
	case 'F':
		return "%Y-%m-%d"
	case 'r':
		return "%I:%M:%S %p"
	case 'R':
		return "%H:%M"
	case 'T', 'X':
		return "%H:%M:%S"
	case 'n', 't':
		return " "
	}
	return ""
}

func (r *reader) number(verb byte) bool {
	length := min(leadingDigits(r.text), widthOf(verb))
	if verb == 'd' || verb == 'e' {
		r.day = 0
		for _, digit := range r.text[:length] {
			r.day = r.day*10 + int(digit-'0')
		}
	}
	return r.field(verb, length)
}

func widthOf(verb byte) int {
	switch verb {
	case 'u', 'w':
		return 1
	case 'C', 'd', 'e', 'g', 'H', 'I', 'k', 'l', 'm', 'M', 'S', 'U', 'V', 'W', 'y':
		return 2
	case 'j':
		return 3
	case 'G', 'Y':
		return 4
	case 'f':
		return 6
	}
	return 0
}

// name reads one of names, in full or as its first three letters.
func (r *reader) name(verb byte, names string) bool {
	startsWith := func(name string) bool {
		return len(r.text) >= len(name) && strings.EqualFold(r.text[:len(name)], name)
	}
	for name := range strings.FieldsSeq(names) {
		short := name[:min(3, len(name))]
		if !startsWith(short) {
			continue
		}
		r.field(verb, len(short))
		if startsWith(name[len(short):]) {
			r.text = r.text[len(name)-len(short):]
		}
		return true
	}
	return false
}

func (r *reader) field(verb byte, length int) bool {
	const room = 32
	if r.fields == nil {
		buffer := make([]byte, 2*room)
		r.fields, r.layout = buffer[:0:room], buffer[room:room]
	}
	r.fields = append(append(r.fields, r.text[:length]...), '|')
	r.layout = append(r.layout, '%', verb, '|')
	r.text = r.text[length:]
	return length > 0
}

func (r *reader) literal(c byte) bool {
	if r.text == "" || r.text[0] != c {
		return false
	}
	r.text = r.text[1:]
	return true
}

func (r *reader) skipSpaces() {
	if r.text != "" && r.text[0] <= ' ' {
		r.text = strings.TrimLeft(r.text, spaces)
	}
}

// instant works out the time from the fields that were read.
func (r *reader) instant() (time.Time, bool) {
	parsed, err := timefmt.ParseInLocation(string(r.fields), string(r.layout), time.UTC)
	// The library turns 30 February into March. A leap second may end a day too.
	if err != nil || r.day != 0 && r.day != parsed.Day() && r.day != parsed.Add(-time.Second).Day() {
		return time.Time{}, false
	}
	if r.absolute {
		return parsed, true
	}
	return parsed.Add(-time.Duration(r.zone.offset) * time.Second), !r.zone.unknown
}
