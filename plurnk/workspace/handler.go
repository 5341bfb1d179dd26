package workspace

import (
	"cmp"
	"context"
	"fmt"
	"slices"
	"strings"

	"github.com/triglot/triglot/plurnk"
)

// A Response is a handler's answer, which is passed on to the model. A status of
// 400 or more is a failure, and ends the turn unless the statement only reads. An
// error from a handler is taken as a 500 with the error's text.
type Response struct {
	Status plurnk.Status // 0 stands for 200
	Body   string
}

type handler func(context.Context, plurnk.Statement) (Response, error)

// A call is a statement on its way to a handler.
type call struct {
	statement plurnk.Statement
	handle    handler
}

func (t *turn) handlerOf(p plurnk.Path) (handler, error) {
	if handle := t.schemes[schemeOf(p)]; handle != nil {
		return handle, nil
	}
	return nil, refuse(plurnk.StatusNotImplemented, "this workspace has no %s:// paths", schemeOf(p))
}

// queueMessage holds a SEND back until the changes have landed. One that cannot
// be delivered fails only then, since it is no reason to drop them.
func (t *turn) queueMessage(s *plurnk.Send) {
	handle, err := t.handlerOf(s.Path)
	switch {
	case err == nil:
	case t.send != nil:
		handle = func(ctx context.Context, _ plurnk.Statement) (Response, error) { return t.send(ctx, s) }
	case schemeOf(s.Path) == "":
		handle = answerWith(plurnk.StatusAccepted, "Received.") // the caller finds it in the Outcome
	default:
		handle = answerWith(plurnk.StatusNotImplemented, err.Error())
	}
	t.waiting = append(t.waiting, call{s, handle})
}

func answerWith(status plurnk.Status, body string) handler {
	return func(context.Context, plurnk.Statement) (Response, error) { return Response{status, body}, nil }
}

// runOnURL carries out a statement whose path or destination is a URL.
func (t *turn) runOnURL(s plurnk.Statement) error {
	from, to := s.Head().Path, cmp.Or(writtenPath(s), s.Head().Path)
	var handle handler
	for _, p := range []plurnk.Path{from, to} {
		var err error
		if schemeOf(p) == "" {
			continue
		}
		if handle, err = t.handlerOf(p); err != nil {
			return err
		}
	}
	copying, isCopy := s.(*plurnk.Copy)
	switch {
	case onlyReads(s) && !t.isWaitingFor(from):
		return t.makeCall(call{s, handle})
	case schemeOf(from) == schemeOf(to):
		t.waiting = append(t.waiting, call{s, handle})
		return nil
	case isCopy && schemeOf(from) == "":
		return t.copyToURL(copying, handle)
	case isCopy && schemeOf(to) == "":
		return t.copyFromURL(copying, handle)
	}
	return refuse(plurnk.StatusNotImplemented, "only a COPY to or from a file can cross from one scheme to another")
}

// isWaitingFor reports whether a call on p's scheme waits, so that a read there
// must come after it.
func (t *turn) isWaitingFor(p plurnk.Path) bool {
	return slices.ContainsFunc(t.waiting, func(c call) bool { return schemeOf(c.statement.Head().Path) == schemeOf(p) })
}

func (t *turn) copyToURL(s *plurnk.Copy, handle handler) error {
	from, err := t.resolve(s.Path, false)
	if err != nil {
		return err
	}
	_, part, err := t.take(from.name, s.LineMarker)
	if err != nil {
		return err
	}
	text, _, err := decode(part.data)
	if err != nil {
		return err
	}
	edit := &plurnk.Edit{Header: plurnk.Header{Path: s.Destination, Position: s.Position}, Tags: s.Tags, Body: text}
	t.waiting = append(t.waiting, call{edit, handle})
	return t.hold(len(text))
}

func (t *turn) copyFromURL(s *plurnk.Copy, handle handler) error {
	to, err := t.resolve(s.Destination, false)
	switch {
	case err != nil:
		return err
	case to.asFolder:
		return notAFile(folder)
	case t.isWaitingFor(s.Path):
		return refuse(plurnk.StatusConflict, "this turn also changes %s:// paths: copy from there in a turn of its own", schemeOf(s.Path))
	}
	response := complete(handle(t.ctx, &plurnk.Read{Header: s.Header}))
	if response.Status.Class() != plurnk.ClassSuccess {
		return refuse(max(response.Status, plurnk.StatusBadRequest), "%s", response.Body)
	}
	t.addTags(to.name, s.Tags)
	return t.create(to.name, version{exists: true, data: response.Body}, string(s.Path))
}

func (t *turn) makeWaitingCalls() error {
	for len(t.waiting) > 0 {
		if err := t.ctx.Err(); err != nil {
			return err
		}
		c := t.waiting[0]
		t.waiting = t.waiting[1:]
		if err := t.makeCall(c); err != nil {
			return err
		}
		if send, ok := c.statement.(*plurnk.Send); ok {
			t.outcome.Messages = append(t.outcome.Messages, send)
			if send.Path == "" && send.Class() == plurnk.ClassSuccess {
				t.outcome.Final = send
			}
		}
	}
	return nil
}

// makeCall passes the handler's response on, and returns an error if it ends the turn.
func (t *turn) makeCall(c call) error {
	response := complete(c.handle(t.ctx, c.statement))
	t.reply.sawPending = false
	t.reply.say(response.Status, c.statement.Head().Path, withoutMiddle(response.Body, max(t.reply.roomForContent(), maxMessageSize)))
	if response.Status >= plurnk.StatusBadRequest && !onlyReads(c.statement) {
		return about(c.statement, refuse(response.Status, "it failed"))
	}
	return nil
}

func complete(response Response, err error) Response {
	if err != nil {
		return Response{plurnk.StatusInternalServerError, err.Error()}
	}
	response.Status = cmp.Or(response.Status, plurnk.StatusOK)
	return response
}

// withoutMiddle shortens text to about size bytes. It keeps both ends, because
// the output of a command often ends with what matters.
func withoutMiddle(text string, size int) string {
	if text = strings.ToValidUTF8(text, "\uFFFD"); len(text) <= size {
		return text
	}
	head, tail := strings.ToValidUTF8(text[:size/2], ""), strings.ToValidUTF8(text[len(text)-size/2:], "")
	return fmt.Sprintf("%s\n[The reply is full, so %d bytes are left out here. To read them, ask for less at a time.]\n%s",
		head, len(text)-len(head)-len(tail), tail)
}
