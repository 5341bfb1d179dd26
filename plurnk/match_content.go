package plurnk

import (
	"strings"
	"time"

	"github.com/triglot/triglot/internal/ecmaregex"
	"github.com/triglot/triglot/internal/glob"
	"github.com/triglot/triglot/plurnk/internal/lines"
)

// matches gathers the result of one search, and holds it to the limits.
type matches struct {
	list     []Match
	size     int
	limits   *Limits
	deadline time.Time
}

func newMatches(limits *Limits) *matches {
	return &matches{limits: limits, deadline: time.Now().Add(limits.MaxMatchTime)}
}

func (m *matches) add(text string, line int) error {
	if len(m.list) == m.limits.MaxMatches {
		return m.tooMany()
	}
	if m.size += len(text); m.size > m.limits.MaxItemSize {
		return limitError("matches are longer", "MaxItemSize", m.limits.MaxItemSize)
	}
	m.list = append(m.list, Match{Text: text, Line: line})
	return m.checkClock()
}

func (m *matches) checkClock() error {
	if time.Until(m.deadline) < 0 {
		return m.tooSlow()
	}
	return nil
}

func (m *matches) tooMany() error {
	return limitError("there are more matches", "MaxMatches", m.limits.MaxMatches)
}

func (m *matches) tooSlow() error {
	return limitError("matching takes longer", "MaxMatchTime", m.limits.MaxMatchTime)
}

func (m *matches) tooDeep() error {
	return limitError("content nests deeper", "MaxDataDepth", m.limits.MaxDataDepth)
}

func literalSearch(literal string) search {
	return func(content string, found *matches) error {
		content = forMatching(content)
		offset := strings.Index(content, literal)
		if offset < 0 {
			return nil
		}
		return found.add(literal, lines.Of(content).Numberer()(offset))
	}
}

func regexSearch(re *ecmaregex.Regexp) search {
	return func(content string, found *matches) error {
		content = forMatching(content)
		spans, err := re.Find(content)
		lineAt := lines.Of(content).Numberer()
		for i := 0; i < len(spans) && err == nil; i++ {
			err = found.add(content[spans[i].Start:spans[i].End], lineAt(spans[i].Start))
		}
		return err
	}
}

func globSearch(g *glob.Glob) search {
	return func(content string, found *matches) error {
		const bytesBetweenClocks = 4 << 10
		content = forMatching(content)
		read := 0
		for number, line := range lines.Of(content).All() {
			matched, err := g.MatchBefore(line, found.deadline)
			if read += len(line) + 1; matched {
				err = found.add(line, number)
			} else if err == nil && read > bytesBetweenClocks {
				read, err = 0, found.checkClock()
			}
			if err != nil {
				return err
			}
		}
		return nil
	}
}
