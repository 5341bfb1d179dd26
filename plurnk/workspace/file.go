package workspace

import (
	"io/fs"
	"os"
	"path"
	"slices"
	"strings"

	"golang.org/x/text/unicode/norm"

	"github.com/triglot/triglot/plurnk"
)

// A version is a file as it is at one moment.
type version struct {
	exists bool
	data   string
	info   fs.FileInfo // gives the mode and the owner; nil for the defaults
}

// A file is one that the turn has loaded, with the changes to it.
type file struct {
	name  string
	saved version // as it is on the disk

	version                // at the start of the turn, or after its last whole write
	draft    *plurnk.Draft // the line edits to that version, or nil
	encoding encoding      // of the draft
	from     string        // the source of the COPY or MOVE that made it

	pending  bool // it has been changed since it was saved
	outdated bool // a command has changed it since the model saw its lines
}

// current returns the file with its line edits.
func (f *file) current() version {
	v := f.version
	if f.draft != nil {
		v.data = f.encoding.encode(f.draft.String())
	}
	return v
}

// lines returns the draft that takes the file's line edits.
func (f *file) lines() (*plurnk.Draft, error) {
	if f.draft == nil {
		text, encoding, err := decode(f.data)
		if err != nil {
			return nil, err
		}
		f.draft, f.encoding = plurnk.NewDraft(text), encoding
	}
	return f.draft, nil
}

// load returns the file with a name, which need not exist, and keeps it for the
// rest of the turn.
func (t *turn) load(name string) (*file, error) {
	if t.folders[name] {
		return nil, notAFile(folder)
	}
	if f := t.files[name]; f != nil {
		return f, nil
	}
	saved, err := t.readDisk(name)
	if err == nil {
		err = t.hold(len(saved.data))
	}
	if err != nil {
		return nil, err
	}
	// On macOS and Windows "a" and "A" are one file. Taking them for two, a MOVE
	// from one to the other would remove it.
	folded := strings.ToLower(norm.NFC.String(name))
	if other := t.folded[folded]; other != nil && other.name != name && os.SameFile(other.saved.info, saved.info) {
		return nil, refuse(plurnk.StatusConflict, "%s and %s are one file: use one spelling in a turn", escape(other.name), escape(name))
	}
	f := &file{name: name, saved: saved, version: saved}
	t.files[name], t.folded[folded] = f, f
	return f, nil
}

// textOf returns a file's text with its pending changes, and the turn's line
// edits to it if there are any. Unlike load, it keeps nothing.
func (t *turn) textOf(name string) (text string, edits *plurnk.Draft, err error) {
	name, err = t.follow(path.Dir(name), path.Base(name), new(int))
	if err != nil {
		return "", nil, err
	}
	var v version
	if f := t.files[name]; f != nil {
		v, edits = f.current(), f.draft
		t.reply.sawPending = t.reply.sawPending || f.pending
	} else if v, err = t.readDisk(name); err != nil {
		return "", nil, err
	}
	if !v.exists {
		return "", nil, noSuchFile()
	}
	text, _, err = decode(v.data)
	return text, edits, err
}

// overwrite gives a file new content, whose lines the markers count from here on.
func (t *turn) overwrite(f *file, v version) error {
	if v.exists && !f.exists {
		if err := t.reserveFolders(f.name); err != nil {
			return err
		}
	}
	f.version, f.draft, f.pending, f.outdated = v, nil, true, false
	return t.hold(len(v.data))
}

// reserveFolders notes the folders that a new file needs. None may be a file,
// not even one that is to be moved away, since removals land last.
func (t *turn) reserveFolders(name string) error {
	for parent := path.Dir(name); parent != "."; parent = path.Dir(parent) {
		kind, err := t.kindOf(parent)
		switch {
		case err != nil || kind == folder:
			return err
		case t.exists(".", parent):
			return refuse(plurnk.StatusConflict, "%s is a file, so it cannot hold another", escape(parent))
		}
		t.folders[parent] = true
	}
	return nil
}

func (t *turn) hold(size int) error {
	if t.heldSize += size; t.heldSize > t.limits.MaxTurnSize {
		return refuse(plurnk.StatusContentTooLarge, "the turn changes more than %d bytes: spread it over several turns", t.limits.MaxTurnSize)
	}
	return nil
}

// pendingNames returns the names of the files with pending changes, in order.
func (t *turn) pendingNames() (names []string) {
	for name, f := range t.files {
		if f.pending {
			names = append(names, name)
		}
	}
	slices.Sort(names)
	return names
}

func noSuchFile() error { return refuse(plurnk.StatusNotFound, "there is no such file") }

func notAFile(k kind) error {
	if k == folder {
		return refuse(plurnk.StatusConflict, "this is a folder, not a file")
	}
	return refuse(plurnk.StatusForbidden, "this is not a regular file")
}
