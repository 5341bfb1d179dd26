package unquerybeam

import (
	"context"
	"encoding/json"
	"fmt"
	"time"

	"github.com/apache/beam/sdks/v2/go/pkg/beam/log"

	"github.com/triglot/triglot/unquery"
)

// Query is a template with its options, as plain data that can be sent to
// workers. Go functions, $file, $csv, $env and stores are not available there.
type Query struct {
	Template []byte
	// Variables binds each %name, as [unquery.WithVariable] does.
	Variables map[string]any
	// Nulls keeps null values in the result, as [unquery.WithNulls] does.
	Nulls bool
	// Now is $now on every worker. The default is the time at which the
	// transform is added to the pipeline.
	Now    time.Time
	Limits unquery.Limits
}

// A job is all that the workers are told when the pipeline is built.
type job struct {
	Template []byte
	// A float64 variable is kept apart because JSON would turn 2.0 into the integer 2.
	FloatVariables map[string]float64
	JSONVariables  map[string]json.RawMessage
	Nulls          bool
	Now            int64 // in Unix seconds
	Limits         unquery.Limits
	Files          Files // zero for RunPerKey
}

func newJob(q Query, files Files) (*job, error) {
	if q.Now.IsZero() {
		q.Now = time.Now()
	}
	j := &job{
		Template: q.Template, Nulls: q.Nulls, Now: q.Now.Unix(), Limits: q.Limits, Files: files,
		FloatVariables: map[string]float64{}, JSONVariables: map[string]json.RawMessage{},
	}
	for name, v := range q.Variables {
		if float, ok := v.(float64); ok {
			j.FloatVariables[name] = float
			continue
		}
		text, err := json.Marshal(v)
		if err != nil {
			return nil, fmt.Errorf("variable %s: %w", name, err)
		}
		j.JSONVariables[name] = text
	}
	return j, nil
}

func (j *job) compile() (*unquery.Query, error) {
	opts := []unquery.Option{
		unquery.WithLimits(j.Limits),
		unquery.WithClock(func() time.Time { return time.Unix(j.Now, 0) }),
	}
	for name, v := range j.FloatVariables {
		opts = append(opts, unquery.WithVariable(name, v))
	}
	for name, v := range j.JSONVariables {
		opts = append(opts, unquery.WithVariable(name, v))
	}
	if j.Nulls {
		opts = append(opts, unquery.WithNulls())
	}
	if csv := j.Files.CSV; csv != nil && csv.CodePage != "" {
		opts = append(opts, unquery.WithCodePage(csv.CodePage))
	}
	return unquery.Compile(j.Template, opts...)
}

// A worker is a job that has arrived, and is ready to run.
type worker struct {
	files Files
	query *unquery.Query
}

func (w *worker) setUp(encodedJob []byte) error {
	j, err := decode[job](encodedJob)
	if err != nil {
		return err
	}
	w.files = j.Files
	w.query, err = j.compile()
	return err
}

// loggingQuery returns the query, set to write its warnings to Beam's log.
func (w *worker) loggingQuery(ctx context.Context) (*unquery.Query, error) {
	return w.query.With(unquery.WithWarnings(func(warning unquery.Warning) { log.Warn(ctx, warning) }))
}
