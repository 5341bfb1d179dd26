package feed

import (
	"errors"
	"fmt"
	"io"
	"strings"
	"testing"
	"testing/iotest"
)

// shouting cuts at line ends, and works a block into upper case.
type shouting struct{}

func (shouting) Cut(b *Block[string]) (int, bool) {
	if i := strings.LastIndexByte(b.Text(), '\n'); i >= 0 {
		return i + 1, true
	}
	return len(b.Text()), false
}

func (shouting) Work(b *Block[string]) {
	if strings.Contains(b.Text(), "!") {
		panic("too loud")
	}
	b.Work = strings.ToUpper(b.Text())
}

func shout(p *Pipeline[string], input io.Reader, workers, size int) (text string, worked int, err error) {
	p.Start(input, shouting{}, workers, size)
	defer p.Stop()
	for {
		b, err := p.Next(true)
		if err != nil {
			return text, worked, err
		}
		if b.Worked {
			text, worked = text+b.Work, worked+1
		} else {
			text += strings.ToUpper(b.Text())
		}
		if b.Final || b.Err != nil {
			return text, worked, b.Err
		}
	}
}

func numberedLines() (text string) {
	for i := range 300 {
		text += fmt.Sprintf("line %d\n", i*i)
	}
	return text
}

func TestBlocksComeInOrder(t *testing.T) {
	var p Pipeline[string]
	text := numberedLines()
	for workers := 1; workers <= 4; workers++ {
		for _, size := range []int{1, 7, 50, len(text)} {
			got, worked, err := shout(&p, iotest.HalfReader(strings.NewReader(text)), workers, size)
			if got != strings.ToUpper(text) || err != nil || (worked > 0) != (workers > 1 && size < len(text)) {
				t.Errorf("%d workers, blocks of %d: worked on %d, got %.40q, %v", workers, size, worked, got, err)
			}
		}
	}
}

func TestTextBeforeAReadErrorIsDelivered(t *testing.T) {
	text, broken := numberedLines()+"half", fmt.Errorf("broken: %w", io.EOF)
	got, _, err := shout(new(Pipeline[string]), io.MultiReader(strings.NewReader(text), iotest.ErrReader(broken)), 3, 50)
	if got != strings.ToUpper(text) || !errors.Is(err, broken) {
		t.Errorf("got %d of %d bytes, %v", len(got), len(text), err)
	}
}

func TestPanicOnAWorkerIsAnError(t *testing.T) {
	var p Pipeline[string]
	text := numberedLines()
	if _, _, err := shout(&p, strings.NewReader(text+"!\n"+text), 3, 50); fmt.Sprint(err) != "panic: too loud" {
		t.Errorf("got %v", err)
	}
	if got, _, err := shout(&p, strings.NewReader(text), 3, 50); got != strings.ToUpper(text) || err != nil {
		t.Errorf("the next input gives %.40q, %v", got, err)
	}
}
