package plurnk

import (
	"errors"
	"fmt"
	"strconv"
	"strings"
)

// Format writes a statement so that [Parse] gives it back, position and suffix
// aside. It keeps the statement's suffix unless the body holds that close tag,
// and then chooses another, so that no body can end the statement early.
//
// The text ends with a newline. Keep it: a letter straight after the close tag
// would undo the tag, and a later statement's body could then be read as statements.
//
// What cannot be written, such as a ")" in a path, a comma in a tag or an
// invalid matcher, is an error that matches [ErrUnwritable] and gives the reason.
func Format(s Statement, opts ...Option) (string, error) {
	text, err := format(s)
	if err == nil {
		err = checkParses(text, limitsOf(opts))
	}
	if err != nil {
		return "", fmt.Errorf("%w: %w", ErrUnwritable, err)
	}
	return text, nil
}

func format(s Statement) (string, error) {
	if isNil(s) {
		return "", errors.New("it is nil")
	}
	head, fields := s.Head(), s.fields()
	signal, signalErr := fields.formatSignal()
	path, pathErr := formatPath(head.Path)
	body := fields.body()
	if err := errors.Join(checkSuffix(head.Suffix), signalErr, pathErr); err != nil {
		return "", err
	}
	tag := string(s.Op()) + chooseSuffix(s.Op(), head.Suffix, body)
	return "<<" + tag + signal + path + head.LineMarker.String() + ":" + body + ":" + tag + "\n", nil
}

// checkParses parses text, to check its URLs, matchers, integers and limits.
func checkParses(text string, limits Limits) error {
	p := newParser(settings{limits: limits})
	p.input = text
	if err := p.finish().Items[0].Err; err != nil {
		return err
	}
	return nil
}

func checkSuffix(suffix string) error {
	for i := range len(suffix) {
		if !isWordByte(suffix[i]) {
			return fmt.Errorf("suffix %q may hold only ASCII letters, digits and '_'", suffix)
		}
	}
	return nil
}

func (f *fields) formatSignal() (string, error) {
	var values []string
	what := "tag"
	switch {
	case f.tags != nil && *f.tags != nil:
		values = *f.tags
	case f.status != nil && *f.status != nil:
		values = []string{strconv.Itoa(int(**f.status))}
	case f.runtime != nil && *f.runtime != "":
		what, values = "runtime", []string{*f.runtime}
	default:
		return "", nil
	}
	for _, value := range values {
		if err := checkSlot(what, value, ",", "]", ":", "<<", " ", "\t", "\n", "\r"); err != nil {
			return "", err
		}
	}
	return "[" + strings.Join(values, ",") + "]", nil
}

func formatPath(path Path) (string, error) {
	if path == "" {
		return "", nil
	}
	return "(" + string(path) + ")", checkSlot("path", string(path), ")", "<<", "\n", "\r")
}

func (f *fields) body() string {
	switch {
	case f.matcher != nil:
		return string(*f.matcher)
	case f.destination != nil:
		return string(*f.destination)
	case f.message != nil:
		return *f.message
	}
	return *f.text
}

func checkSlot(what, text string, forbidden ...string) error {
	if text == "" {
		return fmt.Errorf("%s is empty", what)
	}
	for _, part := range forbidden {
		if strings.Contains(text, part) {
			return fmt.Errorf("%s %.60q holds %q", what, text, part)
		}
	}
	return nil
}

// chooseSuffix returns a suffix whose close tag is nowhere in the body, not even
// as the start of a longer word or with the body's opening colon as its own, so
// that a laxer parser reads the statement alike.
func chooseSuffix(op Op, preferred, body string) string {
	fenced, closer := ":"+body, ":"+string(op)
	if !strings.Contains(fenced, closer+preferred) {
		return preferred
	}
	// Each ":OP" in the body rules out one number of a given width, so with
	// more numbers than those, one pass finds a free one.
	count := strings.Count(fenced, closer)
	width := len(strconv.Itoa(count + 1))
	taken := make([]bool, count+2)
	for rest := range strings.SplitSeq(fenced, closer) {
		if n, err := strconv.Atoi(rest[:min(width, len(rest))]); err == nil && 0 <= n && n < len(taken) {
			taken[n] = true
		}
	}
	n := 1
	for n <= count && taken[n] {
		n++
	}
	return fmt.Sprintf("%0*d", width, n)
}
