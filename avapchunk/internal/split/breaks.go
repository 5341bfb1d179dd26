package split

import (
	"strings"
	"unicode"
	"unicode/utf8"
)

// Each function whose name ends in Break reports whether a line may be cut
// between two texts, neither of which is empty.

const (
	// afterStop may stand between a sentence's full stop and its end.
	afterStop = `"')]*_”’»）」』】`
	// wideStops end a sentence with no space after them.
	wideStops = "。！？．"
)

func isSentenceBreak(before, after string) bool {
	if last := before[len(before)-1]; last == ' ' || after[0] == ' ' {
		return isWordBreak(before, after) && endsSentence(before) && !goesOn(before, after)
	} else if last < utf8.RuneSelf || after[0] == '\n' {
		return false
	}
	next, _ := utf8.DecodeRuneInString(after)
	return strings.ContainsRune(wideStops, finalStop(before)) && !strings.ContainsRune(afterStop+wideStops, next)
}

// finalStop returns the last character of text but for spaces, quotes and the like.
func finalStop(text string) rune {
	stop, _ := utf8.DecodeLastRuneInString(trimToStop(text))
	return stop
}

func trimToStop(text string) string {
	const longestEnding = 32 // bytes, so that a run of spaces is not read again at each of them
	start := max(0, len(text)-longestEnding)
	return text[start : start+len(strings.TrimRight(text[start:], " "+afterStop))]
}

func endsSentence(text string) bool {
	stop := finalStop(text)
	if stop != '.' {
		return strings.ContainsRune("!?।؟"+wideStops, stop)
	}
	switch lastWord(text) {
	case "e.g.", "E.g.", "i.e.", "I.e.", "cf.", "vs.", "Mr.", "Mrs.", "Ms.", "Dr.", "Prof.", "Sr.", "Sra.", "Fig.", "approx.":
		return false
	}
	return true
}

// goesOn reports whether a stop that may end a sentence, such as that of "etc." or
// of a quoted question, is followed by more of the same one.
func goesOn(before, after string) bool {
	next, _ := utf8.DecodeRuneInString(strings.TrimPrefix(after, " "))
	word := lastWord(before)
	last, _ := utf8.DecodeLastRuneInString(strings.TrimSuffix(before, " "))
	isQuoted := finalStop(before) != '.' && strings.ContainsRune(`"”’»)`, last)
	return unicode.IsLower(next) && (isQuoted || word == "etc." || strings.Count(word, ".") > 1 && len(word) <= len("a.b.c."))
}

func lastWord(text string) string {
	text = trimToStop(text)
	return strings.ReplaceAll(text[strings.LastIndexAny(text, " \n(*_")+1:], `\.`, ".")
}

// isWordBreak holds on either side of a run of spaces, so that a word that just
// fits is not cut and the parts still join up to the line.
func isWordBreak(before, after string) bool {
	return isSpace(before[len(before)-1]) != isSpace(after[0]) && !looksLikeFence(after)
}

// isElementBreak holds between two elements of HTML, such as the cells in "</td><td>".
func isElementBreak(before, after string) bool {
	return strings.HasSuffix(before, ">") && strings.HasPrefix(after, "<") && !strings.HasPrefix(after, "</") &&
		strings.HasPrefix(before[max(strings.LastIndexByte(before, '<'), 0):], "</")
}

func isSpace(c byte) bool { return c == ' ' || c == '\t' }

// isCharacterBreak keeps an accent with its letter, and a joined emoji whole.
func isCharacterBreak(before, after string) bool {
	const joiner = "\u200d"
	next, _ := utf8.DecodeRuneInString(after)
	if next < utf8.RuneSelf {
		return next != '`' && next != '~' || !looksLikeFence(after)
	}
	return !unicode.IsMark(next) && !strings.HasPrefix(after, joiner) && !strings.HasSuffix(before, joiner)
}

func isCodePointBreak(_, _ string) bool { return true }

// looksLikeFence reports whether text would open or close a fence if it began a line.
func looksLikeFence(text string) bool {
	text = strings.TrimLeft(text[:min(len(text), 8)], " ")
	return strings.HasPrefix(text, "```") || strings.HasPrefix(text, "~~~")
}

// trimMarkers drops what marks a line as a quote, list item, heading or row:
// that is no sentence or word to be left by itself.
func trimMarkers(line string) string {
	for {
		line = strings.TrimLeft(line, " \t>")
		afterNumber := strings.TrimLeft(line, "0123456789")
		afterMarker := strings.TrimLeft(afterNumber, "-*+#|.)")
		if len(afterMarker) == len(afterNumber) || !strings.HasPrefix(afterMarker, " ") {
			return line
		}
		line = afterMarker
	}
}

// trimClosers drops the closing tags, bars and spaces that end a line. It reads only
// the last few bytes, since a long line is looked at again for each of its parts.
func trimClosers(line string) string {
	const longestEnding = 200
	start := max(0, len(line)-longestEnding)
	for ending := line[start:]; ; {
		ending = strings.TrimRight(ending, " \t|")
		tag := strings.LastIndex(ending, "</")
		if tag < 0 || strings.IndexByte(ending[tag:], '>') != len(ending)-tag-1 {
			return line[:start+len(ending)]
		}
		ending = ending[:tag]
	}
}
