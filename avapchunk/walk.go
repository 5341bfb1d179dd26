package avapchunk

import (
	"context"
	"errors"
	"io"
	"io/fs"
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

// A walker lists the files of a tree that are to be chunked, in lexical order.
type walker struct {
	*settings
	ctx  context.Context
	fsys fs.FS
	// visit gets each file, and each folder that cannot be read with the reason.
	visit func(name string, err error)
}

func (s *settings) walk(ctx context.Context, fsys fs.FS, visit func(name string, err error)) {
	w := walker{s, ctx, fsys, visit}
	w.folder(".", s.tree.include == nil)
}

func (w *walker) folder(name string, isIncluded bool) {
	err := guard(func() error {
		entries, err := fs.ReadDir(w.fsys, name) // a failure may still list some
		for i := 0; i < len(entries) && w.ctx.Err() == nil; i++ {
			w.entry(path.Join(name, entries[i].Name()), entries[i].IsDir(), isIncluded)
		}
		return err
	})
	if err != nil {
		w.visit(name, err)
	}
}

func (w *walker) entry(name string, isFolder, isIncluded bool) {
	if matchesAny(w.tree.exclude, name, isFolder) {
		return
	}
	isIncluded = isIncluded || matchesAny(w.tree.include, name, isFolder)
	switch {
	case !isFolder && isIncluded && (isMarkdown(name) || w.languageOf(name) != nil):
		w.visit(name, nil)
	case isFolder && (w.tree.hidden || !strings.HasPrefix(path.Base(name), ".")):
		w.folder(name, isIncluded)
	}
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
