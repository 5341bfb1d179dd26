package eval

import (
	"strings"
	"unicode"
	"unicode/utf8"

	"github.com/triglot/triglot/unquery/internal/value"
)

func lower(m *machine, args []value.Value) value.Value {
	return value.BorrowString(m.convert(args[0], strings.ToLower))
}

func upper(m *machine, args []value.Value) value.Value {
	return value.BorrowString(m.convert(args[0], strings.ToUpper))
}

// convert returns the text of v, changed by a function that may return it as it is.
func (m *machine) convert(v value.Value, change func(string) string) string {
	m.reserve(v.Len())
	return change(v.Text())
}

func length(m *machine, args []value.Value) value.Value {
	return value.NewInt(int64(utf8.RuneCountInString(m.text(args[0]))))
}

// substring is $substr(text, start, length). A negative length is no limit.
func substring(m *machine, args []value.Value) value.Value {
	start, count := truncate(m.number(args[1])), value.NewInt(-1)
	if len(args) > 2 {
		count = truncate(m.number(args[2]))
	}
	if start.IsNull() || count.IsNull() {
		return value.Value{}
	}
	text := args[0].Text()
	text = text[m.offset(text, start.Int()):]
	return value.BorrowString(text[:m.offset(text, count.Int())])
}

// offset returns where code point n starts in text, or the end of text.
func (m *machine) offset(text string, n int64) int {
	if n < 0 || n >= int64(len(text)) {
		return len(text)
	}
	m.spend(int(n) / bytesMadePerStep)
	for i := range text {
		if n--; n < 0 {
			return i
		}
	}
	return len(text)
}

func find(m *machine, args []value.Value) value.Value {
	return m.offsets(m.text(args[0]), m.text(args[1]))
}

func findFolded(m *machine, args []value.Value) value.Value {
	return m.offsets(m.convert(args[0], foldCase), m.convert(args[1], foldCase))
}

// foldCase leaves every code point at its offset.
func foldCase(text string) string {
	return strings.Map(func(r rune) rune { return unicode.ToLower(unicode.ToUpper(r)) }, text)
}

// offsets returns each code point offset at which part stands in text.
func (m *machine) offsets(text, part string) value.Value {
	var found value.List
	_, width := utf8.DecodeRuneInString(part)
	for passed := 0; part != ""; passed++ {
		i := strings.Index(text, part)
		if i < 0 {
			break
		}
		passed += utf8.RuneCountInString(text[:i])
		m.spend(len(part) / bytesReadPerStep)
		m.reserve(itemSize)
		found.Append(value.NewInt(int64(passed)))
		m.checked(found.Array())
		text = text[i+width:]
	}
	return found.Array()
}

// replace is $replace(text, old, new, all).
func replace(m *machine, args []value.Value) value.Value {
	text, old, replacement := m.text(args[0]), m.text(args[1]), args[2].Text()
	count := 0
	if old != "" {
		count = strings.Count(text, old)
	}
	if len(args) > 3 && !args[3].Bool() {
		count = min(count, 1)
	}
	m.spend(count)
	m.reserve(len(text) + count*(len(replacement)-len(old)))
	return value.BorrowString(strings.Replace(text, old, replacement, count))
}

// split is $split(text, separator). An empty separator parts the code points.
func split(m *machine, args []value.Value) value.Value {
	text, separator := m.text(args[0]), m.text(args[1])
	count := strings.Count(text, separator) + 1
	m.reserve(count * itemSize)
	parts := make([]value.Value, 0, count)
	for part := range strings.SplitSeq(text, separator) {
		parts = append(parts, value.BorrowString(part))
	}
	if n := len(parts); n > 0 && parts[n-1].Len() == 0 {
		parts = parts[:n-1]
	}
	return value.NewArray(parts)
}

// join is $join(value, separator).
func join(m *machine, args []value.Value) value.Value {
	j := joiner{m: m}
	if len(args) > 1 {
		j.separator = args[1].Text()
	}
	j.addLeaves(args[0])
	return value.NewString(j.text.String())
}

type joiner struct {
	m         *machine
	separator string
	text      strings.Builder
}

func (j *joiner) addLeaves(v value.Value) {
	j.m.spend(1)
	for _, item := range v.Items() {
		j.addLeaves(item)
	}
	for _, member := range v.Members() {
		j.addLeaves(member)
	}
	leaf := v.Text()
	if leaf == "" {
		return
	}
	size := len(j.separator) + len(leaf)
	if j.m.reserve(size); j.text.Len()+size > j.m.Limits.MaxResultSize {
		j.m.failTooLarge()
	}
	if j.text.Len() > 0 {
		j.text.WriteString(j.separator)
	}
	j.text.WriteString(leaf)
}
