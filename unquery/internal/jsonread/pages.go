package jsonread

import (
	"math"

	"github.com/triglot/triglot/unquery/internal/value"
)

// pageWriter gathers the elements of a large container into pages, each the
// text of a small container of the same kind.
type pageWriter struct {
	kind           value.Kind
	opener, closer byte
	shape          *Shape // nil to keep nothing
	pageSize       int
	pager          *value.Pager

	text   []byte // the page in progress, without its brackets
	length int
	keys   map[string]bool
}

func newPageWriter(opener byte, shape *Shape, config *Config) *pageWriter {
	w := &pageWriter{kind: value.Array, opener: opener, closer: ']', shape: shape, pageSize: config.blockSize() / 8}
	if opener == '{' {
		w.kind, w.closer, w.keys = value.Object, '}', map[string]bool{}
	}
	w.pager = value.NewPager(w.kind)
	return w
}

// shapeOf returns the Shape of an element, or nil for one to leave out.
func (w *pageWriter) shapeOf(key string) *Shape {
	if w.kind == value.Array {
		return w.shape
	}
	return w.shape.member(key)
}

// admit reports whether an element is wanted, and if so records its key.
func (w *pageWriter) admit(key string) bool {
	if w.shapeOf(key) == nil {
		return false
	}
	if w.kind == value.Object {
		if w.keys[key] {
			w.flush() // decoding the page would merge the two
		}
		w.keys[key] = true
		w.pager.AddKey(key)
	}
	return true
}

// addText adds the text of an item, or of a member with its key.
func (w *pageWriter) addText(key, text string) {
	switch {
	case !w.admit(key):
	case len(text) >= w.pageSize:
		w.flush()
		w.addPage(text, 1)
	default:
		w.text = append(append(w.text, text...), ',')
		if w.length++; len(w.text) >= w.pageSize {
			w.flush()
		}
	}
}

// addValue adds an element that is itself paged.
func (w *pageWriter) addValue(key string, element value.Value) {
	if w.admit(key) {
		w.flush()
		w.pager.Add(key, element)
	}
}

func (w *pageWriter) container() value.Value {
	w.flush()
	return w.pager.Container()
}

func (w *pageWriter) flush() {
	if w.length > 0 {
		w.addPage(view(w.text[:len(w.text)-len(",")]), w.length)
		w.text, w.length = w.text[:0], 0
	}
	clear(w.keys)
}

func (w *pageWriter) addPage(elements string, length int) {
	text, shape := w.bracket(elements), w.shape
	w.pager.AddDeferred(length, len(text), func() value.Value { return decodePage(text, shape) })
}

func (w *pageWriter) bracket(elements string) string {
	return string(w.opener) + elements + string(w.closer)
}

// decodePage builds a page, whose text has been checked, in memory of its own.
func decodePage(text string, shape *Shape) value.Value {
	p := parser{scanner: scanner{text: text, final: true, maxDepth: math.MaxInt}}
	page, _ := p.value(0, shape)
	return page
}
