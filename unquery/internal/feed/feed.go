// Package feed is how the JSON and CSV readers hand what they read to a run.
//
// A reader cuts its input into blocks, and turns each block into a batch of
// values. The values are either whole documents, or rows: the next few elements
// of a document that is one long array, as a CSV file is.
package feed

import "github.com/triglot/triglot/unquery/internal/value"

// Batch is the values of one block. They are borrowed until Accept returns.
type Batch struct {
	Values []value.Value
	Rows   bool // the values are rows, and not documents
}

// Consumer takes the batches of one input. Only Prepare is called on workers.
// The other methods are called in the input's order, on the goroutine that
// reads, and an error from one ends the reading.
type Consumer interface {
	// WantsRows reports whether a long array may come as rows. If not, it must
	// come as one document.
	WantsRows() bool

	// BeginRows and EndRows stand around the batches of rows of one document.
	// If reading fails between them, EndRows is not called.
	BeginRows() error
	EndRows() error

	// Prepare works on a batch ahead of its turn, and has no visible effect: a
	// reader that has cut a block at the wrong place just drops the result.
	Prepare(Batch) Prepared

	// Accept takes the next batch, with what Prepare gave for that very batch,
	// or nil if it was not prepared.
	Accept(Batch, Prepared) error
}

// Prepared is the work that a Consumer did ahead. Readers only carry it.
type Prepared any

// Each is a Consumer that is called for one document at a time.
type Each func(value.Value) error

// WantsRows returns false.
func (Each) WantsRows() bool { return false }

// BeginRows is never called.
func (Each) BeginRows() error { return nil }

// EndRows is never called.
func (Each) EndRows() error { return nil }

// Prepare does nothing.
func (Each) Prepare(Batch) Prepared { return nil }

// Accept calls visit for each document.
func (visit Each) Accept(batch Batch, _ Prepared) error {
	for _, doc := range batch.Values {
		if err := visit(doc); err != nil {
			return err
		}
	}
	return nil
}
