package plurnk

import (
	"strings"

	"github.com/triglot/triglot/internal/glob"
)

// IsGlob reports whether [Path.Match] reads the path as a glob, which it does if
// the path holds *, ? or [.
func (p Path) IsGlob() bool { return !glob.IsLiteral(string(p)) }

// FixedPrefix returns the folders that every match of a glob begins with, so
// that a search need look only there. It is "src/app/" for src/app/**/*.go, and
// empty for *.go. For a path that is no glob, it is the whole path.
func (p Path) FixedPrefix() string {
	if !p.IsGlob() {
		return string(p)
	}
	plain := string(p[:strings.IndexAny(string(p), `*?[{\`)])
	return plain[:strings.LastIndexByte(plain, '/')+1]
}
