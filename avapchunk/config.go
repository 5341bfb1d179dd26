package avapchunk

import (
	"errors"
	"slices"

	"github.com/triglot/triglot/avapchunk/internal/config"
)

// A Config describes a language: its comments and strings, blocks, statements
// and tags. It never changes, and is safe for concurrent use.
type Config struct {
	language *config.Language
}

var errEmptyConfig = errors.New("a config comes from neither ParseConfig nor a function such as DefaultConfig")

// ParseConfig reads a config, which is JSON with comments allowed. The name
// serves only in errors, which are of type [*ConfigError].
func ParseConfig(name string, data []byte) (*Config, error) {
	language, err := config.Parse(data)
	if err != nil {
		return nil, &ConfigError{Name: name, Line: err.Line, Column: err.Column, Field: err.Field, Reason: err.Reason}
	}
	return &Config{language}, nil
}

// Language returns the name of the language.
func (c *Config) Language() string {
	if c.language == nil {
		return ""
	}
	return c.language.Name
}

// Extensions returns the file extensions that the config serves, in lower case.
func (c *Config) Extensions() []string {
	if c.language == nil {
		return nil
	}
	return slices.Clone(c.language.Extensions)
}
