package syntax

import (
	"strings"
	"unicode/utf8"
)

type tokenKind int

const (
	tokenEnd      tokenKind = iota
	tokenWord               // name, 123abc
	tokenNumber             // 12, 1.5
	tokenFunc               // $name
	tokenVar                // %name
	tokenQuoted             // 'text', "text"
	tokenBacktick           // `name`
	tokenUnclosed           // an opening quote or backtick with no closing one
	tokenSymbol             // any other character, or one of the pairs
)

// pairs are the symbols of two characters. != is two tokens.
var pairs = []string{"<=", ">=", "<<", "->", "||", "**", ".."}

type token struct {
	kind   tokenKind
	text   string // as written
	offset int    // in the decoded string
	pos    Pos
}

// value returns the token's text without its quotes, or its leading $ or %.
func (t token) value() string {
	switch t.kind {
	case tokenFunc, tokenVar:
		return t.text[1:]
	case tokenQuoted, tokenBacktick:
		inner := t.text[1 : len(t.text)-1]
		if t.text[0] == '"' {
			return strings.ReplaceAll(inner, `\"`, `"`)
		}
		return inner
	}
	return t.text
}

// isName reports whether the token can name a field.
func (t token) isName() bool {
	return t.kind == tokenWord || t.kind == tokenNumber || t.kind == tokenQuoted || t.kind == tokenBacktick
}

// isComputed reports whether the token starts with $ or %.
func (t token) isComputed() bool {
	return t.kind == tokenFunc || t.kind == tokenVar || t.text == "$"
}

func (t token) isInteger() bool {
	return t.kind == tokenNumber && !strings.Contains(t.text, ".")
}

// lexer cuts one key or string into tokens. To look ahead, read from a copy.
type lexer struct {
	text     string // what is left of the decoded string
	raw      string // the same part as the file has it
	offset   int
	pos      Pos
	afterDot bool
}

func newLexer(s jsonString) lexer {
	return lexer{text: s.text, raw: s.raw, pos: Pos{s.pos.Line, s.pos.Column + 1}}
}

func (l *lexer) next() token {
	l.advance(prefixLength(l.text, isSpace))
	kind, length := l.scan()
	t := token{kind: kind, text: l.text[:length], offset: l.offset, pos: l.pos}
	l.advance(length)
	l.afterDot = t.text == "."
	return t
}

// advance passes n bytes of text, and the columns that they take in the file.
func (l *lexer) advance(n int) {
	for _, r := range l.text[:n] {
		size, columns := utf8.RuneLen(r), 1
		if l.raw[0] == '\\' {
			size = escapedLength(l.raw, r)
			columns = size
		}
		l.raw = l.raw[size:]
		l.pos.Column += columns
	}
	l.text = l.text[n:]
	l.offset += n
}

// escapedLength measures the JSON escape that starts raw and stands for r.
func escapedLength(raw string, r rune) int {
	switch {
	case raw[1] != 'u':
		return len(`\n`)
	case r > 0xFFFF:
		return len(`\ud83d\ude00`)
	}
	return len(`\u0000`)
}

func (l *lexer) scan() (kind tokenKind, length int) {
	if l.text == "" {
		return tokenEnd, 0
	}
	switch c := l.text[0]; {
	case isDigit(c):
		return l.scanNumber()
	case isWordByte(c):
		return tokenWord, prefixLength(l.text, isWordByte)
	case c == '$':
		return l.scanSigil(tokenFunc)
	case c == '%':
		return l.scanSigil(tokenVar)
	case c == '\'' || c == '"':
		return l.scanQuoted(tokenQuoted)
	case c == '`':
		return l.scanQuoted(tokenBacktick)
	}
	for _, pair := range pairs {
		if strings.HasPrefix(l.text, pair) {
			return tokenSymbol, len(pair)
		}
	}
	_, length = utf8.DecodeRuneInString(l.text)
	return tokenSymbol, length
}

// scanNumber takes no fraction after a dot, where a.0.1 is a path.
func (l *lexer) scanNumber() (tokenKind, int) {
	length := prefixLength(l.text, isDigit)
	if !l.afterDot && strings.HasPrefix(l.text[length:], ".") {
		length += 1 + prefixLength(l.text[length+1:], isDigit)
	}
	if tail := prefixLength(l.text[length:], isWordByte); tail > 0 {
		return tokenWord, length + tail
	}
	return tokenNumber, length
}

func (l *lexer) scanSigil(kind tokenKind) (tokenKind, int) {
	if length := prefixLength(l.text[1:], isWordByte); length > 0 {
		return kind, 1 + length
	}
	return tokenSymbol, 1
}

func (l *lexer) scanQuoted(kind tokenKind) (tokenKind, int) {
	quote := l.text[0]
	for i := 1; i < len(l.text); i++ {
		if l.text[i] == quote && (quote != '"' || l.text[i-1] != '\\') {
			return kind, i + 1
		}
	}
	return tokenUnclosed, 1
}

func prefixLength(text string, in func(byte) bool) int {
	n := 0
	for n < len(text) && in(text[n]) {
		n++
	}
	return n
}

func isSpace(c byte) bool { return c == ' ' || '\t' <= c && c <= '\r' }
func isDigit(c byte) bool { return '0' <= c && c <= '9' }

func isWordByte(c byte) bool {
	return isDigit(c) || c == '_' || 'a' <= c && c <= 'z' || 'A' <= c && c <= 'Z'
}

func isWord(text string) bool {
	return text != "" && prefixLength(text, isWordByte) == len(text)
}
