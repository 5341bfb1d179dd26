package unquerybeam

import (
	"errors"

	"github.com/apache/beam/sdks/v2/go/pkg/beam"
)

// Run adds a transform that runs a query over files. It returns a
// PCollection<string> with one element: the JSON that [unquery.Query.Run] gives
// for those files in order, byte for byte. That result must fit on one machine.
//
// The error reports a bad template or option, or matches
// [unquery.ErrNotMergeable] if the template needs its documents in one run.
// A malformed file fails the pipeline, with its name and the place of the fault.
func Run(s beam.Scope, query Query, files Files) (beam.PCollection, error) {
	if !s.IsValid() {
		return beam.PCollection{}, errInvalidScope
	}
	encodedJob, err := prepareRun(query, files)
	if err != nil {
		return beam.PCollection{}, err
	}
	s = s.Scope("unquerybeam.Run")
	unread := beam.ParDo(s, &planFn{Job: encodedJob}, beam.Impulse(s))
	// Without Reshuffle, the worker that lists the files would read them all.
	parts := beam.ParDo(s, &readFn{Job: encodedJob}, beam.Reshuffle(s, unread))
	return mergeInRounds(s, encodedJob, parts), nil
}

var errInvalidScope = errors.New("the scope belongs to no pipeline")

// prepareRun checks all that can be checked beforehand, and returns the encoded job.
func prepareRun(query Query, files Files) ([]byte, error) {
	j, err := newJob(query, files)
	if err != nil {
		return nil, err
	}
	compiled, err := j.compile()
	if err != nil {
		return nil, err
	}
	if err := compiled.Mergeable(); err != nil {
		return nil, err
	}
	if err := files.check(); err != nil {
		return nil, err
	}
	return encode(j)
}
