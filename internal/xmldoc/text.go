package xmldoc

import (
	"strconv"
	"strings"
	"unicode"
)

const cdataOpener = "<![CDATA["

// text = { characters | "<![CDATA[" characters "]]>" } .
//
// All the pieces make one node.
func (r *reader) text() {
	if r.tree.Depth() == 0 {
		if r.skipSpace(); r.seesText() {
			r.failAt(r.at, "text outside the root element")
		}
		return
	}
	start := r.at
	value := r.textPiece()
	if r.seesText() {
		joined := []byte(value)
		for r.seesText() {
			joined = append(joined, r.textPiece()...)
		}
		value = string(joined)
	}
	if value != "" {
		r.add(Part{Kind: Text, Value: value, Markup: r.source[start:r.at], Offset: start})
	}
}

func (r *reader) seesText() bool {
	return r.err == nil && r.at < len(r.source) && (!r.sees("<") || r.sees(cdataOpener))
}

func (r *reader) textPiece() string {
	r.spend(1)
	start := r.at
	if r.accept(cdataOpener) {
		piece := r.through("]]>")
		r.checkCharacters(piece, start+len(cdataOpener))
		return piece
	}
	piece, _, _ := strings.Cut(r.source[start:], "<")
	r.at += len(piece)
	if i := strings.Index(piece, "]]>"); i >= 0 {
		r.failAt(start+i, "unescaped ]]> not in CDATA section")
	}
	return r.characters(piece, start)
}

// characters checks text that stands at an offset, and replaces its references.
func (r *reader) characters(raw string, offset int) string {
	r.checkCharacters(raw, offset)
	if r.err != nil {
		return ""
	}
	text, unread := expand(raw, r.entities)
	if unread == "" {
		return text
	}
	offset += len(raw) - len(unread)
	name, _, closed := strings.Cut(unread[1:], ";")
	switch {
	case closed && strings.HasPrefix(name, "#"):
		r.failAt(offset, "&%.40s; is not a character that XML allows", name)
	case closed && nameLength(name, true) == len(name):
		r.failAt(offset, "unknown entity &%.40s; (only entities declared in the document as plain text are read)", name)
	default:
		r.failAt(offset, "a bare & must be written &amp;")
	}
	return ""
}

func (r *reader) checkCharacters(raw string, offset int) {
	for i, char := range raw {
		if !isCharacter(char) {
			r.failAt(offset+i, "illegal character code %U", char)
			return
		}
	}
}

func isCharacter(char rune) bool {
	return char >= ' ' && char != 0xFFFE && char != 0xFFFF || char == '\t' || char == '\n' || char == '\r'
}

// expand replaces references such as &amp; and &#233;. If it meets one that it
// cannot replace, unread is the rest of raw from there.
func expand(raw string, entities map[string]string) (text, unread string) {
	var out strings.Builder
	for {
		before, after, found := strings.Cut(raw, "&")
		if !found && out.Len() == 0 {
			return raw, ""
		}
		if out.WriteString(before); !found {
			return out.String(), ""
		}
		name, rest, closed := strings.Cut(after, ";")
		replacement, known := resolve(name, entities)
		if !closed || !known {
			return "", raw[len(before):]
		}
		out.WriteString(replacement)
		raw = rest
	}
}

// resolve returns what the reference &name; stands for.
func resolve(name string, entities map[string]string) (text string, known bool) {
	switch name {
	case "amp":
		return "&", true
	case "lt":
		return "<", true
	case "gt":
		return ">", true
	case "quot":
		return `"`, true
	case "apos":
		return "'", true
	}
	digits, isNumber := strings.CutPrefix(name, "#")
	if !isNumber {
		text, known = entities[name]
		return text, known
	}
	base := 10
	if hex, isHex := strings.CutPrefix(digits, "x"); isHex {
		digits, base = hex, 16
	}
	code, err := strconv.ParseUint(digits, base, 32)
	return string(rune(code)), err == nil && code <= unicode.MaxRune && isCharacter(rune(code))
}
