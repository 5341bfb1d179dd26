package jsonread

import (
	"context"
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
	length int    // without the repeats of a key, which decoding merges
	keys   map[string]bool
}

// maxPageSize is small enough to decode a page for the sake of one element.
const maxPageSize = 4 << 10

func newPageWriter(opener byte, shape *Shape, config *Config) *pageWriter {
	w := &pageWriter{kind: value.Array, opener: opener, closer: ']', shape: shape, pageSize: min(config.blockSize()/8, maxPageSize)}
	if opener == '{' {
		w.kind, w.closer, w.keys = value.Object, '}', map[string]bool{}
	}
	w.pager = value.NewPager(w.kind, config.Pages)
	return w
}

// shapeOf returns the Shape of an element, or nil for one to leave out.
func (w *pageWriter) shapeOf(key string) *Shape {
	if w.kind == value.Array {
		return w.shape
	}
	return w.shape.member(key)
}

// addText adds the text of an item, or of a member with its key.
func (w *pageWriter) addText(key, text string) {
	switch {
	case w.shapeOf(key) == nil:
	case len(text) >= w.pageSize:
		w.flush()
		w.addPage(text, 1)
	default:
		if len(w.text)+len(text)+len("[]") > w.pageSize {
			w.flush()
		}
		w.text = append(append(w.text, text...), ',')
		if w.length++; w.kind == value.Object {
			w.keys[key] = true
			w.length = len(w.keys)
		}
	}
}

// addValue adds an element that was too large for the window.
func (w *pageWriter) addValue(key string, element value.Value) {
	if w.shapeOf(key) != nil {
		w.flush()
		w.pager.Add(key, element)
	}
}

func (w *pageWriter) container(ctx context.Context) (value.Value, error) {
	w.flush()
	return w.pager.Container(ctx)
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
