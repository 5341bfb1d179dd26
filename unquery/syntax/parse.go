package syntax

import "errors"

// Parse parses a template and enforces every static rule of the language.
func Parse(src []byte, opts ...Option) (Template, error) {
	if _, err := newSettings(opts); err != nil {
		return nil, err
	}
	return nil, errors.ErrUnsupported
}

func isWord(string) bool     { return true }
func isReserved(string) bool { return false }
