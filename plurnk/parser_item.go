package plurnk

import "slices"

// consume moves past the first size bytes of the input.
func (p *parser) consume(size int) {
	p.position = p.position.after(p.input[:size])
	p.offset += size
	p.input = p.input[size:]
	p.pos -= size
	p.limitSource()
}

// endItem completes the item in progress, which is size bytes long.
func (p *parser) endItem(size int) {
	switch rest := p.overflow; {
	case rest != nil && p.offset+size > rest.restOffset:
		p.addItem(rest.restPosition, rest.restOffset, p.offset+size)
	case rest == nil && size > 0:
		p.fill(p.addItem(p.position, p.offset, p.offset+size), size)
	}
	if p.suffix != "" || p.err != nil || p.overflow != nil {
		p.suffix, p.err, p.overflow = "", nil, nil
	}
	p.consume(size)
	p.progress = progress{}
}

// addItem builds the item in place: copying a whole one into the list costs a
// write barrier for each of its pointers.
func (p *parser) addItem(position Position, start, end int) *Item {
	count := len(p.items)
	if count == cap(p.items) {
		p.items = slices.Grow(p.items, p.itemsToCome())
	}
	p.items = p.items[:count+1]
	item := &p.items[count]
	item.Position, item.Start, item.End = position, start, end
	return item
}

// itemsToCome estimates how many items remain, from the average size of those
// so far, so that a long list is seldom copied. The estimate is capped, because
// a text may start with many small items and go on with one large one.
func (p *parser) itemsToCome() int {
	count := len(p.items)
	return max(count/2+1, min(len(p.input)/max(p.offset/(count+1), 1)+1, 16*count))
}

// fill makes item the text, the statement or the error that has been read.
func (p *parser) fill(item *Item, size int) {
	err := p.err
	switch {
	case err != nil:
	case size > p.limits.MaxItemSize:
		err = p.oversized()
	case p.state == inText:
		item.Text = p.src[:size]
	default:
		item.Statement, err = p.statement()
	}
	if err != nil {
		item.Err, item.Position = err, err.Position
	}
}
