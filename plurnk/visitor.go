package plurnk

import (
	"errors"
	"fmt"
	"strconv"
	"strings"

	"github.com/triglot/triglot/plurnk/internal/jsonpath"
)

// statement gives types to the slots and the body of a well-formed statement.
func (p *parser) statement() (Statement, *ParseError) {
	s := newStatement(p.op.name())
	head, fields := s.Head(), s.fields()
	signal, path, body := p.signalSpan.in(p.src), p.pathSpan.in(p.src), p.src[p.slotStart:p.pos]
	if p.tolerant {
		signal, path, body = strings.ReplaceAll(signal, " ", ""), strings.TrimSpace(path), trimLeadingLineEnd(body)
		if fields.matcher != nil || fields.destination != nil {
			body = strings.TrimSpace(body)
		}
	}
	head.Suffix, head.Path, head.Position = p.suffix, Path(path), p.position

	var err error
	if p.signalSpan.end > 0 {
		err = fields.setSignal(signal)
	}
	if err == nil {
		err = head.Path.check("path", &p.limits)
	}
	if err == nil && p.markerSpan.end > 0 {
		head.LineMarker, err = parseLineMarker(p.markerSpan.in(p.src))
	}
	if err == nil {
		err = fields.setBody(body, &p.limits)
		if err != nil && p.tolerant && fields.matcher != nil && fields.matcher.Dialect() == DialectGlob && !errors.Is(err, ErrLimit) {
			err = nil // what is malformed as a glob is mostly code to look for, such as []byte
		}
	}
	if err != nil {
		return nil, newParseError(SourceVisitor, p.position, err.Error())
	}
	return s, nil
}

func trimLeadingLineEnd(body string) string {
	return strings.TrimPrefix(strings.TrimPrefix(body, "\r"), "\n")
}

func (f *fields) setSignal(text string) error {
	if f.tags != nil {
		*f.tags = splitTags(text)
		return nil
	}
	value := strings.Trim(text, ",")
	switch {
	case strings.Contains(value, ","):
		return errors.New("expected one value in signal; got several")
	case f.runtime != nil:
		*f.runtime = value
	case isInteger(value):
		code, err := parseInteger(value, "signal")
		*f.status = new(Status(code))
		return err
	case value != "":
		return fmt.Errorf("expected an integer status in signal; got '%s'", value)
	}
	return nil
}

// splitTags drops empty tags, and never returns nil.
func splitTags(text string) []string {
	if text != "" && strings.IndexByte(text, ',') < 0 {
		return []string{text}
	}
	tags := make([]string, 0, min(strings.Count(text, ",")+1, 16))
	for tag := range strings.SplitSeq(text, ",") {
		if tag != "" {
			tags = append(tags, tag)
		}
	}
	return tags
}

func parseLineMarker(text string) (*LineMarker, error) {
	firstText, lastText, _ := splitMarker(text)
	first, err := parseInteger(firstText, "line marker")
	if err != nil || lastText == "" {
		return &LineMarker{First: first}, err
	}
	both := &struct { // one allocation instead of two
		marker LineMarker
		last   int
	}{}
	both.last, err = parseInteger(lastText, "line marker")
	both.marker = LineMarker{First: first, Last: &both.last}
	return &both.marker, err
}

// maxInteger is the largest magnitude up to which every JSON reader keeps integers exact.
const maxInteger = 1 << 53

func parseInteger(text, slot string) (int, error) {
	n, err := strconv.Atoi(text)
	if err != nil || int64(n) > maxInteger || int64(n) < -maxInteger {
		return 0, errors.New("integer is too large in " + slot)
	}
	return n, nil
}

func (f *fields) setBody(body string, limits *Limits) error {
	switch {
	case f.matcher != nil:
		*f.matcher = Matcher(body)
		return f.matcher.check(limits)
	case f.destination != nil:
		*f.destination = Path(body)
		return f.destination.check("destination", limits)
	case f.text != nil:
		*f.text = body
	case jsonpath.TooDeep(body, limits.MaxDataDepth):
		return limitError("JSON in body nests deeper", "MaxDataDepth", limits.MaxDataDepth)
	default:
		*f.message = body
	}
	return nil
}
