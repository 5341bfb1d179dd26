package workspace

import (
	"errors"
	"io/fs"
)

// FailWrites makes the changes to the disk fail for which fails returns true.
// They are numbered from 1.
func (w *Workspace) FailWrites(fails func(number int) bool) {
	w.writer = &failingWriter{writer: w.writer, fails: fails}
}

type failingWriter struct {
	writer
	fails func(int) bool
	count int
}

var errDiskFull = errors.New("disk is full")

func (w *failingWriter) try(write func() error) error {
	if w.count++; w.fails(w.count) {
		return errDiskFull
	}
	return write()
}

func (w *failingWriter) Mkdir(name string, perm fs.FileMode) error {
	return w.try(func() error { return w.writer.Mkdir(name, perm) })
}

func (w *failingWriter) Rename(from, to string) error {
	return w.try(func() error { return w.writer.Rename(from, to) })
}

func (w *failingWriter) Remove(name string) error {
	return w.try(func() error { return w.writer.Remove(name) })
}

// writeNew fails halfway through the content.
func (w *failingWriter) writeNew(name string, v version) error {
	err := w.try(func() error { return w.writer.writeNew(name, v) })
	if errors.Is(err, errDiskFull) {
		v.data = v.data[:len(v.data)/2]
		_ = w.writer.writeNew(name, v)
	}
	return err
}
