package reference

import (
	"fmt"
	"slices"
	"strings"
)

// A scope is all that one visit can see.
type scope struct {
	place
	variables *variable
	resultKey string
	previous  data // for $prev: the value's result before this visit
}

// A place is a context: a document, and the steps that lead from its root.
type place struct {
	document data
	steps    []step
	outside  *place // the context before the last arrow
}

// A step is a key, or else an index.
type step struct {
	key   string
	index int
	isKey bool
}

func placeOf(document data) place { return place{document: document} }

func (p place) context() data {
	v := p.document
	for _, s := range p.steps {
		if s.isKey {
			v = fieldOf(v, s.key)
		} else {
			v = elementOf(v, s.index)
		}
	}
	return v
}

func (p place) down(s step) place {
	p.steps = append(slices.Clip(p.steps), s)
	return p
}

// up drops the indexes at the end of the path, and then one key.
func (p place) up() place {
	for len(p.steps) > 0 {
		last := p.steps[len(p.steps)-1]
		if p.steps = p.steps[:len(p.steps)-1]; last.isKey {
			break
		}
	}
	return p
}

// children returns the places of the members or elements of the context.
func (p place) children() (children []place) {
	switch v := p.context().(type) {
	case record:
		for _, f := range v {
			children = append(children, p.down(step{key: f.name, isKey: true}))
		}
	case []data:
		for i := range v {
			children = append(children, p.down(step{index: i}))
		}
	}
	return children
}

// allSteps includes those taken before any arrow.
func (p place) allSteps() []step {
	if p.outside == nil {
		return p.steps
	}
	return slices.Concat(p.outside.allSteps(), p.steps)
}

// position returns $path, $key and $index.
func (p place) position() (path, key string, index data) {
	for _, s := range p.allSteps() {
		if s.isKey {
			path, key = path+"."+s.key, s.key
		} else {
			path, index = fmt.Sprintf("%s[%d]", path, s.index), integer(s.index)
		}
	}
	return strings.TrimPrefix(path, "."), key, index
}

func fieldOf(v data, name string) data {
	switch v := v.(type) {
	case record:
		if i := v.index(name); i >= 0 {
			return v[i].value
		}
	case []data:
		found := []data{}
		for _, element := range v {
			if is[record](element) && fieldOf(element, name) != nil {
				found = append(found, fieldOf(element, name))
			}
		}
		return found
	}
	return nil
}

func elementOf(v data, index int) data {
	if elements, _ := v.([]data); 0 <= index && index < len(elements) {
		return elements[index]
	}
	return nil
}

// keysIn splits the text of a computed path. Only keys with dots between them are covered.
func keysIn(v data) []string {
	if v == "" {
		return nil
	}
	path := textOf(v)
	keys := strings.Split(path, ".")
	if strings.ContainsAny(path, "[]/`<") || slices.Contains(keys, "") {
		unsupported("the computed path " + path)
	}
	return keys
}

// A variable is one binding, and leads to the older ones.
type variable struct {
	name  string
	value data
	total bool // it is a parameter that stands for an aggregate or a gathering call
	older *variable
}

func (v *variable) find(name string) *variable {
	for v != nil && v.name != name {
		v = v.older
	}
	return v
}

func (v *variable) clone() *variable {
	if v == nil {
		return nil
	}
	return &variable{v.name, v.value, v.total, v.older.clone()}
}

func (s scope) bind(name string, value data) scope {
	s.variables = &variable{name: name, value: value, older: s.variables}
	return s
}

// detached returns a scope that shares no #assign with s.
func (s scope) detached() scope {
	s.variables = s.variables.clone()
	return s
}

func (s scope) at(p place) scope {
	s.place = p
	return s
}
