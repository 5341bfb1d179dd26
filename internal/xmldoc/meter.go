package xmldoc

// A Meter is told of the work done since its last call, in steps of about one
// node, and stops the work by returning an error, which comes back unchanged.
type Meter func(steps int) error

// A budget calls a meter in batches.
type budget struct {
	meter  Meter
	unpaid int
}

func (b *budget) spend(steps int) error {
	const batch = 1024
	if b.unpaid += steps; b.unpaid < batch {
		return nil
	}
	return b.settle()
}

func (b *budget) settle() error {
	steps := b.unpaid
	b.unpaid = 0
	if b.meter == nil {
		return nil
	}
	return b.meter(steps)
}
