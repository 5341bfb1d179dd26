package glob

import (
	"fmt"
	"strings"
	"unicode/utf8"
)

// maxDepth bounds nested braces, on which both engines recurse.
const maxDepth = 200

// An outline is a pattern with its classes taken out, so that the library,
// which reads only the simplest classes, can judge the rest.
type outline struct {
	text    string   // the pattern, with [x] for each class
	classes []string // in regexp syntax
	stars   int      // runs of *
	braces  bool
}

// isSimple reports whether the library can match the pattern in linear time. In
// plain text it goes back only to the latest star, so any number are safe. In a
// path, where / stops a star, it goes back to each of them.
func (o outline) isSimple(paths bool) bool {
	return len(o.classes) == 0 && !o.braces && (!paths || o.stars <= 1)
}

func readOutline(pattern string, paths bool) (outline, error) {
	var o outline
	if !utf8.ValidString(pattern) {
		return o, &SyntaxError{Reason: "pattern is not UTF-8"}
	}
	var text strings.Builder
	depth := 0
	for rest := pattern; rest != ""; {
		size := 1
		switch rest[0] {
		case '[':
			reader := classReader{rest: rest[1:]}
			class, err := reader.class(paths)
			if err != nil {
				return o, err
			}
			o.classes, rest = append(o.classes, class), reader.rest
			text.WriteString("[x]")
			continue
		case '\\':
			size = min(2, len(rest))
		case '*':
			size = len(rest) - len(strings.TrimLeft(rest, "*"))
			o.stars++
		case '{':
			o.braces = true
			if depth++; depth > maxDepth {
				return o, &SyntaxError{Reason: fmt.Sprintf("braces nest more than %d deep", maxDepth)}
			}
		case '}':
			depth = max(0, depth-1)
		}
		text.WriteString(rest[:min(size, 2)]) // *** means no more than **
		rest = rest[size:]
	}
	o.text = text.String()
	return o, nil
}

// EscapeBackwardClasses makes ordinary characters of each pair of brackets that
// holds a range that runs backwards, such as r-i in [user-id].
func EscapeBackwardClasses(pattern string) string {
	var out strings.Builder
	for rest := pattern; rest != ""; {
		size := 1
		switch rest[0] {
		case '\\':
			size = min(2, len(rest))
		case '[':
			reader := classReader{rest: rest[1:]}
			if _, err := reader.class(false); err == nil || !reader.backward {
				size = len(rest) - len(reader.rest)
			} else {
				out.WriteByte('\\') // a ] on its own is ordinary already
			}
		}
		out.WriteString(rest[:size])
		rest = rest[size:]
	}
	return out.String()
}

// A classReader rewrites one class in regexp syntax.
type classReader struct {
	rest     string
	out      []byte
	backward bool // it stopped at a range such as z-a
}

// class = "[" [ "!" | "^" ] member { member } "]" .
func (r *classReader) class(paths bool) (string, error) {
	r.out = append(r.out, '[')
	if r.accept("!") || r.accept("^") {
		r.out = append(r.out, '^')
		if paths {
			r.out = append(r.out, '/')
		}
	}
	if r.accept("]") {
		return "", &SyntaxError{Reason: "empty '[]'"}
	}
	for !r.accept("]") {
		if err := r.member(); err != nil {
			return "", err
		}
	}
	return string(r.out) + "]", nil
}

const posixNames = "[:alnum:] [:alpha:] [:blank:] [:cntrl:] [:digit:] [:graph:] " +
	"[:lower:] [:print:] [:punct:] [:space:] [:upper:] [:xdigit:]"

// member = posixName | char [ "-" char ] .
func (r *classReader) member() error {
	if strings.HasPrefix(r.rest, "[:") {
		for name := range strings.FieldsSeq(posixNames) {
			if r.accept(name) {
				r.out = append(r.out, name...)
				return nil
			}
		}
	}
	low, err := r.char()
	high := low
	if err == nil && !strings.HasPrefix(r.rest, "-]") && r.accept("-") {
		high, err = r.char()
	}
	if err == nil && high < low {
		r.backward = true
		err = &SyntaxError{Reason: fmt.Sprintf("range '%c-%c' is out of order", low, high)}
	}
	r.out = fmt.Appendf(r.out, `\x{%x}-\x{%x}`, low, high)
	return err
}

// char = [ "\" ] any character .
func (r *classReader) char() (rune, error) {
	r.accept(`\`)
	if r.rest == "" {
		return 0, &SyntaxError{Reason: "unclosed '['"}
	}
	char, size := utf8.DecodeRuneInString(r.rest)
	r.rest = r.rest[size:]
	return char, nil
}

func (r *classReader) accept(prefix string) (found bool) {
	r.rest, found = strings.CutPrefix(r.rest, prefix)
	return found
}
