package jsonread

import (
	"context"
	"math"

	"github.com/triglot/triglot/unquery/internal/value"
)

// pageWriter gathers the elements of a large container into pages.
type pageWriter struct {
	kind           value.Kind
	opener, closer byte
	shape          *Shape // nil to keep nothing
	pageSize       int
	cache          *value.PageCache

	pages  []page
	text   []byte // the page in progress, without its brackets
	length int    // its elements
}

// page is the text of a small container of the same kind as the large one, or
// else one element that was too large for the window.
type page struct {
	text    string
	length  int
	key     string
	element value.Value
}

// maxPageSize is small enough to decode a page for the sake of one element.
const maxPageSize = 4 << 10

func newPageWriter(opener byte, shape *Shape, config *Config) *pageWriter {
	w := &pageWriter{kind: value.Array, opener: opener, closer: ']', shape: shape, cache: config.Pages}
	if w.pageSize = min(config.blockSize()/8, maxPageSize); opener == '{' {
		w.kind, w.closer = value.Object, '}'
	}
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
		w.length++
	}
}

// addValue adds an element that was too large for the window.
func (w *pageWriter) addValue(key string, element value.Value) {
	if w.shapeOf(key) != nil {
		w.flush()
		w.pages = append(w.pages, page{length: 1, key: key, element: element})
	}
}

func (w *pageWriter) flush() {
	if w.length > 0 {
		w.addPage(view(w.text[:len(w.text)-len(",")]), w.length)
		w.text, w.length = w.text[:0], 0
	}
}

func (w *pageWriter) addPage(elements string, length int) {
	w.pages = append(w.pages, page{text: string(w.opener) + elements + string(w.closer), length: length})
}

// container returns what has been added, or the error of ctx.
func (w *pageWriter) container(ctx context.Context) (value.Value, error) {
	if w.flush(); w.kind == value.Object {
		if err := w.mergeRepeats(ctx); err != nil {
			return value.Value{}, err
		}
	}
	pager, shape := value.NewPager(w.kind, w.cache), w.shape
	for _, p := range w.pages {
		if text := p.text; text != "" {
			pager.AddDeferred(p.length, text, func() value.Value { return decodePage(text, shape) })
		} else {
			pager.Add(p.key, p.element)
		}
	}
	return pager.Container(), nil
}

// pageScanner returns a scanner for the text of a page, which has no faults.
func pageScanner(text string) scanner {
	return scanner{text: text, final: true, maxDepth: math.MaxInt}
}

// decodePage builds a page in memory of its own.
func decodePage(text string, shape *Shape) value.Value {
	p := parser{scanner: pageScanner(text)}
	page, _ := p.value(0, shape)
	return page
}
