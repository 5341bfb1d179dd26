package avapchunk

// retrievalSettings are the pieces of ForRetrieval.
type retrievalSettings struct {
	forRetrieval      bool // changes the defaults for .txt files, the size of code and the overlap
	plainTitles       bool
	trailInContent    bool
	commentsInContent bool
	joinScraps        bool
	omitLinkTargets   bool
	evenParts         bool
}

// ForRetrieval turns on all that makes chunks easier for a search to find:
// [WithPlainTitles], [WithTrailInContent], [WithCommentsInContent],
// [WithScrapsJoined], [WithoutLinkTargets] and [WithEvenParts]. It also changes
// three defaults, which other options override in any order: .txt files are plain
// text, code has a size limit of 2,000 characters as Markdown has, and the parts
// of a section that has no heading, or is over 20 kB long, overlap by a sixth of
// the limit.
//
// It is not the default because it changes Content, and so the ids.
func ForRetrieval() Option {
	return func(s *settings) error {
		s.retrievalSettings = retrievalSettings{
			forRetrieval: true, plainTitles: true, trailInContent: true,
			commentsInContent: true, joinScraps: true, omitLinkTargets: true, evenParts: true,
		}
		return nil
	}
}

// WithPlainTitles makes Section plain text, without link targets, anchors,
// attribute lists or emphasis, and begins it with the title in the front matter.
// The front matter stays with the text that follows it.
func WithPlainTitles() Option {
	return func(s *settings) error {
		s.plainTitles = true
		return nil
	}
}

// WithTrailInContent makes Section the first line of Content, so that a chunk
// from the middle of a page still says what it is about. If that line would take
// more than two thirds of the size limit and force a cut, its outer titles are left out.
func WithTrailInContent() Option {
	return func(s *settings) error {
		s.trailInContent = true
		return nil
	}
}

// WithCommentsInContent makes a chunk of code begin at the comments above it, so
// that they are embedded with it. LeadingComment holds them too.
func WithCommentsInContent() Option {
	return func(s *settings) error {
		s.commentsInContent = true
		return nil
	}
}

// WithScrapsJoined joins neighbouring statements and blocks that each take no
// more than a quarter of the size limit, or 500 characters if there is none.
// Functions are never joined. A chunk of mixed kinds has the BlockType "statement".
func WithScrapsJoined() Option {
	return func(s *settings) error {
		s.joinScraps = true
		return nil
	}
}

// WithoutLinkTargets leaves the addresses of Markdown links and images out of
// Content, and empty anchors too: "[setup](../setup.md#linux)" becomes "[setup]".
// Code, link definitions and addresses that a reader sees are kept.
func WithoutLinkTargets() Option {
	return func(s *settings) error {
		s.omitLinkTargets = true
		return nil
	}
}

// WithEvenParts cuts what is too large into parts of about one size. Without it,
// each part is as large as it can be, and the last may be a scrap.
func WithEvenParts() Option {
	return func(s *settings) error {
		s.evenParts = true
		return nil
	}
}
