package unquerybeam

import (
	"context"

	"github.com/apache/beam/sdks/v2/go/pkg/beam"
	"github.com/apache/beam/sdks/v2/go/pkg/beam/register"
)

func init() { //nolint:gochecknoinits // a worker never builds the pipeline, so nothing else would run there
	register.DoFn3x1[context.Context, []byte, func([]byte), error](&planFn{})
	register.DoFn2x3[context.Context, []byte, int64, []byte, error](&readFn{})
	register.DoFn5x1[context.Context, int64, func(*[]byte) bool, func(int64, []byte), func(string), error](&mergeFn{})
	register.Function3x3(stamp)
	register.DoFn3x3[context.Context, beam.X, func(*[]byte) bool, beam.X, string, error](&perKeyFn{})
	register.Emitter1[[]byte]()
	register.Emitter1[string]()
	register.Emitter2[int64, []byte]()
	register.Iter1[[]byte]()
}
