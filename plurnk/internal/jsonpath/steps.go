package jsonpath

import (
	"strconv"
	"time"
	"unicode/utf8"

	"github.com/ohler55/ojg/jp"

	"github.com/triglot/triglot/internal/ecmaregex"
)

// An evaluator runs a path on one document. Once err is set, all work stops.
type evaluator struct {
	root      value
	maxValues int
	timeout   time.Duration
	deadline  time.Time
	work      int // since the clock was last read
	err       error

	rooted  map[*term][]value // a path from $ is the same for every candidate
	regexes map[string]*ecmaregex.Regexp
}

// workBetweenClocks is how many bytes are read between looks at the clock.
const workBetweenClocks = 1 << 16

// spend accounts for reading some bytes, and reports whether to go on.
func (e *evaluator) spend(bytes int) bool {
	const overhead = 32
	if e.work += bytes + overhead; e.work > workBetweenClocks {
		if e.work = 0; time.Now().After(e.deadline) {
			e.err = ErrTimeout
		}
	}
	return e.err == nil
}

func (e *evaluator) collect(steps []step, from value) (values []value) {
	e.walk(steps, from, func(v value) {
		if values = append(values, v); len(values) > e.maxValues {
			e.err = ErrTooMany
		}
	})
	return values
}

// walk calls found with each value that steps lead to from v.
func (e *evaluator) walk(steps []step, v value, found func(value)) {
	if !e.spend(len(v.json)) {
		return
	}
	if len(steps) == 0 {
		found(v)
		return
	}
	next := func(v value) { e.walk(steps[1:], v, found) }
	if method := steps[0].method; method != nil {
		if result := e.call(method, v); result != "" {
			next(value{result, v.offset})
		}
		return
	}
	switch fragment := steps[0].fragment.(type) {
	case jp.Child:
		e.child(v, string(fragment), next)
	case jp.Nth:
		e.element(v, int(fragment), next)
	case jp.Union:
		e.union(v, fragment, next)
	case jp.Slice:
		slice(v, fragment, next)
	case jp.Descent:
		next(v)
		e.each(v, nil, func(member value) { e.walk(steps, member, found) })
	default: // a wildcard is a filter with no test
		e.each(v, steps[0].test, next)
	}
}

func (e *evaluator) each(v value, test *term, next func(value)) {
	for _, member := range v.members() {
		if e.err != nil {
			return
		}
		if test == nil || e.holds(test, member) {
			next(member)
		}
	}
}

// child takes the last member of that name, as JSON readers do. As in
// JavaScript, an array and a string have a length, and an index is a name.
func (e *evaluator) child(v value, name string, next func(value)) {
	if !v.isObject() {
		if name == "length" {
			for _, size := range length(v) {
				next(size)
			}
		} else if index, err := strconv.Atoi(name); err == nil {
			e.element(v, index, next)
		}
		return
	}
	var last value
	for key, member := range v.members() {
		if text, _ := key.asString(); text == name {
			last = member
		}
	}
	if last.json != "" {
		next(last)
	}
}

func (e *evaluator) element(v value, index int, next func(value)) {
	if !v.isArray() {
		return
	}
	if index < 0 {
		index += countMembers(v)
	}
	for _, element := range v.members() {
		if index == 0 {
			next(element)
		}
		if index--; index < 0 {
			return
		}
	}
}

func (e *evaluator) union(v value, keys jp.Union, next func(value)) {
	for _, key := range keys {
		if !e.spend(len(v.json)) {
			return
		}
		switch key := key.(type) {
		case string:
			e.child(v, key, next)
		case int64:
			e.element(v, int(key), next)
		}
	}
}

// slice follows RFC 9535.
func slice(v value, bounds jp.Slice, next func(value)) {
	stride := bounds[2]
	if stride == jp.SliceNotSet {
		stride = 1
	}
	if !v.isArray() || stride == 0 {
		return
	}
	var elements []value
	for _, element := range v.members() {
		elements = append(elements, element)
	}
	size := len(elements)
	stride = max(-size-1, min(stride, size+1))
	start, end := 0, size
	if stride < 0 {
		start, end = size-1, -1
	}
	clamp := func(bound, unset int) int {
		if bound == jp.SliceNotSet {
			return unset
		}
		if bound < 0 {
			bound += size
		}
		return max(min(start, end), min(bound, max(start, end)))
	}
	stop := clamp(bounds[1], end)
	for i := clamp(bounds[0], start); stride > 0 && i < stop || stride < 0 && i > stop; i += stride {
		next(elements[i])
	}
}

func countMembers(v value) (count int) {
	for range v.members() {
		count++
	}
	return count
}

// length measures a string, an array or an object, and gives nothing for the rest.
func length(v value) []value {
	size := countMembers(v)
	if text, ok := v.asString(); ok {
		size = utf8.RuneCountInString(text)
	} else if !v.isArray() && !v.isObject() {
		return nil
	}
	return []value{{strconv.Itoa(size), v.offset}}
}
