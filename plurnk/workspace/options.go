package workspace

import (
	"context"
	"fmt"
	"slices"
	"strings"

	"github.com/triglot/triglot/plurnk"
)

// An Option adjusts a [Workspace].
type Option func(*settings)

type settings struct {
	limits         Limits
	operations     []plurnk.Op
	readOnly       bool
	reasoningTags  []string
	skippedFolders []string

	approve func(context.Context, Change) error
	exec    func(context.Context, Command) (Response, error)
	send    func(context.Context, *plurnk.Send) (Response, error)
	schemes map[string]handler
}

// Limits bound what a turn can cost. A field that is not positive stands for its
// default.
type Limits struct {
	// MaxFileSize is the most bytes in a file that is read, written or moved.
	// The default is 16 MiB.
	MaxFileSize int

	// MaxTurnSize is the most bytes that a turn may hold in memory for the
	// files that it changes, old and new content together. The default is 256 MiB.
	MaxTurnSize int

	// MaxFilesWalked is the most files and folders that one glob may visit. The
	// default is 100,000.
	MaxFilesWalked int

	// MaxReplySize is the most bytes in a reply. The default is 64 KiB; less
	// than 8 KiB counts as 8 KiB.
	MaxReplySize int

	// Language bounds the parser and the matchers.
	Language plurnk.Limits
}

// WithLimits replaces the default limits.
func WithLimits(limits Limits) Option {
	return func(s *settings) { s.limits = limits }
}

// WithApproval asks approve about each change before any of those that land
// together is written. An error refuses them all, and the model is told its text.
func WithApproval(approve func(context.Context, Change) error) Option {
	return func(s *settings) { s.approve = approve }
}

// ReadOnly refuses EDIT, COPY and MOVE, on URLs too. It has no power over what
// the handler of [WithExec] does.
func ReadOnly() Option {
	return func(s *settings) { s.readOnly = true }
}

// WithOperations refuses all operations but these, and leaves the others out of
// the prompt. EXEC needs [WithExec] as well.
func WithOperations(ops ...plurnk.Op) Option {
	return func(s *settings) { s.operations = slices.Clone(ops) }
}

// WithReasoningTags names the tags around the model's reasoning, as for
// [plurnk.SkipReasoning].
func WithReasoningTags(tags ...string) Option {
	return func(s *settings) { s.reasoningTags = slices.Clone(tags) }
}

// WithSkippedFolders names the folders that a glob does not enter, such as
// "node_modules", in place of the default, ".git". It hides nothing from a path
// that spells such a folder out.
func WithSkippedFolders(names ...string) Option {
	return func(s *settings) { s.skippedFolders = slices.Clone(names) }
}

// WithExec hands each EXEC to run, once the changes before it have landed.
// Without it, EXEC is refused.
func WithExec(run func(context.Context, Command) (Response, error)) Option {
	return func(s *settings) { s.exec = run }
}

// WithSend hands each SEND to deliver, once the turn's changes have landed. A
// SEND to a scheme that has a handler goes there instead.
func WithSend(deliver func(context.Context, *plurnk.Send) (Response, error)) Option {
	return func(s *settings) { s.send = deliver }
}

// WithScheme hands the statements on URLs of one scheme, such as "known", to
// handle. Those that only read come at once. The others wait until the turn's
// changes have landed, and are dropped with them.
//
// A COPY from a file to the scheme comes as an EDIT. A COPY from the scheme to a
// file comes as a READ, and the response's body is the file's content.
func WithScheme(scheme string, handle func(context.Context, plurnk.Statement) (Response, error)) Option {
	return func(s *settings) { s.schemes[strings.ToLower(scheme)] = handle }
}

func allOperations() []plurnk.Op {
	return []plurnk.Op{
		plurnk.OpFind, plurnk.OpRead, plurnk.OpEdit, plurnk.OpCopy, plurnk.OpMove,
		plurnk.OpShow, plurnk.OpHide, plurnk.OpExec, plurnk.OpSend,
	}
}

func settingsOf(opts []Option) (settings, error) {
	s := settings{operations: allOperations(), skippedFolders: []string{".git"}, schemes: map[string]handler{}}
	for _, apply := range opts {
		if apply != nil {
			apply(&s)
		}
	}
	for _, op := range s.operations {
		if !slices.Contains(allOperations(), op) {
			return s, fmt.Errorf("%q is not an operation", op)
		}
	}
	for scheme, handle := range s.schemes {
		switch {
		case scheme == "" || schemeOf(plurnk.Path(scheme+"://")) != scheme:
			return s, fmt.Errorf("%q cannot have a handler: name a scheme other than file, with no \"://\"", scheme)
		case handle == nil:
			return s, fmt.Errorf("the handler of %q is nil", scheme)
		}
	}
	s.limits.MaxFileSize = positiveOr(s.limits.MaxFileSize, 16<<20)
	s.limits.MaxTurnSize = positiveOr(s.limits.MaxTurnSize, 256<<20)
	s.limits.MaxFilesWalked = positiveOr(s.limits.MaxFilesWalked, 100_000)
	s.limits.MaxReplySize = max(positiveOr(s.limits.MaxReplySize, 64<<10), 8<<10)
	return s, nil
}

func positiveOr(value, fallback int) int {
	if value > 0 {
		return value
	}
	return fallback
}

func (s *settings) allows(op plurnk.Op) bool {
	switch op {
	case plurnk.OpEdit, plurnk.OpCopy, plurnk.OpMove:
		return !s.readOnly && slices.Contains(s.operations, op)
	case plurnk.OpExec:
		return s.exec != nil && slices.Contains(s.operations, op)
	}
	return slices.Contains(s.operations, op)
}

func (s *settings) languageOptions() []plurnk.Option {
	return []plurnk.Option{
		plurnk.Tolerant(), plurnk.SkipReasoning(s.reasoningTags...), plurnk.SkipFences(), plurnk.WithLimits(s.limits.Language),
	}
}
