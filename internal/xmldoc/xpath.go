package xmldoc

import (
	"cmp"
	"fmt"
	"strings"
	"unicode/utf8"
)

// XPathLimits bound an XPath before the library sees it.
type XPathLimits struct {
	Length int // in bytes; 0 means 4096
	Depth  int // of brackets and parentheses; 0 means 32
}

// An XPath is a compiled expression. It is safe for concurrent use.
//
// Beyond XPath 1.0 it has ends-with, lower-case and matches. It lacks id, lang,
// variables and the namespace axis. A name matches as the document spells it,
// prefix included, so a name with no prefix matches in the default namespace.
type XPath struct {
	paths    []path   // their union is the result, or
	scalar   *formula // the text of a number, string or boolean is
	appetite appetite
}

// Check returns the error that [Compile] would, and is far cheaper.
func Check(expr string, limits XPathLimits) error {
	// The library has limits and name tables of its own, which a short ASCII
	// expression cannot fall foul of.
	const short = 120
	if len(expr) > short || utf8.RuneCountInString(expr) != len(expr) {
		_, err := Compile(expr, limits)
		return err
	}
	p := parser{scanner: scanner{source: expr}, checkOnly: true}
	_, err := p.parse(limits)
	return err
}

// Compile parses an XPath. The error is an *[XPathError].
func Compile(expr string, limits XPathLimits) (*XPath, error) {
	p := parser{scanner: scanner{source: expr}}
	whole, err := p.parse(limits)
	if err != nil {
		return nil, err
	}
	compiled := &XPath{paths: whole.paths, appetite: p.appetite}
	if whole.kind == nodeSet {
		err = compilePaths(compiled.paths)
	} else {
		compiled.scalar = &formula{source: whole.source, kind: text, operands: p.operands}
		err = compiled.scalar.compile()
	}
	if err != nil {
		return nil, err
	}
	return compiled, nil
}

func (p *parser) parse(limits XPathLimits) (term, error) {
	if longest := cmp.Or(limits.Length, 4096); len(p.source) > longest {
		return term{}, &XPathError{Reason: fmt.Sprintf("longer than %d bytes", longest), limit: ErrTooLong}
	}
	if nul := strings.IndexByte(p.source, 0); nul >= 0 || !utf8.ValidString(p.source) {
		return term{}, &XPathError{Offset: max(nul, 0), Reason: "holds bytes that are not text"}
	}
	p.maxDepth = cmp.Or(limits.Depth, 32)
	p.advance()
	whole := p.expr()
	if p.token.kind != endToken {
		p.unexpected()
	}
	if p.err != nil {
		return term{}, p.err
	}
	return whole, nil
}
