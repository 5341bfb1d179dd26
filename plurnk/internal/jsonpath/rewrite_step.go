package jsonpath

import (
	"errors"
	"fmt"
	"strings"
)

// member turns .content-type and .$ref into ['content-type'] and ['$ref'].
func (r *rewriter) member() error {
	if strings.HasPrefix(r.rest, "..") {
		r.copy(2)
	} else if strings.HasPrefix(r.rest, ".[") {
		r.rest = r.rest[1:]
	}
	name := strings.TrimPrefix(r.rest, ".")
	size, plain := r.nameSize(name)
	switch {
	case size > 0 && strings.HasPrefix(name[size:], "("):
		r.rest = name[size+1:]
		return r.call(name[:size])
	case !plain:
		r.out = fmt.Appendf(r.out, "['%s']", name[:size])
		r.rest = name[size:]
	case strings.HasPrefix(name, "*"):
		r.copy(len(r.rest) - len(name) + 1)
	default:
		r.copy(len(r.rest) - len(name) + size)
	}
	return nil
}

// nameSize measures a name. In a filter a hyphen belongs to it only before a
// letter, so that @.total-1 still subtracts.
func (r *rewriter) nameSize(text string) (size int, plain bool) {
	for plain = true; size < len(text); size++ {
		switch c := text[size]; {
		case isWordByte(c) || c >= 0x80 || c == '#' || c == '%' && r.depth == 0:
		case c == '$' || c == '@' || c == ':' && size > 0:
			plain = false
		case c == '-' && (r.depth == 0 || size+1 < len(text) && isLetter(text[size+1])):
			plain = false
		default:
			return size, plain
		}
	}
	return size, plain
}

// bareNames turns [title, price] into ['title','price'], and reports whether
// the step had that form.
func (r *rewriter) bareNames() bool {
	list, rest, closed := strings.Cut(r.rest[1:], "]")
	names := strings.Split(list, ",")
	for i, name := range names {
		name = strings.Trim(name, spaces)
		if size, _ := r.nameSize(name); !closed || size == 0 || size < len(name) || !isLetter(name[0]) && name[0] != '_' {
			return false
		}
		names[i] = name
	}
	r.out, r.rest = fmt.Appendf(r.out, "['%s']", strings.Join(names, "','")), rest
	return true
}

// methodMark begins the first key of a union that stands for a method call, of
// which the library has none: .includes('a') becomes ['<mark>includes','a'].
const methodMark = "\x00method:"

// call rewrites a method call from after its "(".
func (r *rewriter) call(name string) (err error) {
	takesArgument, known := isMethod(name)
	if !known {
		return fmt.Errorf("the method %.30s() is not supported", name)
	}
	if r.depth == 0 {
		return fmt.Errorf("the method %s() may stand only in a filter", name)
	}
	r.operators++
	r.out = fmt.Appendf(r.out, "['%s%s',", methodMark, name)
	r.rest = strings.TrimLeft(r.rest, spaces)
	if takesArgument {
		err = r.argument(name)
	} else {
		r.out = append(r.out, "''"...)
	}
	rest, closed := strings.CutPrefix(strings.TrimLeft(r.rest, spaces), ")")
	if err == nil && !closed {
		err = fmt.Errorf("expected ')' to close %s()", name)
	}
	r.out, r.rest = append(r.out, ']'), rest
	return err
}

func (r *rewriter) argument(method string) error {
	integer := len(r.rest) - len(strings.TrimLeft(r.rest, "-0123456789"))
	switch {
	case strings.HasPrefix(r.rest, "'"), strings.HasPrefix(r.rest, `"`):
		return r.quoted()
	case strings.HasPrefix(r.rest, "/") && method == "match":
		return r.regex()
	case integer > 0:
		r.copy(integer)
		return nil
	}
	return errors.New("the argument of " + method + "() must be a quoted string or an integer")
}

// context turns @root into $. No other name for a place in the document is known.
func (r *rewriter) context() error {
	size := 1
	for size < len(r.rest) && isLetter(r.rest[size]) {
		size++
	}
	switch name := r.rest[:size]; name {
	case "@":
		r.copy(1)
	case "@root":
		r.out, r.rest = append(r.out, '$'), r.rest[size:]
	default:
		return fmt.Errorf("'%.30s' is not supported", name)
	}
	return nil
}
