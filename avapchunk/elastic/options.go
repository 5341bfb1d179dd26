package elastic

import (
	"context"
	"errors"
	"fmt"
	"net/http"
	"time"
	"unicode/utf8"

	"github.com/triglot/triglot/avapchunk"
)

// An Option configures [Sync]. A bad value is an error from Sync, before
// anything is sent.
type Option func(*settings) error

type settings struct {
	chunker    *avapchunk.Chunker
	engine     avapchunk.Engine
	dimensions int // 0 if embed is nil
	embed      func(context.Context, []string) ([][]float32, error)
	batchSize  int
	folderName string
	allowEmpty bool
	header     http.Header
	backoff    backoff
	progress   func(Report)
}

func newSettings(opts []Option) (*settings, error) {
	s := &settings{
		chunker:   new(avapchunk.Chunker),
		engine:    avapchunk.Elasticsearch,
		batchSize: 64,
		header:    http.Header{},
		backoff:   backoff{retries: 6, first: 500 * time.Millisecond},
	}
	for _, opt := range opts {
		if opt == nil {
			return nil, errors.New("an option is nil")
		}
		if err := opt(s); err != nil {
			return nil, err
		}
	}
	return s, nil
}

// WithChunker chunks the folder with c instead of the default settings.
func WithChunker(c *avapchunk.Chunker) Option {
	return func(s *settings) error {
		if s.chunker = c; c == nil {
			return errors.New("the chunker is nil")
		}
		return nil
	}
}

// WithEngine names the kind of server, which decides the type of the vector
// field. The default is [avapchunk.Elasticsearch].
func WithEngine(engine avapchunk.Engine) Option {
	return func(s *settings) error {
		s.engine = engine
		return nil
	}
}

// WithEmbedder stores a vector with each chunk. The function gets the Content
// of a batch of new chunks, one batch at a time, and returns a vector of the
// given length for each, in order. Without it the index has no vector field.
//
// An error from embed stops the run, as does a wrong number of vectors or a
// vector of another length. A vector that is empty, all zero or not finite is a
// failure of its chunk alone.
func WithEmbedder(dimensions int, embed func(ctx context.Context, texts []string) ([][]float32, error)) Option {
	return func(s *settings) error {
		s.dimensions, s.embed = dimensions, embed
		switch {
		case embed == nil:
			return errors.New("the embedding function is nil")
		case dimensions < 1:
			return fmt.Errorf("the number of dimensions is %d, but must be at least 1", dimensions)
		}
		return nil
	}
}

// WithBatchSize sets the most texts that the embedding function gets in one
// call. The default is 64.
func WithBatchSize(n int) Option {
	return func(s *settings) error {
		if s.batchSize = n; n < 1 {
			return fmt.Errorf("the batch size is %d, but must be at least 1", n)
		}
		return nil
	}
}

// WithFolderName lets several folders share an index. The name is stored in
// each chunk's "source_folder" field, and a run touches only the chunks that
// have its name. A run with no name touches only the chunks that have none,
// such as those that an [avapchunk.Bulk] wrote.
func WithFolderName(name string) Option {
	// The name becomes part of each _id, which may have 512 bytes.
	const maxLength = 400
	return func(s *settings) error {
		if s.folderName = name; name == "" || len(name) > maxLength || !utf8.ValidString(name) {
			return fmt.Errorf("the folder name %q must be from 1 to %d bytes of UTF-8", name, maxLength)
		}
		return nil
	}
}

// WithEmptyFolderAllowed lets a folder that is empty or missing delete all its
// chunks from the index. Without it, that is an error that matches
// [ErrEmptyFolder], since the usual cause is a wrong path or a missing mount.
func WithEmptyFolderAllowed() Option {
	return func(s *settings) error {
		s.allowEmpty = true
		return nil
	}
}

// WithHeader adds a header to every request, such as "Authorization".
func WithHeader(name, value string) Option {
	return func(s *settings) error {
		s.header.Add(name, value)
		return nil
	}
}

// WithRetries sets how often a request or a chunk is sent again after a 429, a
// 5xx or a broken connection, and the delay before the first retry. Each later
// delay is twice as long. A longer Retry-After from the server is honoured, and
// no delay exceeds a minute. The default is 6 retries, from half a second.
//
// A failure to connect is retried only once the server has answered a request,
// so that a wrong address is reported at once.
func WithRetries(n int, firstDelay time.Duration) Option {
	return func(s *settings) error {
		if s.backoff = (backoff{n, firstDelay}); n < 0 || firstDelay < 0 {
			return fmt.Errorf("%d retries after %v: neither may be negative", n, firstDelay)
		}
		return nil
	}
}

// WithProgress has [Sync] call report with the totals so far: at each file,
// after each batch of writes, and at the end. The calls are made on the
// goroutine that called Sync.
func WithProgress(report func(Report)) Option {
	return func(s *settings) error {
		s.progress = report
		return nil
	}
}
