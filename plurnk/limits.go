package plurnk

import (
	"fmt"
	"time"
)

// Limits bound what hostile input can cost. A field that is not positive stands
// for its default. Exceeding a limit gives an error, or while parsing an error
// item, that matches [ErrLimit] and names the field.
type Limits struct {
	// MaxItemSize is the most bytes in one statement or one stretch of text,
	// and in the text of all the matches in one content. The default is 64 MiB.
	MaxItemSize int

	// MaxPatternSize is the most bytes in a URL, a path glob, or a matcher
	// other than a literal. The default is 8 KiB.
	MaxPatternSize int

	// MaxPatternDepth is how deeply a matcher or a path glob may nest its
	// brackets. A JSONPath may hold twice as many operators. The default is 32.
	MaxPatternDepth int

	// MaxDataDepth is how deeply SEND's JSON, and JSON or XML being matched,
	// may nest. The default is 512; more than 9,000 counts as 9,000.
	MaxDataDepth int

	// MaxMatches is the most matches in one content. The default is 1,000,000.
	MaxMatches int

	// MaxMatchTime is how long a matcher may search one content. The default
	// is 2 seconds.
	MaxMatchTime time.Duration
}

// dataDepthCeiling leaves room for the wire form within the 10,000 levels that
// encoding/json accepts.
const dataDepthCeiling = 9000

func (l Limits) withDefaults() Limits {
	return Limits{
		MaxItemSize:     positiveOr(l.MaxItemSize, 64<<20),
		MaxPatternSize:  positiveOr(l.MaxPatternSize, 8<<10),
		MaxPatternDepth: positiveOr(l.MaxPatternDepth, 32),
		MaxDataDepth:    min(positiveOr(l.MaxDataDepth, 512), dataDepthCeiling),
		MaxMatches:      positiveOr(l.MaxMatches, 1_000_000),
		MaxMatchTime:    positiveOr(l.MaxMatchTime, 2*time.Second),
	}
}

func positiveOr[T int | time.Duration](value, fallback T) T {
	if value > 0 {
		return value
	}
	return fallback
}

func limitError[T int | time.Duration](what, field string, limit T) error {
	return fmt.Errorf("%w: %s than %s (%v)", ErrLimit, what, field, limit)
}
