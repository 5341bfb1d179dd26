package plurnk

import (
	"slices"
	"strings"
)

// checkText looks through a text item for the tags of statements: openers that
// were not read as such, and close tags that close nothing.
func (d *doubter) checkText(i int) {
	item := d.items[i]
	position, positionOffset := item.Position, item.Start
	shown := map[string]region{} // the tags that this text has opened and not closed, and where
	for at := item.Start; at < item.End; at++ {
		if strings.IndexByte("<&:", d.src[at]) < 0 {
			continue
		}
		within, rest := d.regionAt(at), d.src[at:item.End]
		if within.reasoning && within.closed {
			at = within.end - 1
			continue
		}
		if tag := closeTagAt(rest); tag != "" && !isQuoted(d.src, at, at+1+len(tag)) {
			if where, ok := shown[tag]; !ok || where != within {
				d.cutShort(tag, at)
			}
			delete(shown, tag)
		}
		if within == (region{}) {
			d.checkReasoningEnd(i, rest)
		}
		tag := openTagAt(rest)
		if tag == "" {
			continue
		}
		shown[tag] = within
		position, positionOffset = position.after(d.src[positionOffset:at]), at
		switch {
		case within.reasoning:
		case within != region{}:
			d.add(DoubtFenced, i, position, "this %s is in a code fence, so it was not run: to run it, write it with no fence", tag[:opSize])
		case rest[0] == '&':
			d.add(DoubtEscaped, i, position, "this opener is HTML-escaped: write <<%s with plain angle brackets", tag)
		}
	}
}

// regionAt returns the region that holds an offset, or the zero region. The
// offsets of successive calls must not go down.
func (d *doubter) regionAt(offset int) region {
	for len(d.regions) > 0 && d.regions[0].start <= offset {
		if d.regions[0].reasoning {
			d.reasoningTags = nil
		}
		if offset < d.regions[0].end {
			return d.regions[0]
		}
		d.regions = d.regions[1:]
	}
	return region{}
}

// checkReasoningEnd doubts the statements before item i if rest begins with a
// tag such as "</think>" and no reasoning has opened. Some chat templates write
// the opening tag themselves, so that the model's output starts inside it.
func (d *doubter) checkReasoningEnd(i int, rest string) {
	for _, tag := range d.reasoningTags {
		if after, ok := strings.CutPrefix(rest, tag.closing); !ok || strings.HasPrefix(after, "`") {
			continue
		}
		for before, item := range d.items[:i] {
			if item.Statement != nil {
				d.add(DoubtRehearsed, before, item.Position, "this statement comes before %[1]s, so it is taken for reasoning: write statements only after %[1]s", tag.closing)
			}
		}
		d.reasoningTags = nil
		return
	}
}

// tagAt returns the operation and suffix that text begins with, or "".
func tagAt(text string) string {
	if len(text) < opSize || lookUpOp(text) == noOp {
		return ""
	}
	size := opSize
	for size < len(text) && isWordByte(text[size]) {
		size++
	}
	return text[:size]
}

// closeTagAt returns "EDIT1" if text begins with ":EDIT1", and so on.
func closeTagAt(text string) string {
	if text[0] != ':' {
		return ""
	}
	return tagAt(text[1:])
}

// openTagAt returns "EDIT1" if text begins with "<<EDIT1", plain or escaped as in
// HTML, and that is more than a mention.
func openTagAt(text string) string {
	angles := []string{"<", "&lt;", "&#60;", "&#x3c;", "&#x3C;"}
	for range 2 {
		i := slices.IndexFunc(angles, func(angle string) bool { return strings.HasPrefix(text, angle) })
		if i < 0 {
			return ""
		}
		text = text[len(angles[i]):]
	}
	tag := tagAt(text)
	if mention, _ := isMention(text[len(tag):]); mention {
		return ""
	}
	return tag
}

// isQuoted reports whether src[start:end] stands between two backticks.
func isQuoted(src string, start, end int) bool {
	return strings.HasSuffix(src[:start], "`") && strings.HasPrefix(src[end:], "`")
}
