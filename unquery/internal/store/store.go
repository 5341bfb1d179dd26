// Package store is the document store as the evaluator sees it. A [Source] gives
// nodes by identifier, a [Reader] follows an expression such as /us/[] through a
// Source, and [Memory] is the Source behind unquery.MemoryStore.
package store

import (
	"context"
	"errors"
	"fmt"
	"math"
	"time"

	"github.com/triglot/triglot/internal/xmldoc"
	"github.com/triglot/triglot/unquery/internal/times"
	"github.com/triglot/triglot/unquery/internal/value"
)

// ErrBadRequest matches the errors that are the fault of whoever asked, and not
// of the store: a malformed identifier, an unknown branch or filter.
var ErrBadRequest = errors.New("bad request")

type requestError string

func badRequestf(format string, args ...any) error { return requestError(fmt.Sprintf(format, args...)) }

func (e requestError) Error() string        { return string(e) }
func (e requestError) Is(target error) bool { return target == ErrBadRequest }

// Source is the public Store with its nodes decoded.
type Source interface {
	// Node returns nil where there is no such node.
	Node(ctx context.Context, view View, id string) (*Node, error)
	// Children returns segments in any order, in a slice that is not changed.
	Children(ctx context.Context, view View, id string) ([]string, error)
	InFilter(ctx context.Context, view View, filter, name string) (bool, error)
}

// View is a branch at a date. The zero View is the default branch as it is now.
type View struct {
	Branch string
	Date   time.Time
}

// Date reads the date of a View from text, or from seconds since 1970.
func Date(v value.Value) (time.Time, error) {
	const furthest = 1e15 // seconds; time.Time overflows not far beyond
	seconds, ok := int64(v.Float()), v.IsNumber() && math.Abs(v.Float()) < furthest
	if v.Kind() == value.String {
		seconds, ok = times.Parse(v.Text())
	}
	if !ok {
		return time.Time{}, fmt.Errorf("%.40q is neither a date nor seconds since 1970", v.Text())
	}
	if date := time.Unix(seconds, 0).UTC(); !date.IsZero() {
		return date, nil
	}
	return time.Time{}.Add(time.Microsecond), nil // the zero time would mean the latest
}

// Node is a node as one View has it.
type Node struct {
	ID   string // empty for an XML input that has none
	Data value.Value
	XML  XML
	// Within is set where ->$xpath_all has narrowed XML to one match. It is the
	// node's whole element, which an XPath from that match can still see.
	Within  *xmldoc.Node
	Changed time.Time
	Cost    int // the steps that reading it took
}

// XML gives a node's element, which it may have to parse first. It is nil for
// a node that has none.
type XML func(xmldoc.Meter) (*xmldoc.Node, error)

// Parsed returns the XML for an element that is already parsed.
func Parsed(element *xmldoc.Node) XML {
	return func(xmldoc.Meter) (*xmldoc.Node, error) { return element, nil }
}
