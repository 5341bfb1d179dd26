package unquerybeam

import (
	"bytes"
	"context"
	"encoding/binary"
	"encoding/json"
	"errors"
	"fmt"
	"slices"

	"github.com/apache/beam/sdks/v2/go/pkg/beam"
	"github.com/apache/beam/sdks/v2/go/pkg/beam/core/typex"

	"github.com/triglot/triglot/unquery"
)

// RunPerKey adds a transform that runs a query over the values of each key and
// window of a PCollection<KV<K,V>>. It returns a PCollection<KV<K,string>> of
// results. A value that is a string or a []byte is JSON text, and any other is a
// document as [json.Marshal] writes it. $filename is the key, as text.
//
// Beam keeps no order, so the values are visited by event time, and those of one
// time in the bytewise order of their JSON. To sort them, one worker holds all the
// values of a key and window in memory. Nothing is merged, so any template will do.
func RunPerKey(s beam.Scope, query Query, keyed beam.PCollection) (beam.PCollection, error) {
	if !s.IsValid() {
		return beam.PCollection{}, errInvalidScope
	}
	if !keyed.IsValid() || !typex.IsKV(keyed.Type()) {
		return beam.PCollection{}, errors.New("the collection must be of keys and values")
	}
	j, err := newJob(query, Files{})
	if err != nil {
		return beam.PCollection{}, err
	}
	if _, err := j.compile(); err != nil {
		return beam.PCollection{}, err
	}
	encodedJob, err := encode(j)
	if err != nil {
		return beam.PCollection{}, err
	}
	s = s.Scope("unquerybeam.RunPerKey")
	grouped, err := beam.TryGroupByKey(s, beam.ParDo(s, stamp, keyed))
	if err != nil {
		return beam.PCollection{}, err
	}
	return beam.ParDo(s, &perKeyFn{Job: encodedJob}, grouped), nil
}

const stampSize = 8

// stamp returns a value's JSON after its event time, which grouping would lose.
// Stamped values sort bytewise into the order in which they are visited.
func stamp(at beam.EventTime, key beam.X, value beam.Y) (beam.X, []byte, error) {
	const signBit = 1 << 63 // flipped, so that times before 1970 come first
	stamped := binary.BigEndian.AppendUint64(nil, uint64(at.Milliseconds())^signBit)
	switch value := value.(type) {
	case string:
		return key, append(stamped, value...), nil
	case []byte:
		return key, append(stamped, value...), nil
	}
	text, err := json.Marshal(value)
	if err != nil {
		return nil, nil, fmt.Errorf("key %q: %w", keyText(key), err)
	}
	return key, append(stamped, text...), nil
}

func keyText(key beam.X) string {
	if text, ok := key.([]byte); ok {
		return string(text)
	}
	return fmt.Sprint(key)
}

// perKeyFn runs the query over the stamped values of one key.
type perKeyFn struct {
	Job    []byte
	worker worker
}

func (fn *perKeyFn) Setup() error { return fn.worker.setUp(fn.Job) }

func (fn *perKeyFn) ProcessElement(ctx context.Context, key beam.X, next func(*[]byte) bool) (beam.X, string, error) {
	var values [][]byte
	for stamped := []byte(nil); next(&stamped); {
		values = append(values, stamped)
	}
	slices.SortFunc(values, bytes.Compare)

	query, err := fn.worker.loggingQuery(ctx)
	if err != nil {
		return nil, "", err
	}
	session, name := query.Open(), keyText(key)
	for _, stamped := range values {
		// Each value is an input of its own, so that none can complete one that is cut short.
		text := stamped[stampSize:]
		if err := session.Add(ctx, unquery.JSON(name, bytes.NewReader(text))); err != nil {
			return nil, "", fmt.Errorf("key %q, value %.80q: %w", name, text, err)
		}
	}
	result, err := session.Result(ctx)
	if err != nil {
		return nil, "", fmt.Errorf("key %q: %w", name, err)
	}
	return key, string(result), nil
}
