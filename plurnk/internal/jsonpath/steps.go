package jsonpath

import "strconv"

// A step is one part of a path.
type step interface {
	// apply calls next with each value that the step selects from v.
	apply(e *evaluator, v value, next func(value))
}

type (
	name    string                            // .a or ['a']
	index   int                               // [0], or [-1] for the last element
	slice   struct{ start, end, stride *int } // [1:5:2], with nil for a part left out
	filter  struct{ test *term }              // [?test], or with no test the wildcard
	union   []step                            // [0, 2:4, 'a']
	descent struct{}                          // "..": the value and all those inside it
)

// apply takes the last member of that name, as JSON readers do. As in
// JavaScript, an array and a string have a length, and an index is a name.
func (n name) apply(e *evaluator, v value, next func(value)) {
	switch {
	case v.isObject():
		var last value
		for key, member := range v.members() {
			if key.text() == string(n) {
				last = member
			}
		}
		if last.json != "" {
			next(last)
		}
	case n == "length":
		for _, size := range v.length() {
			next(size)
		}
	case v.isArray():
		if i, err := strconv.Atoi(string(n)); err == nil {
			index(i).apply(e, v, next)
		}
	}
}

func (i index) apply(_ *evaluator, v value, next func(value)) {
	if !v.isArray() {
		return
	}
	if i < 0 {
		i += index(v.countMembers())
	}
	for _, element := range v.members() {
		if i == 0 {
			next(element)
		}
		if i <= 0 {
			return
		}
		i--
	}
}

// apply follows section 2.3.4 of RFC 9535.
func (s slice) apply(_ *evaluator, v value, next func(value)) {
	stride := 1
	if s.stride != nil {
		stride = *s.stride
	}
	if !v.isArray() || stride == 0 {
		return
	}
	var elements []value
	for _, element := range v.members() {
		elements = append(elements, element)
	}
	size := len(elements)
	stride = max(-size-1, min(stride, size+1)) // so that adding it cannot overflow
	first, beyond := 0, size
	if stride < 0 {
		first, beyond = size-1, -1
	}
	clamp := func(bound *int, otherwise int) int {
		if bound == nil {
			return otherwise
		}
		at := *bound
		if at < 0 {
			at += size
		}
		return max(min(first, beyond), min(at, max(first, beyond)))
	}
	end := clamp(s.end, beyond)
	for i := clamp(s.start, first); stride > 0 && i < end || stride < 0 && i > end; i += stride {
		next(elements[i])
	}
}

func (f filter) apply(e *evaluator, v value, next func(value)) {
	for _, member := range v.members() {
		if !e.spend(len(member.json)) {
			return
		}
		if f.test == nil || e.holds(f.test, member) {
			next(member)
		}
	}
}

func (u union) apply(e *evaluator, v value, next func(value)) {
	for _, selector := range u {
		if e.spend(len(v.json)) {
			selector.apply(e, v, next)
		}
	}
}

func (d descent) apply(e *evaluator, v value, next func(value)) {
	next(v)
	for _, member := range v.members() {
		if !e.spend(len(member.json)) {
			return
		}
		d.apply(e, member, next)
	}
}
