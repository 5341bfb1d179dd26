package plurnk

import "github.com/triglot/triglot/internal/glob"

// Match reports whether the path, read as a glob, matches another path as it is
// written. In it * and ? stop at "/", ** crosses it, and a/**/b also matches
// a/b. A path with none of *, ? and [ is no glob. Every path matches itself, and
// the empty Path matches nothing. Brackets around a range that runs backwards,
// as r-i does in pages/[user-id].tsx, are ordinary characters.
//
// The error is that of a malformed or oversized glob.
func (p Path) Match(path string, opts ...Option) (bool, error) {
	if path == string(p) {
		return path != "", nil
	}
	compiled, err := p.Compile(opts...)
	if err != nil {
		return false, err
	}
	return compiled.Match(path), nil
}

// A CompiledPath is a [Path] prepared for matching many paths.
type CompiledPath struct {
	raw  string
	glob *glob.Glob // nil for a literal
}

// Compile prepares the path as a glob.
func (p Path) Compile(opts ...Option) (*CompiledPath, error) {
	limits, raw := limitsOf(opts), string(p)
	compiled := &CompiledPath{raw: raw}
	if glob.IsLiteral(raw) {
		return compiled, nil
	}
	if len(raw) > limits.MaxPatternSize {
		return nil, limitError("path glob is longer", "MaxPatternSize", limits.MaxPatternSize)
	}
	pattern := glob.EscapeBackwardClasses(raw)
	err := checkGlob(pattern, &limits)
	if err == nil {
		compiled.glob, err = glob.CompilePath(pattern)
	}
	if err != nil {
		return nil, patternError("path glob", err, &limits)
	}
	return compiled, nil
}

// Match is [Path.Match].
func (c *CompiledPath) Match(path string) bool {
	return path == c.raw && path != "" || c.glob != nil && c.glob.Match(path)
}
