package elastic

import (
	"bytes"
	"context"
	"encoding/json"
	"errors"
	"fmt"
	"io"
	"net/http"
	"net/url"
	"path"
	"strings"
	"time"
)

// A server sends requests about one index, and repeats those that fail for a
// reason that may pass.
type server struct {
	client      *http.Client
	index       *url.URL
	header      http.Header
	backoff     backoff
	hasAnswered bool
}

// parseIndexURL accepts only the address of a single index. The server would
// read a name such as "docs*" or "_all" as several.
func parseIndexURL(address string) (*url.URL, error) {
	const example = "such as http://localhost:9200/chunks"
	index, err := url.Parse(address)
	if err != nil || index.Scheme != "http" && index.Scheme != "https" || index.Host == "" {
		// The address is not quoted, since it may hold a password.
		return nil, errors.New("the address of the index must be a URL " + example)
	}
	index = index.JoinPath() // cleans the path
	name := path.Base(index.Path)
	if strings.ContainsAny(name, `/*?"<>|\,#: `) || strings.ContainsAny(name[:1], "_-+") || name == "." {
		return nil, fmt.Errorf("the address %s must end in the name of one index, %s", index.Redacted(), example)
	}
	return index, nil
}

// A request is made to an endpoint of the index, such as "_search", or to the
// index itself.
type request struct {
	method, endpoint string
	body             []byte
}

// A reply is the decoded body of an answer with the status 200.
type reply interface {
	// check returns an error if the reply does not confirm the whole request.
	check() error
}

// call sends a request until it succeeds, fails for good, or has no retries left.
func call[R reply](ctx context.Context, s *server, req request) (R, error) {
	for attempt := 0; ; attempt++ {
		var result R
		delay, err := s.try(ctx, req, &result)
		if err == nil {
			err = result.check()
		}
		switch {
		case err == nil:
			return result, nil
		case ctx.Err() != nil:
			return result, ctx.Err()
		case attempt == s.backoff.retries || !s.mayPass(err):
			return result, fmt.Errorf("%s %s: %w", req.method, s.index.JoinPath(req.endpoint).Path, err)
		}
		if err := s.backoff.wait(ctx, attempt, delay); err != nil {
			return result, err
		}
	}
}

// errBadReply marks an answer that is not in the form that a search server gives.
var errBadReply = errors.New("unexpected reply")

// mayPass reports whether a failed request is worth repeating.
func (s *server) mayPass(err error) bool {
	if refusal, ok := errors.AsType[*ServerError](err); ok {
		return isTemporary(refusal.Status)
	}
	// A server that has never answered is more likely a wrong address than a busy one.
	return s.hasAnswered && !errors.Is(err, errBadReply)
}

// try sends a request once, and decodes the reply. With an error it returns
// the delay that the server asks for.
func (s *server) try(ctx context.Context, req request, into any) (time.Duration, error) {
	response, err := s.send(ctx, req)
	if err != nil {
		return 0, err
	}
	defer response.Body.Close()
	s.hasAnswered = true
	body, err := io.ReadAll(response.Body)
	switch {
	case response.Request != nil && response.Request.Method != req.method:
		// After a 301 or 302, net/http repeats the request as a GET with no body.
		return 0, fmt.Errorf("%w: a redirect to %s dropped the request's body", errBadReply, response.Request.URL.Redacted())
	case response.StatusCode/100 != 2:
		return retryAfter(response.Header), parseRefusal(response.StatusCode, body)
	case err != nil:
		return 0, err
	}
	if err := json.Unmarshal(body, into); err != nil {
		return 0, fmt.Errorf("%w %q: %w", errBadReply, excerpt(body), err)
	}
	return 0, nil
}

func (s *server) send(ctx context.Context, req request) (*http.Response, error) {
	address := s.index.JoinPath(req.endpoint).String()
	message, err := http.NewRequestWithContext(ctx, req.method, address, bytes.NewReader(req.body))
	if err != nil {
		return nil, err
	}
	message.Header = s.header.Clone()
	message.Header.Set("Accept", "application/json")
	switch {
	case req.endpoint == "_bulk":
		message.Header.Set("Content-Type", "application/x-ndjson")
	case req.body != nil:
		message.Header.Set("Content-Type", "application/json")
	}
	return s.client.Do(message)
}
