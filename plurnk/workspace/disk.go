package workspace

import (
	"errors"
	"io"
	"io/fs"
	"math"
	"os"
	"strings"
)

// readDisk returns a file as it is on the disk.
func (w *Workspace) readDisk(name string) (version, error) {
	info, err := w.root.Lstat(name)
	switch {
	case isMissing(err):
		return version{}, nil
	case err != nil:
		return version{}, err
	case !info.Mode().IsRegular(): // opening a pipe would wait for ever
		return version{}, notAFile(kindOfMode(info.Mode()))
	case info.Size() > int64(w.limits.MaxFileSize):
		return version{}, tooLarge(w.limits.MaxFileSize)
	}
	f, err := w.root.Open(name)
	if err != nil {
		return version{}, err
	}
	defer f.Close()
	var data strings.Builder
	data.Grow(int(info.Size()))
	limited := io.LimitReader(f, min(int64(w.limits.MaxFileSize), math.MaxInt64-1)+1)
	if _, err := io.CopyBuffer(&data, limited, make([]byte, min(info.Size()+512, 64<<10))); err != nil {
		return version{}, err
	}
	if data.Len() > w.limits.MaxFileSize { // it has grown since Lstat
		return version{}, tooLarge(w.limits.MaxFileSize)
	}
	return version{exists: true, data: data.String(), info: info}, nil
}

// A writer makes every change to the disk. Tests put in one that fails.
type writer interface {
	Mkdir(name string, perm fs.FileMode) error
	Rename(from, to string) error
	Remove(name string) error
	writeNew(name string, v version) error
}

type rootWriter struct {
	*os.Root
}

// writeNew makes a file that does not exist, and flushes it to the disk.
func (r rootWriter) writeNew(name string, v version) error {
	perm := fs.FileMode(0o666)
	if v.info != nil {
		perm = 0o600 // private until it has its own mode
	}
	f, err := r.OpenFile(name, os.O_WRONLY|os.O_CREATE|os.O_EXCL, perm)
	if err != nil {
		return err
	}
	_, err = f.WriteString(v.data)
	if err == nil && v.info != nil {
		mode := v.info.Mode()
		if copyOwner(f, v.info) != nil {
			mode = mode.Perm() // a set-ID bit must not pass to another owner
		}
		if err = f.Chmod(mode); errors.Is(err, errors.ErrUnsupported) {
			err = nil // this file system has no modes
		}
	}
	if err == nil {
		err = f.Sync()
	}
	return errors.Join(err, f.Close())
}
