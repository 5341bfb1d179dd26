package avapchunk

import (
	"context"
	"errors"
	"io"
	"io/fs"
	"iter"
	"path"
	"slices"
	"strings"

	"github.com/triglot/triglot/internal/glob"
)

type pathPattern struct {
	glob        *glob.Glob
	wholePath   bool
	foldersOnly bool
}

func matchesAny(patterns []pathPattern, name string, isFolder bool) bool {
	return slices.ContainsFunc(patterns, func(p pathPattern) bool {
		switch {
		case p.foldersOnly && !isFolder:
			return false
		case !p.wholePath:
			return p.glob.Match(path.Base(name))
		}
		return p.glob.Match(name)
	})
}

// A walker lists the files of a tree that no glob or hidden folder rules out.
// Its methods report whether to go on.
type walker struct {
	*settings
	ctx   context.Context
	fsys  fs.FS
	yield func(*treeFile) bool
}

// walk yields each file in lexical order, and each folder that cannot be read with the reason.
func (s *settings) walk(ctx context.Context, fsys fs.FS) iter.Seq[*treeFile] {
	return func(yield func(*treeFile) bool) {
		w := walker{s, ctx, fsys, yield}
		w.folder(".", s.tree.include == nil)
	}
}

func (w *walker) folder(name string, isIncluded bool) bool {
	type entry struct {
		name     string
		isFolder bool
	}
	var entries []entry
	err := guard(func() error {
		listed, err := fs.ReadDir(w.fsys, name) // a failure may still list some
		for _, e := range listed {
			entries = append(entries, entry{path.Join(name, e.Name()), e.IsDir()})
		}
		return err
	})
	for _, e := range entries {
		if w.ctx.Err() != nil || !w.entry(e.name, e.isFolder, isIncluded) {
			return false
		}
	}
	return err == nil || w.yield(&treeFile{name: name, err: err})
}

func (w *walker) entry(name string, isFolder, isIncluded bool) bool {
	if matchesAny(w.tree.exclude, name, isFolder) {
		return true
	}
	isIncluded = isIncluded || matchesAny(w.tree.include, name, isFolder)
	switch {
	case !isFolder && isIncluded:
		return w.yield(&treeFile{name: name, format: w.formatOf(name)})
	case isFolder && (w.tree.hidden || !strings.HasPrefix(path.Base(name), ".")):
		return w.folder(name, isIncluded)
	}
	return true
}

// readFile reads a regular file, but no further than the size limit.
func (s *settings) readFile(fsys fs.FS, name string) ([]byte, error) {
	// Opening a named pipe would block, so this comes first.
	info, err := fs.Stat(fsys, name)
	switch {
	case err != nil:
		return nil, err
	case !info.Mode().IsRegular():
		return nil, errors.New("not a regular file")
	case info.Size() > int64(s.limits.MaxFileSize):
		return nil, s.fileTooLarge()
	}
	file, err := fsys.Open(name)
	if err != nil {
		return nil, err
	}
	defer file.Close()
	return io.ReadAll(io.LimitReader(file, int64(s.limits.MaxFileSize)+1))
}
