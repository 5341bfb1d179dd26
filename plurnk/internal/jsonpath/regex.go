package jsonpath

import (
	"errors"
	"fmt"
	"time"

	"github.com/triglot/triglot/internal/ecmaregex"
)

// A regexLiteral says that a pattern was written /pattern/flags. The zero value
// is for a pattern that is a string.
type regexLiteral struct {
	written bool
	flags   string
}

type regexKey struct {
	pattern string
	literal regexLiteral
	whole   bool
}

// search reports whether a pattern matches a part of subject, or the whole of it.
func (e *evaluator) search(subject, pattern value, literal regexLiteral, whole bool) bool {
	text, textOK := subject.asString()
	source, sourceOK := pattern.asString()
	if !textOK || !sourceOK {
		return false
	}
	re, err := e.regex(regexKey{source, literal, whole})
	matched := false
	if err == nil {
		matched, err = re.Match(text)
	}
	if errors.Is(err, ecmaregex.ErrTimeout) {
		e.err = ErrTimeout
	} else if err != nil {
		e.err = fmt.Errorf("invalid regex in filter: %w", err)
	}
	e.spend(workBetweenClocks) // its time is unknown, so read the clock
	return matched
}

func (e *evaluator) regex(key regexKey) (*ecmaregex.Regexp, error) {
	// Patterns may come from the document, so their size and number are limited.
	const maxSize, maxCached = 8 << 10, 16
	if re, known := e.regexes[key]; known {
		return re, nil
	}
	if len(key.pattern) > maxSize {
		return nil, fmt.Errorf("longer than %d bytes", maxSize)
	}
	re, err := ecmaregex.CompileWith(key.pattern, ecmaregex.Options{
		Flags:      key.literal.flags,
		Whole:      key.whole,
		Properties: !key.literal.written,           // RFC 9535 has \p{…}, and a string has no u flag to ask for it
		Timeout:    max(time.Until(e.deadline), 1), // zero would mean never
	})
	if err != nil {
		return nil, err
	}
	if e.regexes == nil || len(e.regexes) == maxCached {
		e.regexes = map[regexKey]*ecmaregex.Regexp{}
	}
	e.regexes[key] = re
	return re, nil
}
