package elastic

import (
	"context"
	"fmt"
	"net/http"
)

const (
	maxActions  = 500
	maxBodySize = 5_000_000 // half of what the smallest hosted servers take
)

// A writer sends actions in _bulk requests, and learns the outcome of each.
// Its methods return only the errors that stop the run.
type writer struct {
	server *server
	// settle gets each action once, with nil or the reason why it failed for good.
	settle func(action, error)
	// flushed is called when all the waiting actions have been settled.
	flushed func()

	waiting   []action
	sizeLimit int // of a body; lowered when the server finds one too large
}

func (w *writer) write(ctx context.Context, a action) error {
	if w.waiting = append(w.waiting, a); len(w.waiting) < maxActions {
		return nil
	}
	return w.flush(ctx)
}

// flush sends the waiting actions, and again those that the server is too busy for.
func (w *writer) flush(ctx context.Context) error {
	if len(w.waiting) == 0 {
		return nil
	}
	for attempt := 0; ; attempt++ {
		again, err := w.sendWaiting(ctx, attempt < w.server.backoff.retries)
		if err != nil {
			return err
		}
		if w.waiting = again; len(again) == 0 {
			w.flushed()
			return nil
		}
		if err := w.server.backoff.wait(ctx, attempt, 0); err != nil {
			return err
		}
	}
}

// sendWaiting gives each waiting action one attempt, and returns those to try again.
func (w *writer) sendWaiting(ctx context.Context, mayRetry bool) (again []action, err error) {
	for rest := w.waiting; len(rest) > 0; {
		sent, body := w.nextBody(rest)
		refusals, err := w.post(ctx, sent, body)
		switch tooLarge := hasStatus(err, http.StatusRequestEntityTooLarge); {
		case tooLarge && len(sent) > 1:
			w.sizeLimit = len(body) / 2
			continue
		case tooLarge:
			w.settle(sent[0], err)
		case err != nil:
			return nil, err
		}
		for i, refusal := range refusals {
			switch {
			case refusal == nil:
				w.settle(sent[i], nil)
			case mayRetry && (isTemporary(refusal.Status) || refusal.Status == http.StatusConflict):
				again = append(again, sent[i])
			default:
				w.settle(sent[i], refusal)
			}
		}
		rest = rest[len(sent):]
	}
	return again, nil
}

// nextBody takes the first action, and as many more as fit.
func (w *writer) nextBody(actions []action) (taken []action, body []byte) {
	for i, a := range actions {
		if i > 0 && len(body)+len(a.lines) > w.sizeLimit {
			return actions[:i], body
		}
		body = append(body, a.lines...)
	}
	return actions, body
}

type bulkReply struct {
	Items []map[verb]struct {
		ID     string `json:"_id"`
		Status int    `json:"status"`
		Error  *cause `json:"error"`
	} `json:"items"`
}

func (bulkReply) check() error { return nil } // post compares it with the request

// post sends one body. For each action it returns the server's refusal, or nil.
func (w *writer) post(ctx context.Context, actions []action, body []byte) ([]*ServerError, error) {
	reply, err := call[bulkReply](ctx, w.server, request{http.MethodPost, "_bulk", body})
	if err != nil {
		return nil, err
	}
	if len(reply.Items) != len(actions) {
		return nil, fmt.Errorf("%w: %d results for %d bulk actions", errBadReply, len(reply.Items), len(actions))
	}
	refusals := make([]*ServerError, len(actions))
	for i, a := range actions {
		item := reply.Items[i][a.verb]
		alreadyGone := a.verb == remove && item.Status == http.StatusNotFound
		switch {
		case item.ID != a.documentID:
			return nil, fmt.Errorf("%w: no result for the bulk action %s %s", errBadReply, a.verb, a.documentID)
		case item.Error != nil || item.Status/100 != 2 && !alreadyGone:
			refusals[i] = item.Error.serverError(item.Status)
		}
	}
	return refusals, nil
}
