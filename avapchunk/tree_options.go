package avapchunk

import (
	"fmt"
	"strings"

	"github.com/triglot/triglot/internal/glob"
)

type treeSettings struct {
	include, exclude []pathPattern
	hidden           bool
	workers          int // 0: GOMAXPROCS
	progress         func(Progress)
	keepDuplicates   bool
	threshold        float64 // 0: near duplicates are kept
	report           func(Duplicate)
	reportSkipped    func(name string)
}

// WithInclude limits [Chunker.ChunkFS] to the files that match one of the
// globs, or lie in a folder that does. A glob with no slash, such as "*.md", is
// tried on each name; one with a slash, such as "docs/**/*.md", on the path from
// the root. A final slash matches folders only.
func WithInclude(globs ...string) Option {
	return func(s *settings) (err error) {
		s.tree.include, err = appendPatterns(s.tree.include, globs)
		return err
	}
}

// WithExclude makes [Chunker.ChunkFS] skip the files and folders that match one
// of the globs, which are read as for [WithInclude] and win over those.
func WithExclude(globs ...string) Option {
	return func(s *settings) (err error) {
		s.tree.exclude, err = appendPatterns(s.tree.exclude, globs)
		return err
	}
}

func appendPatterns(patterns []pathPattern, globs []string) ([]pathPattern, error) {
	for _, text := range globs {
		trimmed, foldersOnly := strings.CutSuffix(text, "/")
		wholePath := strings.Contains(trimmed, "/")
		// All that lies in a folder is the folder, which then need not even be read.
		if folder, ok := strings.CutSuffix(trimmed, "/**"); ok && folder != "" && folder != "." && !strings.HasSuffix(folder, "**") {
			trimmed, foldersOnly = folder, true
		}
		trimmed = strings.TrimPrefix(strings.TrimPrefix(trimmed, "./"), "/")
		if trimmed == "" || trimmed == "." {
			return nil, fmt.Errorf(`the glob %q can match nothing: write "**" for the whole tree`, text)
		}
		compiled, err := glob.CompilePath(trimmed)
		if err != nil {
			return nil, fmt.Errorf("the glob %q: %w", text, err)
		}
		patterns = append(patterns, pathPattern{compiled, wholePath, foldersOnly})
	}
	return patterns, nil
}

// WithHiddenFolders makes [Chunker.ChunkFS] enter folders whose name begins with a dot.
func WithHiddenFolders() Option {
	return func(s *settings) error {
		s.tree.hidden = true
		return nil
	}
}

// WithWorkers sets how many files [Chunker.ChunkFS] works on at once. The
// default is GOMAXPROCS. The result does not depend on it. With one worker it
// starts no goroutine, so the file system need not be safe for concurrent use.
func WithWorkers(n int) Option {
	return func(s *settings) error {
		if s.tree.workers = n; n < 1 || n > maxWorkers {
			return fmt.Errorf("the number of workers is %d, but must be from 1 to %d", n, maxWorkers)
		}
		return nil
	}
}

const maxWorkers = 4096

// WithProgress has [Chunker.ChunkFS] call report after each file, in order, on
// the goroutine that ranges over it. Skipped files are only counted; if there
// are no others, report is called once, with no File.
func WithProgress(report func(Progress)) Option {
	return func(s *settings) error {
		s.tree.progress = report
		return nil
	}
}

// WithSkipReport has [Chunker.ChunkFS] call report for each file that it passes
// over because no format is known for its extension, in order, on the goroutine
// that ranges over it. Files that a glob or a hidden folder rules out do not count.
func WithSkipReport(report func(name string)) Option {
	return func(s *settings) error {
		s.tree.reportSkipped = report
		return nil
	}
}

// WithDuplicatesKept stops [Chunker.ChunkFS] from dropping a segment whose
// Content, Section and LeadingComment are those of an earlier one.
func WithDuplicatesKept() Option {
	return func(s *settings) error {
		s.tree.keepDuplicates = true
		return nil
	}
}

// WithNearDuplicates makes [Chunker.ChunkFS] also drop a segment whose
// similarity to an earlier one of the same DocType, Section and LeadingComment
// reaches the threshold, which is above 0 and at most 1; 0.85 is a fair start.
// Similarity is the share of three-token runs that two texts have in common, as
// MinHash estimates it.
func WithNearDuplicates(threshold float64) Option {
	return func(s *settings) error {
		if s.tree.threshold = threshold; threshold > 0 && threshold <= 1 {
			return nil
		}
		return fmt.Errorf("the similarity threshold is %v, but must be above 0 and at most 1", threshold)
	}
}

// WithDuplicateReport has [Chunker.ChunkFS] call report for each segment that
// it drops, in order, on the goroutine that ranges over it.
func WithDuplicateReport(report func(Duplicate)) Option {
	return func(s *settings) error {
		s.tree.report = report
		return nil
	}
}
