package elastic

import (
	"encoding/json"
	"errors"
	"fmt"
	"net/http"
	"strings"
)

var (
	// ErrIncomplete is matched by the error of a run that reached its end, but
	// in which some files or chunks failed. The [Report] lists them.
	ErrIncomplete = errors.New("the index is not fully in step")
	// ErrEmptyFolder is matched by the error for a folder that is missing, or
	// that has no chunks while the index has some. See [WithEmptyFolderAllowed].
	ErrEmptyFolder = errors.New("the folder is empty or missing")
	// ErrMapping is matched by the error for an existing index whose mapping
	// does not fit the chunks or their embeddings.
	ErrMapping = errors.New("the mapping of the index does not fit")
)

// A ServerError is the server's refusal of a request, or of one chunk in it.
type ServerError struct {
	Status int    // an HTTP status code
	Type   string // such as "security_exception"; empty if the reply names none
	Reason string
}

// Error returns the status, type and reason.
func (e *ServerError) Error() string {
	text := strings.TrimSpace(fmt.Sprint(e.Status, " ", http.StatusText(e.Status)))
	for _, detail := range []string{e.Type, e.Reason} {
		if detail != "" {
			text += ": " + detail
		}
	}
	return text
}

// isTemporary reports whether a request that got this status may succeed later.
func isTemporary(status int) bool {
	return status == http.StatusTooManyRequests || status == http.StatusRequestTimeout || status >= 500
}

func hasStatus(err error, status int) bool {
	refusal, ok := errors.AsType[*ServerError](err)
	return ok && refusal.Status == status
}

// A cause is an error as the server writes it.
type cause struct {
	Type     string `json:"type"`
	Reason   string `json:"reason"`
	CausedBy *cause `json:"caused_by"`
}

// serverError joins the reasons of a chain of causes, since the first is often
// only "failed to parse". The chain may be nil.
func (c *cause) serverError(status int) *ServerError {
	if c == nil {
		return &ServerError{Status: status}
	}
	reasons := []string{c.Reason}
	for next := c.CausedBy; next != nil; next = next.CausedBy {
		reasons = append(reasons, next.Reason)
	}
	return &ServerError{Status: status, Type: c.Type, Reason: strings.Join(reasons, ": ")}
}

// parseRefusal reads the body of a reply that has an error status.
func parseRefusal(status int, body []byte) *ServerError {
	var reply struct {
		Error *cause `json:"error"`
	}
	if json.Unmarshal(body, &reply) == nil && reply.Error != nil {
		return reply.Error.serverError(status)
	}
	return &ServerError{Status: status, Reason: excerpt(body)} // perhaps a proxy's page
}

// excerpt returns the start of a body, on one line.
func excerpt(body []byte) string {
	start := strings.ToValidUTF8(string(body[:min(len(body), 200)]), "")
	return strings.Join(strings.Fields(start), " ")
}
