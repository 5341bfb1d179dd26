package htmldoc

import (
	"regexp"
	"slices"
	"strings"
	"sync"

	"golang.org/x/net/html"
	"golang.org/x/net/html/atom"

	"github.com/triglot/triglot/internal/xmldoc"
)

// A token is a start tag, a text or a comment in the source.
type token struct {
	label label
	raw   string
	line  int
}

// A label is what a token has in common with the node that is made from it.
type label struct {
	kind html.NodeType
	data string // a text, or a tag's name and the values of its attributes
}

func labelOf(kind html.NodeType, data string, attributes []html.Attribute) label {
	if kind != html.ElementNode {
		return label{kind, data}
	}
	// The parser may reorder attributes, and respell a name: SVG has clipPath.
	parts := []string{strings.ToLower(data)}
	for _, a := range attributes {
		parts = append(parts, a.Val)
	}
	slices.Sort(parts[1:])
	return label{kind, strings.Join(parts, " ")}
}

func tokenize(source string, budget *xmldoc.Budget) (tokens []token, err error) {
	tokenizer, line := html.NewTokenizer(strings.NewReader(source)), 1
	var previous html.Token
	for err == nil && tokenizer.Next() != html.ErrorToken {
		raw := source[:len(tokenizer.Raw())]
		source = source[len(raw):]
		t, start := tokenizer.Token(), line
		switch t.Type {
		case html.SelfClosingTagToken:
			tokenizer.NextIsNotRawText() // <title/> and <style/> are whole elements in SVG
			fallthrough
		case html.StartTagToken:
			tokens = append(tokens, token{labelOf(html.ElementNode, t.Data, t.Attr), raw, start})
		case html.TextToken:
			if dropsLineEnd(previous) && raw[0] == '\n' {
				t.Data, start = t.Data[1:], start+1
			}
			tokens = append(tokens, token{labelOf(html.TextNode, t.Data, nil), raw, start})
		case html.CommentToken:
			tokens = append(tokens, token{labelOf(html.CommentNode, t.Data, nil), raw, start})
		}
		previous, line = t, line+strings.Count(raw, "\n")
		err = budget.Spend(1 + len(t.Attr))
	}
	return tokens, err
}

// dropsLineEnd reports whether the parser ignores a line end straight after t.
func dropsLineEnd(t html.Token) bool {
	return t.Type == html.StartTagToken && (t.DataAtom == atom.Pre || t.DataAtom == atom.Textarea || t.DataAtom == atom.Listing)
}

// locate returns the token that each node below page came from, in document
// order. The parser does not record it, so nodes and tokens are paired by label.
//
// Where a label has as many nodes as tokens, the first node came from the first
// token, and so on. Otherwise the parser added or dropped some, as it does
// <tbody>. Such a node came from the first token with its label that lies
// between those of its neighbours. If there is none, it gets only a line: that
// of the next token, which is the one that made the parser add it.
func locate(page *html.Node, tokens []token) []token {
	places := map[label][]int{} // in tokens
	for i, t := range tokens {
		places[t.label] = append(places[t.label], i)
	}
	var labels []label
	unpaired := map[label]int{} // how many nodes have each label
	for n := range page.Descendants() {
		l := labelOf(n.Type, n.Data, n.Attr)
		labels = append(labels, l)
		unpaired[l]++
	}
	byCount := map[label]bool{}
	for l, count := range unpaired {
		byCount[l] = count == len(places[l])
	}

	// bounds[i] is the token of the first node from i on that is paired by count.
	bounds, bound := make([]int, len(labels)), len(tokens)
	for i, l := range slices.Backward(labels) {
		if byCount[l] {
			unpaired[l]--
			bound = places[l][unpaired[l]]
		}
		bounds[i] = bound
	}

	origins, next := make([]token, len(labels)), 0
	for i, l := range labels {
		switch j, _ := slices.BinarySearch(places[l], next); {
		case byCount[l]:
			origins[i], next = tokens[bounds[i]], bounds[i]+1
		case j < len(places[l]) && places[l][j] < bounds[i]:
			origins[i], next = tokens[places[l][j]], places[l][j]+1
		case len(tokens) > 0:
			origins[i].line = tokens[min(next, len(tokens)-1)].line
		}
	}
	return origins
}

var attributePattern = sync.OnceValue(func() *regexp.Regexp {
	return regexp.MustCompile(`([^\s/>=]+)(?:\s*=\s*(?:"[^"]*"|'[^']*'|[^\s>]*))?`)
})

// A place is where an attribute stands in its tag.
type place struct{ index, linesDown int }

// attributePlaces finds the attributes of a start tag, by their lower-case names.
func attributePlaces(tag string) map[string]place {
	places, at := map[string]place{}, place{}
	counted := 0
	for _, match := range attributePattern().FindAllStringSubmatchIndex(tag, -1) {
		at.index++
		at.linesDown += strings.Count(tag[counted:match[0]], "\n")
		counted = match[0]
		if name := strings.ToLower(tag[match[2]:match[3]]); places[name].index == 0 {
			places[name] = at
		}
	}
	return places
}
