package xmldoc

// A Meter is told of the work done since its last call, in steps of about one
// node. It stops the work by returning an error, which comes back unchanged.
type Meter func(steps int) error

// A Budget adds steps up, so that its meter is called only now and then.
type Budget struct {
	Meter  Meter // may be nil
	unpaid int
}

// Spend counts steps, and calls the meter if enough have added up.
func (b *Budget) Spend(steps int) error {
	const batch = 1024
	if b.unpaid += steps; b.unpaid < batch {
		return nil
	}
	return b.Settle()
}

// Settle tells the meter of the steps that it has not yet been told of.
func (b *Budget) Settle() error {
	steps := b.unpaid
	b.unpaid = 0
	if b.Meter == nil {
		return nil
	}
	return b.Meter(steps)
}
