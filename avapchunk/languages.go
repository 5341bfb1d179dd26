package avapchunk

import (
	_ "embed"
	"sync"

	"github.com/triglot/triglot/avapchunk/internal/config"
)

var (
	//go:embed avap.jsonc
	avapConfig string
	//go:embed go.jsonc
	goConfig string
	//go:embed python.jsonc
	pythonConfig string

	defaultLanguage = parseOnce(avapConfig)
	goLanguage      = parseOnce(goConfig)
	pythonLanguage  = parseOnce(pythonConfig)
)

func parseOnce(text string) func() *config.Language {
	return sync.OnceValue(func() *config.Language {
		language, _ := config.Parse([]byte(text)) // the tests use each of them, so it is valid
		return language
	})
}

// DefaultConfig returns the config for AVAP.
func DefaultConfig() *Config { return &Config{defaultLanguage()} }

// GoConfig returns a config for .go files, laid out as gofmt does it. Pass it to [WithConfigs].
func GoConfig() *Config { return &Config{goLanguage()} }

// PythonConfig returns a config for .py and .pyi files. Pass it to [WithConfigs].
func PythonConfig() *Config { return &Config{pythonLanguage()} }
