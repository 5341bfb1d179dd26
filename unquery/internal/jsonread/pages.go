package jsonread

import (
	"context"
	"math"
	"sync"

	"github.com/triglot/triglot/unquery/internal/feed"
	"github.com/triglot/triglot/unquery/internal/value"
)

// pageWriter gathers the elements of a long container into pages.
type pageWriter struct {
	kind           value.Kind
	opener, closer byte
	shape          *Shape // nil to keep nothing
	pageSize       int
	config         *Config

	pages  []page
	text   []byte // the page in progress, without its brackets
	length int    // its elements
}

// page is the text of a small container of the same kind as the long one, or
// else one element that is long itself.
type page struct {
	text    string
	length  int
	key     string
	element value.Value
}

const (
	// maxPageSize is small enough to decode a page for the sake of one item.
	maxPageSize = 4 << 10
	// maxSmallMember is the most text of a member that is decoded afresh each time
	// it is looked up. A larger one gets a page to itself, which can stay decoded.
	maxSmallMember = 512
)

func newPageWriter(opener byte, shape *Shape, config *Config) *pageWriter {
	w := &pageWriter{kind: value.Array, opener: opener, closer: ']', shape: shape, config: config}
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
	case len(text) >= w.pageSize || w.kind == value.Object && len(text) > maxSmallMember:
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

// addValue adds an element that is long itself.
func (w *pageWriter) addValue(key string, element value.Value) {
	if w.shapeOf(key) != nil {
		w.flush()
		w.pages = append(w.pages, page{length: 1, key: key, element: element})
	}
}

func (w *pageWriter) flush() {
	if w.length > 0 {
		w.addPage(feed.View(w.text[:len(w.text)-len(",")]), w.length)
		w.text, w.length = w.text[:0], 0
	}
}

func (w *pageWriter) addPage(elements string, length int) {
	w.pages = append(w.pages, page{text: string(w.opener) + elements + string(w.closer), length: length})
}

// container returns what has been added. The error is ErrTooLarge or that of ctx.
func (w *pageWriter) container(ctx context.Context) (value.Value, error) {
	pager, shape, decoder := value.NewPager(w.kind, w.config.Pages), w.shape, &decoder{fast: w.config.fast()}
	if w.flush(); w.kind == value.Object {
		keys, err := w.indexKeys(ctx)
		if err != nil {
			return value.Value{}, err
		}
		pager.FindWith(func(key string) (value.Value, bool) {
			m, found := keys.find(key)
			switch {
			case !found:
				return value.Value{}, false
			case keys.pages[m.page].length == 1:
				return pager.Page(m.page).Field(key), true
			}
			return decoder.member(keys.pages[m.page].text, m.value, shape.member(key)), true
		})
	}
	for _, p := range w.pages {
		if text := p.text; text != "" {
			pager.AddDeferred(p.length, text, func() value.Value { return decoder.page(text, shape) })
		} else {
			pager.Add(p.key, p.element)
		}
	}
	return pager.Container(), nil
}

// decoder builds values from the text of pages, each in memory of its own. It is
// safe for concurrent use.
type decoder struct {
	fast     bool
	builders sync.Pool
}

func (d *decoder) builder(text string) *builder {
	b, ok := d.builders.Get().(*builder)
	if !ok {
		b = &builder{parser: &parser{scanner: pageScanner("")}}
	}
	b.parser.text, b.arena = text, value.Arena{}
	return b
}

// page builds all of a page.
func (d *decoder) page(text string, shape *Shape) value.Value {
	b := d.builder(text)
	defer d.builders.Put(b)
	if d.fast {
		b.start(b.parser, text)
		if v, k := b.value(0, 0, shape, math.MaxInt); k != gaveUp {
			return v
		}
	}
	v, _ := b.parser.value(0, shape)
	return v
}

// member builds the value at text[i:].
func (d *decoder) member(text string, i int, shape *Shape) value.Value {
	b := d.builder(text)
	defer d.builders.Put(b)
	v, _ := b.parser.value(i, shape)
	return v
}

// pageScanner returns a scanner for the text of a page, which has no faults.
func pageScanner(text string) scanner {
	return scanner{text: text, final: true, maxDepth: math.MaxInt}
}
