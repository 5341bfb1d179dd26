package syntax

import (
	"cmp"
	"fmt"

	"github.com/triglot/triglot/unquery/internal/builtin"
)

// Limits bounds what [Parse] accepts. A zero field means its default.
type Limits struct {
	// MaxTemplateSize is the size of the template in bytes. The default is 1 MiB.
	MaxTemplateSize int
	// MaxTemplateDepth is the depth of the tree. Each object, array, modifier,
	// call, parenthesis, path step and operator is a level, so a+b+c takes one
	// more than a+b. The default is 1,000, and the most allowed is 100,000.
	MaxTemplateDepth int
}

const (
	defaultMaxSize  = 1 << 20
	defaultMaxDepth = 1000
	// safeDepth keeps recursion over a tree far from Go's stack limit, which is fatal.
	safeDepth = 100_000
)

// Option changes what [Parse] accepts.
type Option func(*settings) error

type settings struct {
	limits   Limits
	external map[string]int // arity by name
}

// WithLimits replaces the default limits.
func WithLimits(limits Limits) Option {
	return func(s *settings) error {
		if limits.MaxTemplateSize < 0 {
			return fmt.Errorf("Limits.MaxTemplateSize is negative: %d", limits.MaxTemplateSize)
		}
		if limits.MaxTemplateDepth < 0 || limits.MaxTemplateDepth > safeDepth {
			return fmt.Errorf("Limits.MaxTemplateDepth is not between 0 and %d: %d", safeDepth, limits.MaxTemplateDepth)
		}
		s.limits = limits
		return nil
	}
}

// WithFunc declares a function that the host provides, so that a template can
// call it as $name with arity arguments. The name cannot be that of a function of
// the original language, but it hides one that Triglot adds, such as round. A
// #func of the same name hides it in turn, from there on.
func WithFunc(name string, arity int) Option {
	return func(s *settings) error {
		switch {
		case !isWord(name):
			return fmt.Errorf("function name %q must be made of ASCII letters, digits and underscores", name)
		case builtin.Reserved(name):
			return fmt.Errorf("function name %q is built in", name)
		case arity < 0:
			return fmt.Errorf("function %q has a negative arity: %d", name, arity)
		}
		s.external[name] = arity
		return nil
	}
}

func newSettings(opts []Option) (settings, error) {
	s := settings{external: map[string]int{}}
	for _, opt := range opts {
		if err := opt(&s); err != nil {
			return s, err
		}
	}
	s.limits.MaxTemplateSize = cmp.Or(s.limits.MaxTemplateSize, defaultMaxSize)
	s.limits.MaxTemplateDepth = cmp.Or(s.limits.MaxTemplateDepth, defaultMaxDepth)
	return s, nil
}
