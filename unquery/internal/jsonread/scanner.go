package jsonread

import (
	"errors"
	"fmt"
	"strings"
	"unicode/utf8"
)

// scanner checks JSON without building it. Each method takes the offset at
// which its production starts and returns the offset after it. At a fault it
// panics with a *fault, which attempt recovers.
type scanner struct {
	text     string
	final    bool // no more input follows text
	maxDepth int
	outer    int   // how many containers were opened before text
	open     []int // where the containers that are open start
}

// fault is a reason to stop, with its offset in the text.
type fault struct {
	offset int
	err    error
}

// errNeedMore is the fault of a text that ends too early, when more follows.
var errNeedMore = errors.New("more input is needed")

func (f *fault) needsMore() bool { return f != nil && errors.Is(f.err, errNeedMore) }

// attempt runs scan, and returns the fault that stopped it or nil.
func (s *scanner) attempt(scan func()) (stopped *fault) {
	defer func() {
		switch cause := recover().(type) {
		case nil:
		case *fault:
			stopped = cause
		default:
			stopped = &fault{0, fmt.Errorf("panic: %v", cause)}
		}
	}()
	s.open = s.open[:0]
	scan()
	return nil
}

// need stops the scan if the text ends before end and more may follow.
func (s *scanner) need(end int) {
	if end > len(s.text) && !s.final {
		panic(&fault{len(s.text), errNeedMore})
	}
}

// unexpected describes the character at i, where want should be.
func (s *scanner) unexpected(i int, want string) *fault {
	if i >= len(s.text) {
		s.need(i + 1)
		return &fault{len(s.text), fmt.Errorf("unexpected end of input, want %s", want)}
	}
	s.character(i)
	r, _ := utf8.DecodeRuneInString(s.text[i:])
	return &fault{i, fmt.Errorf("unexpected %q, want %s", r, want)}
}

// character ::= one code point in UTF-8
func (s *scanner) character(i int) int {
	r, width := utf8.DecodeRuneInString(s.text[i:])
	if r == utf8.RuneError && width == 1 {
		s.need(i + utf8.UTFMax)
		panic(&fault{i, fmt.Errorf("input is not UTF-8 (byte 0x%02X)", s.text[i])})
	}
	return i + width
}

// peek returns the byte at i, or 0 at the end of the text.
func (s *scanner) peek(i int) byte {
	if uint(i) < uint(len(s.text)) {
		return s.text[i]
	}
	return 0
}

// space ::= ( ' ' | '\t' | '\r' | '\n' | comment )*
func (s *scanner) space(i int) int {
	for ; ; i++ {
		switch s.peek(i) {
		case ' ', '\t', '\r', '\n':
		case '/':
			i = s.comment(i) - 1
		default:
			return i
		}
	}
}

// comment ::= '//' text up to the end of the line | '/*' text '*/'
func (s *scanner) comment(start int) int {
	switch s.peek(start + 1) {
	case '/':
		if n := strings.IndexAny(s.text[start:], "\r\n"); n >= 0 {
			return start + n
		}
		s.need(len(s.text) + 1)
		return len(s.text)
	case '*':
		if n := strings.Index(s.text[start+2:], "*/"); n >= 0 {
			return start + n + len("/**/")
		}
		s.need(len(s.text) + 1)
		panic(&fault{start, errors.New("comment is never closed")})
	}
	panic(s.unexpected(start+1, "'/' or '*' to start a comment"))
}

// skip ::= space ( string | container | word | number )
func (s *scanner) skip(i int) int {
	switch s.peek(i) {
	case '"':
		i, _ = s.string(i)
	case '{':
		i = s.skipObject(i)
	case '[':
		i = s.skipArray(i)
	case 't':
		i = s.word(i, "true")
	case 'f':
		i = s.word(i, "false")
	case 'n':
		i = s.word(i, "null")
	case ' ', '\t', '\r', '\n', '/':
		i = s.skip(s.space(i))
	default:
		i, _ = s.number(i)
	}
	return i
}

// skipObject ::= '{' ( key ':' skip ( ',' key ':' skip )* )? '}'
func (s *scanner) skipObject(i int) int {
	i, more := s.enter(i, '}')
	for more {
		i, _ = s.string(s.keyStart(i))
		i, more = s.next(s.skip(s.colon(i)), '}')
	}
	return s.leave(i)
}

// skipArray ::= '[' ( skip ( ',' skip )* )? ']'
func (s *scanner) skipArray(i int) int {
	i, more := s.enter(i, ']')
	for more {
		i, more = s.next(s.skip(i), ']')
	}
	return s.leave(i)
}

// enter passes an opening bracket, and reports whether an element follows.
// If none does, it stops at the closer.
func (s *scanner) enter(i int, closer byte) (int, bool) {
	if s.outer+len(s.open) >= s.maxDepth {
		panic(&fault{i, ErrTooDeep})
	}
	s.open = append(s.open, i)
	if i++; s.peek(i) != '"' {
		i = s.space(i)
		s.need(i + 1)
	}
	return i, s.peek(i) != closer
}

// leave passes the closer at which enter or next stopped.
func (s *scanner) leave(i int) int {
	s.open = s.open[:len(s.open)-1]
	return i + 1
}

// next passes the comma after an element and reports true, or stops at the closer.
func (s *scanner) next(i int, closer byte) (int, bool) {
	c := s.peek(i)
	if c != ',' && c != closer {
		i = s.space(i)
		if c = s.peek(i); c != ',' && c != closer {
			panic(s.unexpected(i, fmt.Sprintf("',' or %q", closer)))
		}
	}
	if c == ',' {
		return i + 1, true
	}
	return i, false
}

// keyStart finds the quote that opens a key.
func (s *scanner) keyStart(i int) int {
	if i < len(s.text) && s.text[i] == '"' {
		return i
	}
	return s.find(i, '"')
}

// colon ::= space ':'
func (s *scanner) colon(i int) int {
	if i >= len(s.text) || s.text[i] != ':' {
		i = s.find(i, ':')
	}
	return i + 1
}

// find passes the space before a mark that must come next.
func (s *scanner) find(i int, mark byte) int {
	if i = s.space(i); s.peek(i) == mark {
		return i
	}
	if mark == '"' {
		panic(s.unexpected(i, "a key in double quotes"))
	}
	panic(s.unexpected(i, fmt.Sprintf("%q", mark)))
}

// word ::= 'true' | 'false' | 'null'
func (s *scanner) word(i int, word string) int {
	for n := range len(word) {
		if s.peek(i+n) != word[n] {
			panic(s.unexpected(i+n, "the rest of "+word))
		}
	}
	return i + len(word)
}
