package workspace

import (
	"fmt"
	"iter"
	"slices"
	"strings"
	"unicode/utf8"

	"github.com/triglot/triglot/plurnk"
)

// A reply is the answers to a turn, held to a size limit. Content, such as the
// lines of a file, may fill only part of it. The rest is kept for saying what
// landed and, last of all, why the turn ended.
type reply struct {
	limit   int
	size    int
	answers []answer
	refused bool

	leftOut, failuresLeftOut int // answers for which there was no room

	// sawPending is set by whatever looks at a pending change, and marks the
	// next answer as provisional.
	sawPending bool
}

type answer struct {
	text        string
	provisional bool // it is true only if the pending changes land
}

const (
	maxMessageSize = 600  // of an error's text
	maxPathSize    = 300  // of a path that an answer repeats
	endingSize     = 3072 // is enough for the answers of endWith and String
	framingSize    = 1536 // is enough for an answer's tags, heading and closing note
)

func newAnswer(status plurnk.Status, path plurnk.Path, body string) *plurnk.Send {
	if len(path) > maxPathSize || !utf8.ValidString(string(path)) {
		path = ""
	}
	return &plurnk.Send{Header: plurnk.Header{Path: path}, Status: &status, Body: strings.ToValidUTF8(body, "\uFFFD")}
}

// say adds an answer.
func (r *reply) say(status plurnk.Status, path plurnk.Path, body string) {
	r.add(newAnswer(status, path, body))
}

func (r *reply) add(send *plurnk.Send) {
	text, failed := format(send), *send.Status >= plurnk.StatusBadRequest
	if r.size+len(text) <= r.limit-endingSize {
		r.answers = append(r.answers, answer{text, r.sawPending})
		r.size += len(text)
	} else if r.leftOut++; failed {
		r.failuresLeftOut++
	}
	r.refused, r.sawPending = r.refused || failed, false
}

func format(send *plurnk.Send) string {
	text, err := plurnk.Format(send, plurnk.WithLimits(plurnk.Limits{MaxItemSize: len(send.Body) + framingSize}))
	if err != nil {
		// A handler's body is JSON that nests too deeply, or its status is absurd.
		status := min(max(*send.Status, plurnk.StatusProcessing), plurnk.StatusInternalServerError)
		return format(newAnswer(status, "", "Response:\n"+send.Body))
	}
	return text
}

// roomForContent returns how many bytes of content the next answer may hold.
func (r *reply) roomForContent() int { return max(r.maxContent()-r.size, 0) }

func (r *reply) maxContent() int { return r.limit - r.limit/8 - endingSize - framingSize }

// fit joins as many rows as there is room for. Each row comes with its number,
// and next is that of the first row left out, or 0 if none is.
func (r *reply) fit(rows iter.Seq2[int, string]) (text string, next int) {
	var out strings.Builder
	for number, row := range rows {
		row = strings.ToValidUTF8(row, "\uFFFD")
		if len(row) >= r.maxContent() { // it would not fit in any reply
			row = fmt.Sprintf("%s [cut from %d bytes: use a matcher to see other parts]", clip(row, r.maxContent()/2), len(row))
		}
		if out.Len()+len(row) >= r.roomForContent() {
			return out.String(), max(number, 1)
		}
		out.WriteString(row)
		out.WriteByte('\n')
	}
	return out.String(), 0
}

// confirm keeps the provisional answers, once the changes have landed.
func (r *reply) confirm() {
	for i := range r.answers {
		r.answers[i].provisional = false
	}
	r.sawPending = false
}

// endWith tells of the error that ends the turn, and of what is dropped with it.
func (r *reply) endWith(err error, dropped []string, droppedCalls int) {
	count := len(r.answers)
	r.answers = slices.DeleteFunc(r.answers, func(a answer) bool { return a.provisional })
	note := "The turn ended here: nothing after this was run."
	if len(dropped) > 0 {
		note += " These changes were dropped: " + someOf(dropped) + ". Send again those that should stand."
	}
	if droppedCalls > 0 {
		note += " Its messages and changes to URLs that have no answer here were dropped."
	}
	if len(r.answers) < count {
		note += " Answers that relied on a dropped change are left out."
	}
	r.answers = append(r.answers, answer{text: format(answerTo(err))}, answer{text: format(newAnswer(statusFailedDependency, "", note))})
	r.refused = true
}

func (r *reply) String() string {
	var out strings.Builder
	for _, a := range r.answers {
		out.WriteString(a.text)
	}
	if r.leftOut > 0 {
		status := statusPartialContent
		if r.failuresLeftOut > 0 {
			status = plurnk.StatusContentTooLarge
		}
		out.WriteString(format(newAnswer(status, "", fmt.Sprintf(
			"The reply is full. Left out: %s, of which %d failed. Changes that were not dropped have been made; to read on, repeat the reads that have no answer.",
			plural(r.leftOut, "answer"), r.failuresLeftOut))))
	}
	return out.String()
}

// clip shortens text to about size bytes, between two characters.
func clip(text string, size int) string {
	if text = strings.ToValidUTF8(text, "\uFFFD"); len(text) <= size {
		return text
	}
	return strings.ToValidUTF8(text[:size], "") + "…"
}

// someOf lists the first few names.
func someOf(names []string) string {
	var shown []string
	for _, name := range names[:min(len(names), 5)] {
		shown = append(shown, clip(string(escape(name)), 80))
	}
	if more := len(names) - len(shown); more > 0 {
		return fmt.Sprintf("%s and %d more", strings.Join(shown, ", "), more)
	}
	return strings.Join(shown, ", ")
}

func plural(count int, thing string) string {
	if count == 1 {
		return "1 " + thing
	}
	return fmt.Sprintf("%d %ss", count, thing)
}
