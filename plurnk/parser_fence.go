package plurnk

import "strings"

// A fence follows Markdown's fenced code blocks through a text, a byte at a time.
//
// A block opens with a run of three or more backticks or tildes at the start of
// a line, and closes at a line with only such a run, at least as long. Lists and
// quotations are not tracked, so an opening run may have any margin before it:
// indentation, "> ", "- " or "1. ".
type fence struct {
	opening fenceRun // of the open block; zero outside one
	run     fenceRun // on the current line
	part    linePart
}

type fenceRun struct {
	margin int // columns before the run
	quoted bool
	mark   byte // '`' or '~'
	length int
}

// A linePart says where in its line the next byte stands.
type linePart uint8

const (
	inMargin linePart = iota
	inRun
	afterOpeningRun
	afterClosingRun
	inRestOfLine
)

func (f *fence) isOpen() bool { return f.opening.length > 0 }

// read takes the next byte. Reading a "<" twice is the same as reading it once.
func (f *fence) read(c byte) {
	if f.part == inRun && c != f.run.mark {
		f.endRun()
	}
	switch {
	case c == '\n' || c == '\r':
		if f.part == afterClosingRun {
			f.opening = fenceRun{}
		}
		f.part, f.run = inMargin, fenceRun{}
	case f.part == inMargin:
		f.readMargin(c)
	case f.part == inRun:
		f.run.length++
	case f.part == afterOpeningRun && c == '`' && f.run.mark == '`':
		f.opening, f.part = fenceRun{}, inRestOfLine // it was inline code: ```x```
	case f.part == afterClosingRun && !isSpace(c):
		f.part = inRestOfLine
	}
}

func (f *fence) readMargin(c byte) {
	switch {
	case c == '`' || c == '~':
		f.part, f.run.mark, f.run.length = inRun, c, 1
	case c == '\t':
		f.run.margin += 4
	case c == '>':
		f.run.margin++
		f.run.quoted = true
	case c == ' ', !f.isOpen() && (isDigit(c) || strings.IndexByte("-+*.)", c) >= 0):
		f.run.margin++
	default:
		f.part = inRestOfLine
	}
}

func (f *fence) endRun() {
	run, opening := f.run, f.opening
	switch {
	case !f.isOpen() && run.length >= 3:
		f.opening, f.part = run, afterOpeningRun
	case run.mark == opening.mark && run.length >= opening.length &&
		run.quoted == opening.quoted && run.margin <= opening.margin+3:
		f.part = afterClosingRun
	default:
		f.part = inRestOfLine
	}
}
