package unquery

import (
	"context"
	"crypto/sha256"
	"encoding/json"
	"sync"

	"github.com/triglot/triglot/internal/panics"
	"github.com/triglot/triglot/unquery/internal/eval"
	"github.com/triglot/triglot/unquery/internal/jsonread"
	"github.com/triglot/triglot/unquery/internal/projection"
	"github.com/triglot/triglot/unquery/syntax"
)

// Query is a compiled template. It is safe for concurrent use.
type Query struct {
	tree        syntax.Template
	program     *eval.Program
	shape       *jsonread.Shape // what the template can touch of a document
	settings    settings
	fingerprint func() [sha256.Size]byte
	readers     *sync.Pool // of *jsonread.Reader, whose buffers serve run after run
}

// Compile parses a template and checks it. A fault in the template is a
// [*syntax.Error], which errors.As finds.
func Compile(template []byte, opts ...Option) (_ *Query, err error) {
	defer panics.Catch(&err)
	s, err := newSettings(opts)
	if err != nil {
		return nil, err
	}
	tree, err := syntax.Parse(template, s.syntaxOptions()...)
	if err != nil {
		return nil, err
	}
	program, err := eval.Compile(tree, s.externals(), s.limits.MaxRegexTime)
	if err != nil {
		return nil, err
	}
	readers := &sync.Pool{New: func() any { return new(jsonread.Reader) }}
	fingerprint := sync.OnceValue(func() [sha256.Size]byte { return fingerprintOf(tree) })
	return &Query{tree: tree, program: program, shape: projection.Of(tree), settings: s, readers: readers, fingerprint: fingerprint}, nil
}

// With returns a copy of q with further options, such as the variables of one
// run. It compiles nothing, so it is cheap. [WithFunction] and [WithLimits]
// take effect in Compile, and are errors here.
func (q *Query) With(opts ...Option) (*Query, error) {
	derived := *q
	derived.settings.compiled = true
	if err := derived.settings.apply(opts); err != nil {
		return nil, err
	}
	return &derived, nil
}

// Run visits the documents of the inputs in order, and returns the result as
// compact JSON. It stops at the first error, or when ctx ends; it cannot
// interrupt a Read that blocks. No goroutine that it starts outlives it.
func (q *Query) Run(ctx context.Context, inputs ...Input) (json.RawMessage, error) {
	session := q.Open()
	session.endsAtError = true
	if err := session.Add(ctx, inputs...); err != nil {
		return nil, err
	}
	return session.Result(ctx)
}

// RunInto is Run, with the result decoded into target as by [json.Unmarshal].
func (q *Query) RunInto(ctx context.Context, target any, inputs ...Input) error {
	result, err := q.Run(ctx, inputs...)
	if err != nil {
		return err
	}
	return decode(result, target)
}
