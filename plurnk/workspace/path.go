package workspace

import (
	"errors"
	"io/fs"
	"path"
	"path/filepath"
	"strings"
	"syscall"
	"unicode"
	"unicode/utf8"

	"github.com/triglot/triglot/plurnk"
	"github.com/triglot/triglot/plurnk/internal/weburl"
)

// A path is what the model wrote. A name is what it stands for: relative to the
// root, clean, decoded and free of symbolic links, so that one file has one name.
// The root's name is ".". It is os.Root that keeps us inside the folder; the
// checks here give the model a clear reason.

// A target is what a path stands for.
type target struct {
	name     string
	glob     plurnk.Path // if not empty, the target is the files below name that match
	isLink   bool        // the path's last part is a symbolic link
	asFolder bool        // the path ends with a slash
}

// A kind is what stands at a name.
type kind uint8

const (
	nothing kind = iota
	regularFile
	folder
	symlink
	special // a pipe, a device or a socket
)

const (
	maxPathLength = 4096
	maxPartLength = 255
	maxLinks      = 40
)

func outside() error {
	return refuse(plurnk.StatusForbidden, "the path leads outside the workspace: write paths relative to its top folder")
}

// schemeOf returns the scheme of a URL in lower case, and "" for a file.
func schemeOf(p plurnk.Path) string {
	if scheme := strings.ToLower(string(p[:weburl.SchemeSize(string(p))])); scheme != "file" {
		return scheme
	}
	return ""
}

// resolve follows a path one part at a time. A part that exists as it is written
// is taken so. Any other is decoded or, if globs is set, may begin a glob.
func (t *turn) resolve(written plurnk.Path, globs bool) (target, error) {
	rest, err := t.relativePath(written)
	to := target{name: ".", asFolder: strings.HasSuffix(string(written), "/")}
	for err == nil && rest != "" {
		part, after, _ := strings.Cut(rest, "/")
		decoded := unescape(part, "")
		switch {
		case t.exists(to.name, part):
		case to.name == "." && path.IsAbs(decoded):
			return target{}, outside()
		case t.exists(to.name, decoded):
			part = decoded
		case globs && plurnk.Path(rest).IsGlob() && plurnk.Path(rest).FixedPrefix() == "":
			return target{name: to.name, glob: plurnk.Path(unescape(rest, `*?[]{},\`))}, nil
		default:
			if to.name == "." && isQuoted(rest) {
				return target{}, refuse(plurnk.StatusBadRequest, "write the path with no quotes around it")
			}
			if utf8.ValidString(decoded) { // "50%ab" is not meant as an escape
				part = decoded
			}
			if err := checkNewPart(to.name, part); err != nil {
				return target{}, err
			}
		}
		links := 0
		to.name, err = t.follow(to.name, part, &links)
		to.isLink, rest = links > 0, after
	}
	return to, err
}

// relativePath cleans a path, and takes off "file://" and the root's own path.
func (t *turn) relativePath(written plurnk.Path) (string, error) {
	text := filepath.ToSlash(string(written))
	if weburl.SchemeSize(text) > 0 {
		text = text[len("file://"):]
	}
	if len(text) > maxPathLength {
		return "", refuse(plurnk.StatusBadRequest, "the path is longer than %d bytes", maxPathLength)
	}
	text = path.Clean(text)
	if isAbsolute(text) {
		return t.belowHome(text)
	}
	return text, nil
}

func isQuoted(text string) bool {
	return len(text) > 1 && text[0] == text[len(text)-1] && strings.ContainsAny(text[:1], "\"'`")
}

func isAbsolute(text string) bool { return path.IsAbs(text) || filepath.IsAbs(text) }

func (t *turn) belowHome(absolute string) (string, error) {
	rest, ok := strings.CutPrefix(absolute+"/", strings.TrimSuffix(t.home, "/")+"/")
	if !ok || t.home == "" {
		return "", outside()
	}
	return path.Clean(rest), nil
}

// checkNewPart refuses a part that does not exist and that no one would mean to make.
func checkNewPart(parent, part string) error {
	switch {
	case parent == "." && part == "~":
		return outside()
	case strings.ContainsFunc(part, unicode.IsControl):
		return refuse(plurnk.StatusBadRequest, "the path holds a line end or another control character")
	case len(part) > maxPartLength:
		return refuse(plurnk.StatusBadRequest, "a part of the path is longer than %d bytes", maxPartLength)
	}
	return nil
}

// follow returns the name that is reached from a folder by a relative path. It
// counts the symbolic links on the way.
func (t *turn) follow(name, relative string, links *int) (string, error) {
	for part := range strings.SplitSeq(filepath.ToSlash(relative), "/") {
		parent := name
		if name = path.Join(parent, part); !filepath.IsLocal(name) {
			return "", outside()
		}
		kind, err := t.kindOf(name)
		if err == nil && kind == symlink {
			name, err = t.followLink(parent, name, links)
		}
		if err != nil {
			return "", err
		}
	}
	return name, nil
}

func (t *turn) followLink(parent, name string, links *int) (string, error) {
	if *links++; *links > maxLinks {
		return "", refuse(plurnk.StatusConflict, "the path runs into a loop of symbolic links")
	}
	to, err := t.root.Readlink(name)
	if err == nil && isAbsolute(to) {
		parent = "."
		to, err = t.belowHome(filepath.ToSlash(to))
	}
	if err != nil {
		return "", err
	}
	return t.follow(parent, to, links)
}

// exists reports whether a folder holds part, or did before a pending MOVE.
func (t *turn) exists(parent, part string) bool {
	name := path.Join(parent, part)
	kind, _ := t.kindOf(name)
	return kind != nothing || t.files[name] != nil && t.files[name].saved.exists
}

// namesOnePlace reports whether each * and ? in a path is part of the name of
// something that exists.
func (t *turn) namesOnePlace(written plurnk.Path) bool {
	to, err := t.resolve(written, true)
	return err == nil && !strings.ContainsAny(string(to.glob), "*?")
}

// kindOf returns what stands at name, pending changes included.
func (t *turn) kindOf(name string) (kind, error) {
	f := t.files[name]
	switch {
	case t.folders[name]:
		return folder, nil
	case f != nil && f.exists:
		return regularFile, nil
	case f != nil && f.saved.exists:
		return nothing, nil
	}
	info, err := t.root.Lstat(name)
	switch {
	case isMissing(err):
		return nothing, nil
	case err != nil:
		return nothing, err
	}
	return kindOfMode(info.Mode()), nil
}

func kindOfMode(mode fs.FileMode) kind {
	switch {
	case mode.IsRegular():
		return regularFile
	case mode.IsDir():
		return folder
	case mode&fs.ModeSymlink != 0:
		return symlink
	}
	return special
}

func isMissing(err error) bool {
	return errors.Is(err, fs.ErrNotExist) || errors.Is(err, syscall.ENOTDIR)
}
