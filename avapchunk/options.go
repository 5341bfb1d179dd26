package avapchunk

import (
	"errors"
	"fmt"
	"slices"

	"github.com/triglot/triglot/avapchunk/internal/config"
	"github.com/triglot/triglot/internal/textenc"
)

// An Option configures a [Chunker]. A bad value is an error from [New].
type Option func(*settings) error

type settings struct {
	languages  []*config.Language
	mapped     []extensionRule // the latest first
	maxSize    int             // 0: see markdownSize and codeSize
	hasOverlap bool            // WithOverlap was given
	overlap    int
	count      func(string) int
	codePage   textenc.CodePage
	limits     Limits
	tree       treeSettings
	retrievalSettings
}

// defaultMarkdownSize is in characters.
const defaultMarkdownSize = 2000

// WithConfigs replaces the default config. A file is chunked by the config that
// lists its extension, in any letter case, and no two may list the same one.
// Pass [DefaultConfig] too to keep AVAP. Markdown gets the tags of them all.
func WithConfigs(configs ...*Config) Option {
	return func(s *settings) error {
		s.languages = nil
		for _, c := range configs {
			if c == nil || c.language == nil {
				return errEmptyConfig
			}
			for _, other := range s.languages {
				if i := slices.IndexFunc(c.language.Extensions, func(e string) bool { return slices.Contains(other.Extensions, e) }); i >= 0 {
					return fmt.Errorf("the configs %q and %q both list %q", other.Name, c.language.Name, c.language.Extensions[i])
				}
			}
			s.languages = append(s.languages, c.language)
		}
		if len(configs) == 0 {
			return errors.New("at least one config is needed")
		}
		return nil
	}
}

// WithMaxSize sets a hard limit on the Content of every chunk, header included.
// It counts characters (code points), unless [WithCounter] is given. Without it,
// Markdown is split at 2,000 characters, and code only under [ForRetrieval].
func WithMaxSize(n int) Option {
	return func(s *settings) error {
		if s.maxSize = n; n < 1 {
			return fmt.Errorf("the size limit is %d, but must be at least 1", n)
		}
		return nil
	}
}

// WithCounter measures sizes with count, such as a tokenizer, and needs
// [WithMaxSize]. It is called a few times for each chunk, on text of about the
// limit's size. [Chunker.ChunkFS] calls it from several goroutines at once.
func WithCounter(count func(text string) int) Option {
	return func(s *settings) error {
		if s.count = count; count == nil {
			return errors.New("the counting function is nil")
		}
		return nil
	}
}

// WithOverlap makes each later part of a split section or block begin with up
// to n characters (or counted units) from the end of the part before. It counts
// towards the size limit, which n must be below.
func WithOverlap(n int) Option {
	return func(s *settings) error {
		if s.overlap, s.hasOverlap = n, true; n < 0 {
			return fmt.Errorf("the overlap is %d, but must not be negative", n)
		}
		return nil
	}
}

// WithCodePage names the encoding, such as "windows-1250" or "shift_jis", of
// files that are neither UTF-8 nor UTF-16. Without it they are read as
// Windows-1252, with a warning.
func WithCodePage(name string) Option {
	return func(s *settings) (err error) {
		s.codePage, err = textenc.Lookup(name)
		return err
	}
}

// WithLimits changes the limits on each file.
func WithLimits(limits Limits) Option {
	return func(s *settings) error {
		s.limits = limits
		return limits.validate()
	}
}

func newSettings(opts []Option) (s settings, err error) {
	for _, opt := range opts {
		if opt == nil {
			return s, errors.New("an option is nil")
		}
		if err := opt(&s); err != nil {
			return s, err
		}
	}
	switch {
	case s.count != nil && s.maxSize == 0:
		return s, errors.New("a counting function needs WithMaxSize")
	case s.overlap >= s.markdownSize():
		return s, fmt.Errorf("the overlap is %d, but must be below the size limit of %d", s.overlap, s.markdownSize())
	case s.tree.keepDuplicates && s.tree.threshold > 0:
		return s, errors.New("near duplicates cannot be dropped while duplicates are kept")
	}
	return s, nil
}

func (s *settings) markdownSize() int {
	if s.maxSize == 0 {
		return defaultMarkdownSize
	}
	return s.maxSize
}

// codeSize is 0 if code has no size limit.
func (s *settings) codeSize() int {
	if s.forRetrieval {
		return s.markdownSize()
	}
	return s.maxSize
}
