package workspace

import (
	"errors"
	"io"
	"io/fs"
	"math"
	"path"
	"slices"
	"strings"

	"github.com/triglot/triglot/plurnk"
)

// A walk gathers the files below a folder that match a glob. It does not follow
// links to folders, which could lead it round in circles.
type walk struct {
	*turn
	top     string
	pattern *plurnk.CompiledPath
	visited int

	names      []string // of the files, and of links to files in the workspace
	unreadable []string // folders
}

// walk returns the matches in ascending order, pending changes included.
func (t *turn) walk(top string, glob plurnk.Path) (*walk, error) {
	pattern, err := glob.Compile(t.languageOptions()...)
	if err != nil {
		return nil, refuse(plurnk.StatusBadRequest, "there is no such file, and as a glob: %v", err)
	}
	w := &walk{turn: t, top: top, pattern: pattern}
	depth := strings.Count(string(glob), "/")
	if strings.Contains(string(glob), "**") {
		depth = math.MaxInt
	}
	if info, err := t.root.Lstat(top); err == nil && info.IsDir() {
		if err := w.visitFolder(top, depth); err != nil {
			return nil, err
		}
	}
	for name, f := range t.files {
		if f.exists != f.saved.exists && w.matches(name) {
			t.reply.sawPending = true
			if f.exists {
				w.names = append(w.names, name)
			}
		}
	}
	slices.Sort(w.names)
	slices.Sort(w.unreadable)
	return w, nil
}

// below returns name relative to a folder, if it is inside that folder.
func below(folder, name string) (relative string, ok bool) {
	if folder == "." {
		return name, true
	}
	return strings.CutPrefix(name, folder+"/")
}

func (w *walk) matches(name string) bool {
	relative, ok := below(w.top, name)
	return ok && w.pattern.Match(relative)
}

// visitFolder looks at a folder's files, and at depth more levels of folders.
func (w *walk) visitFolder(name string, depth int) error {
	entries, err := w.readFolder(name)
	if err != nil {
		w.unreadable = append(w.unreadable, name)
	}
	if w.visited > w.limits.MaxFilesWalked {
		return refuse(plurnk.StatusContentTooLarge, "there are more than %d files to look through: begin the glob with a folder", w.limits.MaxFilesWalked)
	}
	for _, entry := range entries {
		if err := w.ctx.Err(); err != nil {
			return err
		}
		child := path.Join(name, entry.Name())
		if !entry.IsDir() {
			if w.matches(child) && w.isFile(child, entry) {
				w.names = append(w.names, child)
			}
		} else if depth > 0 && !slices.Contains(w.skippedFolders, entry.Name()) {
			if err := w.visitFolder(child, depth-1); err != nil {
				return err
			}
		}
	}
	return nil
}

// readFolder returns a folder's entries, but stops once there are too many.
func (w *walk) readFolder(name string) (entries []fs.DirEntry, err error) {
	dir, err := w.root.Open(name)
	if err != nil {
		return nil, err
	}
	defer dir.Close()
	for err == nil && w.visited <= w.limits.MaxFilesWalked {
		var batch []fs.DirEntry
		batch, err = dir.ReadDir(1024)
		entries, w.visited = append(entries, batch...), w.visited+len(batch)
	}
	if errors.Is(err, io.EOF) {
		err = nil
	}
	return entries, err
}

func (w *walk) isFile(name string, entry fs.DirEntry) bool {
	if entry.Type().IsRegular() {
		return w.files[name] == nil || w.files[name].exists && w.files[name].saved.exists
	}
	name, err := w.follow(path.Dir(name), entry.Name(), new(int))
	if err != nil {
		return false
	}
	kind, _ := w.kindOf(name)
	return kind == regularFile
}
