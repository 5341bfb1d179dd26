package plurnk

import (
	"cmp"
	"fmt"
	"slices"
	"strings"

	"github.com/triglot/triglot/plurnk/internal/weburl"
)

// A Doubt is something that parses, but is probably not what the model meant.
type Doubt struct {
	Kind     DoubtKind
	Item     int      // the index of the statement or text in [Result.Items]
	Position Position // of the statement's opener
	Message  string   // one line that tells the model what to write instead
}

// A DoubtKind says what a [Doubt] is about.
type DoubtKind string

// The kinds of doubt.
const (
	DoubtUnclosed  DoubtKind = "unclosed"  // a body holds its own opener, so a close tag was forgotten
	DoubtCutShort  DoubtKind = "cut short" // a close tag comes again, so the first was part of the body
	DoubtFenced    DoubtKind = "fenced"    // a statement stands in a skipped fence
	DoubtQuoted    DoubtKind = "quoted"    // a statement stands between backticks, as an example would
	DoubtEscaped   DoubtKind = "escaped"   // an opener is written as HTML, with &lt;
	DoubtRehearsed DoubtKind = "rehearsed" // a statement is followed by the end of reasoning that never opened
	DoubtGlob      DoubtKind = "glob"      // the local path to be written holds * or ?
	DoubtXPath     DoubtKind = "xpath"     // an XPath does not begin with "//", and so is read as a glob
)

// Doubts returns the doubts about the items that [ParseWith] gives for the same
// text and options, in the order of the items. It needs the whole text, since
// what follows a statement can put it in doubt.
func Doubts(src string, opts ...Option) []Doubt {
	d := doubter{src: src, lastWithTag: map[string]int{}}
	p := newParser(settingsOf(opts))
	p.input, p.onSkip = src, func(r region) { d.regions = append(d.regions, r) }
	d.items, d.reasoningTags = p.finish().Items, p.reasoningTags()
	for i, item := range d.items {
		if item.Statement != nil {
			d.checkStatement(i, item.Statement)
		} else if item.Text != "" {
			d.checkText(i)
		}
	}
	slices.SortStableFunc(d.doubts, func(a, b Doubt) int { return cmp.Compare(a.Item, b.Item) })
	return d.doubts
}

// A doubter goes through the items of one text.
type doubter struct {
	src    string
	items  []Item
	doubts []Doubt

	regions       []region       // those not yet reached
	reasoningTags []tagPair      // nil once reasoning has opened or closed
	lastWithTag   map[string]int // the latest statement with each tag, such as "EDIT1"
}

func (d *doubter) add(kind DoubtKind, item int, at Position, format string, args ...any) {
	d.doubts = append(d.doubts, Doubt{kind, item, at, shortLine(fmt.Sprintf(format, args...))})
}

func (d *doubter) checkStatement(i int, s Statement) {
	head, fields := s.Head(), s.fields()
	tag, body := string(s.Op())+head.Suffix, fields.body()
	d.lastWithTag[tag] = i
	switch {
	case !holdsOpener(body, tag):
	case tagAt(body) == tag: // as in <<READ(a):READ
		d.add(DoubtUnclosed, i, head.Position, "a colon is missing: with no body, end with ::%s", tag)
	default:
		d.add(DoubtUnclosed, i, head.Position, "the body holds another <<%[1]s: close the first with :%[1]s, "+
			"or to quote the second, open with <<%[2]s and close with :%[2]s", tag, freeTag(tag, body))
	}
	// In a turn that was cut off after "(Mode::EDIT)", no second close tag comes.
	if rest := d.src[d.items[i].End:]; strings.HasSuffix(body, ":") && strings.IndexAny(rest[:min(len(rest), 1)], ")]};") == 0 {
		d.cutShort(tag, len(d.src))
	}
	if item := d.items[i]; strings.HasSuffix(d.src[:item.Start], "`") && strings.HasPrefix(d.src[item.End:], "`") {
		d.add(DoubtQuoted, i, head.Position, "this %s is between backticks: to run it, write it bare; to show it, use a code fence", s.Op())
	}
	var written Path
	if s.Op() == OpEdit {
		written = head.Path
	} else if fields.destination != nil {
		written = *fields.destination
	}
	scheme := string(written[:weburl.SchemeSize(string(written))])
	if (scheme == "" || strings.EqualFold(scheme, "file")) && strings.ContainsAny(string(written), "*?") {
		d.add(DoubtGlob, i, head.Position, "%s cannot write to a glob: name one file, or write * as %%2A and ? as %%3F", s.Op())
	}
	if fields.matcher != nil && isWrappedXPath(body) {
		d.add(DoubtXPath, i, head.Position, "an XPath must begin with //: select the nodes, as in //a[1], with no function or bracket around them")
	}
}

// cutShort doubts the latest statement with the tag, whose body seems to run to end.
func (d *doubter) cutShort(tag string, end int) {
	i, ok := d.lastWithTag[tag]
	if !ok {
		return
	}
	delete(d.lastWithTag, tag)
	item := d.items[i]
	end = min(end, item.End+maxTagSearch)
	d.add(DoubtCutShort, i, item.Position, "the body seems to hold :%[1]s, which ends it early: open with <<%[2]s and close with :%[2]s",
		tag, freeTag(tag, d.src[item.Start:end]))
}

// maxTagSearch bounds the text after a statement that is searched to suggest a tag.
const maxTagSearch = 4 << 10

// freeTag returns a tag of the same operation that can enclose body.
func freeTag(tag, body string) string {
	op := tag[:opSize]
	return op + chooseSuffix(Op(op), "", strings.ReplaceAll(body, "<<", ":")+":"+tag)
}

// holdsOpener reports whether body holds "<<" and tag, other than as a mention.
func holdsOpener(body, tag string) bool {
	for opener := "<<" + tag; ; {
		_, rest, found := strings.Cut(body, opener)
		if !found {
			return false
		}
		if mention, _ := isMention(rest); !mention && (rest == "" || !isWordByte(rest[0])) {
			return true
		}
		body = rest
	}
}

// isWrappedXPath reports whether a matcher is an XPath such as (//a)[1], count(//a) or .//a.
func isWrappedXPath(matcher string) bool {
	before, after, found := strings.Cut(matcher, "//")
	if !found || before == "" || after == "" || !isLetter(after[0]) && after[0] != '*' && after[0] != '@' {
		return false
	}
	calls := strings.Split(strings.TrimSuffix(before, "."), "(")
	for _, name := range calls[:len(calls)-1] {
		switch strings.TrimSpace(name) {
		case "", "boolean", "ceiling", "concat", "contains", "count", "floor", "local-name", "name", "namespace-uri",
			"normalize-space", "not", "number", "round", "starts-with", "string", "string-length", "substring",
			"substring-after", "substring-before", "sum", "translate":
		default:
			return false
		}
	}
	return strings.TrimSpace(calls[len(calls)-1]) == ""
}
