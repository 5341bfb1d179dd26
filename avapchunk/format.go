package avapchunk

import (
	"errors"
	"fmt"
	"path"
	"slices"
	"strings"

	"github.com/triglot/triglot/avapchunk/internal/config"
)

// A format is a way to read a file. The zero format is none.
type format struct {
	name     string           // as Progress.Language gives it
	language *config.Language // nil unless the file is code
}

const (
	markdownName  = "markdown"
	plainTextName = "text"
)

func codeFormat(language *config.Language) format { return format{language.Name, language} }

// An extensionRule gives the files with one extension a format.
type extensionRule struct {
	extension string // in lower case, with the dot
	format    format
}

// WithMarkdown reads the files with the given extensions, such as ".qmd", as
// Markdown. Those that end in .md, .mdx or .markdown need no option.
func WithMarkdown(extensions ...string) Option {
	return func(s *settings) error { return s.mapExtensions(extensions, format{name: markdownName}) }
}

// WithPlainText reads the files with the given extensions, such as ".txt", as
// prose without markup. It is cut between paragraphs and sentences, and has no
// headings.
func WithPlainText(extensions ...string) Option {
	return func(s *settings) error { return s.mapExtensions(extensions, format{name: plainTextName}) }
}

// WithCode reads the files with the given extensions, such as ".inc", as code in
// the language of c. It adds c to the configs in use, if it is not one of them.
func WithCode(c *Config, extensions ...string) Option {
	return func(s *settings) error {
		if c == nil || c.language == nil {
			return errEmptyConfig
		}
		return s.mapExtensions(extensions, codeFormat(c.language))
	}
}

func (s *settings) mapExtensions(extensions []string, f format) error {
	if len(extensions) == 0 {
		return errors.New("at least one extension is needed")
	}
	for _, extension := range extensions {
		if !config.IsExtension(extension) {
			return fmt.Errorf(`%q is no extension: write it like ".txt"`, extension)
		}
		// A later option wins over an earlier one.
		s.mapped = slices.Insert(s.mapped, 0, extensionRule{strings.ToLower(extension), f})
	}
	return nil
}

// addMappedLanguages puts the configs given to WithCode among those in use.
func (s *settings) addMappedLanguages() {
	for _, rule := range slices.Backward(s.mapped) {
		if language := rule.format.language; language != nil && !slices.Contains(s.languages, language) {
			s.languages = append(slices.Clip(s.languages), language)
		}
	}
}

// formatOf returns the format that a file's name asks for, if any. The caller's
// own rules come first, and of several extensions that end the name the longest.
func (s *settings) formatOf(name string) format {
	name = strings.ToLower(name)
	var best extensionRule
	try := func(rule extensionRule) {
		if len(rule.extension) > len(best.extension) && strings.HasSuffix(name, rule.extension) {
			best = rule
		}
	}
	for _, rule := range s.mapped {
		try(rule)
	}
	if best.extension != "" {
		return best.format
	}
	if extension := path.Ext(name); extension == ".md" || extension == ".markdown" {
		return format{name: markdownName}
	}
	for _, language := range s.languages {
		for _, extension := range language.Extensions {
			try(extensionRule{extension, codeFormat(language)})
		}
	}
	// A config that lists one of these keeps it.
	try(extensionRule{".mdx", format{name: markdownName}})
	if s.forRetrieval {
		try(extensionRule{".txt", format{name: plainTextName}})
	}
	return best.format
}

// unlistedWarning is for a file that is read as code for want of a format.
func unlistedWarning(name string, language *config.Language) string {
	reason := "the name has no extension"
	if extension := path.Ext(name); extension != "" {
		reason = fmt.Sprintf("no config lists the extension %q", extension)
	}
	return fmt.Sprintf("%s, so the file was read as %s code; WithMarkdown, WithPlainText or WithCode can say what it is", reason, language.Name)
}
