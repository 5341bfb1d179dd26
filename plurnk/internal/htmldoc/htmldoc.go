// Package htmldoc reads HTML as browsers do, into the tree of package xmldoc.
//
// The parser of x/net/html repairs a page: it closes open tags, adds missing
// ones such as <tbody>, and moves what is misplaced. An element's markup is thus
// not always a piece of the source. It is written anew, as a browser's outerHTML
// is (convert.go), while its line is found in the source (locate.go).
package htmldoc

import (
	"errors"
	"fmt"
	"io"
	"regexp"
	"strings"
	"sync"
	"unicode/utf8"

	"golang.org/x/net/html"

	"github.com/triglot/triglot/internal/textenc"
	"github.com/triglot/triglot/internal/xmldoc"
)

// parserDepth is how deeply x/net/html lets elements nest.
const parserDepth = 512

// The limits that a caller cannot raise.
var (
	ErrParserDepth = fmt.Errorf("HTML nests more than %d deep", parserDepth)
	ErrTooLarge    = errors.New("HTML grows to many times its size when its tags are repaired")
)

var (
	pageStart = sync.OnceValue(func() *regexp.Regexp {
		return regexp.MustCompile(`(?is)\A(?:\s|<!--(?:[^-]|-[^-]|--+[^->])*--+>|<\?[^>]*>)*<(?:!doctype\s+)?html(?:[\s/>]|\z)`)
	})
	metaCharset = sync.OnceValue(func() *regexp.Regexp {
		return regexp.MustCompile(`(?i)<(?:meta\s[^>]*?charset|\?xml\s[^>]*?encoding)\s*=\s*["']?\s*([\w:.-]+)`)
	})
)

// headSize is how much of a page is searched for its first tag and its encoding.
const headSize = 16 << 10

// IsPage reports whether src begins with <!doctype html or <html, in any letter
// case. Spaces, comments and an XML declaration may come first.
func IsPage(src []byte) bool {
	text := textenc.Unicode(src)
	return pageStart().Match(text[:min(len(text), headSize)])
}

// Parse reads a page and returns its document node. Any text is HTML, so the
// error is [xmldoc.ErrTooDeep], one of the two above, or the meter's.
func Parse(src []byte, maxDepth int, meter xmldoc.Meter) (*xmldoc.Node, error) {
	source, budget := decode(src), &xmldoc.Budget{Meter: meter}
	input := &meteredReader{rest: source, budget: budget}
	page, err := html.Parse(input)
	switch {
	case input.err != nil:
		return nil, input.err
	case err != nil && maxDepth > parserDepth: // the parser has no other error
		return nil, ErrParserDepth
	case err != nil:
		return nil, xmldoc.ErrTooDeep
	}
	tokens, err := tokenize(source, budget)
	if err != nil {
		return nil, err
	}
	c := converter{
		tree: xmldoc.NewBuilder(), origins: locate(page, tokens),
		maxDepth: maxDepth, maxSize: 1<<20 + 16*len(source), budget: budget,
	}
	if err := c.children(page); err != nil {
		return nil, err
	}
	return c.tree.Close(c.out.String()), nil
}

// decode returns src as UTF-8 with LF line ends. A page that is not Unicode is
// in the encoding that it declares, or else, as for a browser, in Windows-1252.
func decode(src []byte) string {
	text := textenc.Unicode(src)
	if textenc.FirstInvalid(text) >= 0 {
		var declared string
		if match := metaCharset().FindSubmatch(text[:min(len(text), headSize)]); match != nil {
			declared = strings.ToLower(string(match[1]))
		}
		if strings.HasPrefix(declared, "utf") || declared == "" && isMostlyUTF8(text) {
			text = []byte(strings.ToValidUTF8(string(text), "\uFFFD"))
		} else {
			codePage, _ := textenc.Lookup(declared) // a browser ignores a name that it does not know
			text, _ = textenc.Decode(text, codePage)
		}
	}
	return string(textenc.NormalizeNewlines(text))
}

// isMostlyUTF8 tells UTF-8 with a few stray bytes from text in a code page, in
// which bytes seldom happen to form a character of UTF-8.
func isMostlyUTF8(text []byte) bool {
	balance := 0
	for _, char := range string(text) {
		if char == utf8.RuneError {
			balance--
		} else if char >= utf8.RuneSelf {
			balance++
		}
	}
	return balance >= 0
}

// A meteredReader hands out text in small pieces and asks the meter before each.
// An error from its reader is the only way to stop the parser.
type meteredReader struct {
	rest   string
	budget *xmldoc.Budget
	err    error
}

func (r *meteredReader) Read(p []byte) (int, error) {
	const piece = 1024
	if r.rest == "" {
		return 0, io.EOF
	}
	if r.err = r.budget.Spend(piece); r.err != nil {
		return 0, r.err
	}
	n := copy(p[:min(len(p), piece)], r.rest)
	r.rest = r.rest[n:]
	return n, nil
}
