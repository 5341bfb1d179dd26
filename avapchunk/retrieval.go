package avapchunk

// ForRetrieval turns on what makes chunks easier for a search to find. It
// changes Content, and so the ids.
func ForRetrieval() Option {
	return func(s *settings) error {
		s.trailInContent = true
		return nil
	}
}
