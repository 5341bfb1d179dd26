package unquery

import (
	"cmp"
	"errors"
	"fmt"
	"time"

	"github.com/triglot/triglot/unquery/internal/eval"
)

// Limits bounds the time and memory that a template and its inputs can take. A
// zero field means its default. Going past one is an error that matches
// [ErrLimit] and names the field.
type Limits struct {
	// MaxTemplateSize is the size of the template in bytes. The default is 1 MiB.
	MaxTemplateSize int
	// MaxTemplateDepth is the nesting of the template and of its expressions.
	// The default is 1,000, and the most allowed is 100,000.
	MaxTemplateDepth int
	// MaxDataDepth is the nesting of JSON and XML input. The default is 1,000,
	// and the most allowed is 100,000.
	MaxDataDepth int
	// MaxDocumentSize is the size in bytes of one document, CSV input or file.
	// A stream of documents can be any length. The default is 128 MiB, and applies
	// to each row where an array or CSV input is visited as it is read. A value
	// that is set applies to all of its rows together.
	MaxDocumentSize int
	// MaxCSVColumns is the number of cells in a row. The default is 65,536.
	MaxCSVColumns int
	// MaxCallDepth is the nesting of calls of #func functions. The default is
	// 10,000, and the most allowed is 100,000.
	MaxCallDepth int
	// MaxSteps is the work on one input document. A step is about one operator,
	// one visit or four bytes of new text. The default is 100,000,000, which
	// takes a few seconds. Working out the result has as many again, and four
	// more for each byte that the run has gathered; of new text it may make
	// three more bytes for each.
	MaxSteps int
	// MaxResultSize is the size in bytes of the result, in memory and as JSON,
	// of any value that the query builds on the way, and of all the files that
	// it reads. The default is 320 MiB.
	MaxResultSize int
	// MaxRegexTime is the time for one match of a regex. The default is one second.
	MaxRegexTime time.Duration
	// MaxExpansion is how many times its own size gzip data may unpack to. Data
	// under 64 KiB counts as that size. The default is 200, where logs reach 5
	// to 30. The limits on size apply to what comes out.
	MaxExpansion int
}

// safeDepth keeps recursion far from Go's stack limit, which is fatal.
const safeDepth = 100_000

// WithLimits replaces the default limits.
func WithLimits(limits Limits) Option {
	return func(s *settings) error {
		if s.compiled {
			return errors.New("WithLimits must be given to Compile")
		}
		s.limits, s.chosenLimits = limits.withDefaults(), limits
		return limits.check()
	}
}

func (l Limits) check() error {
	smallest := min(l.MaxTemplateSize, l.MaxTemplateDepth, l.MaxDataDepth, l.MaxDocumentSize,
		l.MaxCSVColumns, l.MaxCallDepth, l.MaxSteps, l.MaxResultSize, l.MaxExpansion)
	switch {
	case smallest < 0 || l.MaxRegexTime < 0:
		return fmt.Errorf("a limit is negative: %+v", l)
	case max(l.MaxTemplateDepth, l.MaxDataDepth, l.MaxCallDepth) > safeDepth:
		return fmt.Errorf("a limit on depth is over %d: %+v", safeDepth, l)
	}
	return nil
}

func (l Limits) withDefaults() Limits {
	return Limits{
		MaxTemplateSize:  cmp.Or(l.MaxTemplateSize, 1<<20),
		MaxTemplateDepth: cmp.Or(l.MaxTemplateDepth, 1000),
		MaxDataDepth:     cmp.Or(l.MaxDataDepth, 1000),
		MaxDocumentSize:  cmp.Or(l.MaxDocumentSize, 128<<20),
		MaxCSVColumns:    cmp.Or(l.MaxCSVColumns, 65_536),
		MaxCallDepth:     cmp.Or(l.MaxCallDepth, 10_000),
		MaxSteps:         cmp.Or(l.MaxSteps, 100_000_000),
		MaxResultSize:    cmp.Or(l.MaxResultSize, 320<<20),
		MaxRegexTime:     cmp.Or(l.MaxRegexTime, time.Second),
		MaxExpansion:     cmp.Or(l.MaxExpansion, 200),
	}
}

func (l Limits) forRun() eval.Limits {
	return eval.Limits{
		MaxDataDepth:  l.MaxDataDepth,
		MaxCallDepth:  l.MaxCallDepth,
		MaxSteps:      l.MaxSteps,
		MaxResultSize: l.MaxResultSize,
		MaxRegexTime:  l.MaxRegexTime,
	}
}

func (l Limits) errTooDeep() error {
	return eval.LimitError("the data is nested too deeply", "MaxDataDepth", l.MaxDataDepth)
}

func (l Limits) errTooLarge() error {
	return eval.LimitError("the document is too large", "MaxDocumentSize", l.MaxDocumentSize)
}
