package workspace

import (
	"context"
	"errors"
	"strings"

	"github.com/triglot/triglot/plurnk"
)

// A turn is the state of one call of Run.
type turn struct {
	*Workspace
	ctx context.Context

	files    map[string]*file // those that the turn changes or copies, by name
	folded   map[string]*file // the same, by their names without letter case
	folders  map[string]bool  // those that pending files will need
	heldSize int              // counts against MaxTurnSize
	entries  catalog          // the catalog with the pending changes; nil if there are none
	waiting  []call           // for handlers, once the pending changes have landed
	ranExec  bool

	reply   reply
	outcome Outcome
}

func newTurn(ctx context.Context, w *Workspace) *turn {
	return &turn{
		Workspace: w, ctx: ctx,
		files: map[string]*file{}, folded: map[string]*file{}, folders: map[string]bool{},
		reply: reply{limit: w.limits.MaxReplySize},
	}
}

func (t *turn) run(text string) (Outcome, error) {
	err := t.runItems(strings.TrimPrefix(text, bom))
	if err == nil {
		err = t.land()
	}
	if err != nil {
		t.reply.endWith(err, t.pendingNames(), len(t.waiting))
	}
	t.outcome.Reply, t.outcome.Refused = t.reply.String(), t.reply.refused
	if t.outcome.Refused {
		t.outcome.Final = nil
	}
	if err != nil {
		return t.outcome, t.ctx.Err()
	}
	return t.outcome, nil
}

// runItems returns the error that ends the turn, if one does.
func (t *turn) runItems(text string) error {
	items := plurnk.ParseWith(text, t.languageOptions()...).Items
	doubts := plurnk.Doubts(text, t.languageOptions()...)
	for i, item := range items {
		if err := t.ctx.Err(); err != nil {
			return err
		}
		for ; len(doubts) > 0 && doubts[0].Item == i; doubts = doubts[1:] {
			if err := t.weigh(doubts[0], item.Statement); err != nil {
				return err
			}
		}
		if item.Err != nil {
			return withAdvice(item.Err, text[item.Start:item.End])
		}
		if item.Statement == nil {
			continue
		}
		if err := t.runStatement(item.Statement, items[i+1:]); err != nil {
			return err
		}
	}
	return nil
}

// weigh returns an error for a doubt that ends the turn.
func (t *turn) weigh(doubt plurnk.Doubt, s plurnk.Statement) error {
	err := &plurnk.ParseError{Position: doubt.Position, Source: plurnk.SourceVisitor, Message: doubt.Message}
	switch {
	case doubt.Kind == plurnk.DoubtFenced:
		t.reply.add(answerTo(err))
		return nil
	case doubt.Kind == plurnk.DoubtGlob && t.namesOnePlace(writtenPath(s)):
		return nil
	}
	return err
}

func (t *turn) runStatement(s plurnk.Statement, later []plurnk.Item) error {
	if err := plurnk.Validate(s); err != nil {
		return err
	}
	defer func() { t.reply.sawPending = false }()
	err := t.dispatch(s, later)
	if err == nil {
		return nil
	}
	if t.ctx.Err() == nil && onlyReads(s) {
		t.reply.add(answerTo(about(s, err)))
		return nil
	}
	return about(s, err)
}

func (t *turn) dispatch(s plurnk.Statement, later []plurnk.Item) error {
	if exec, ok := s.(*plurnk.Exec); ok {
		return t.runCommand(exec, later)
	}
	if !t.allows(s.Op()) {
		return refuse(plurnk.StatusForbidden, "%s is not allowed in this workspace", s.Op())
	}
	if send, ok := s.(*plurnk.Send); ok {
		t.queueMessage(send)
		return nil
	}
	if schemeOf(s.Head().Path) != "" || schemeOf(writtenPath(s)) != "" {
		return t.runOnURL(s)
	}
	switch s := s.(type) {
	case *plurnk.Find:
		return t.find(s)
	case *plurnk.Read:
		return t.read(s)
	case *plurnk.Edit:
		return t.edit(s)
	case *plurnk.Copy:
		return t.transfer(transfer{Header: s.Header, tags: s.Tags, destination: s.Destination})
	case *plurnk.Move:
		return t.transfer(transfer{Header: s.Header, tags: s.Tags, destination: s.Destination, move: true})
	case *plurnk.Show:
		return t.shelve(query{s.Header, s.Tags, s.Matcher}, inIndex)
	case *plurnk.Hide:
		return t.shelve(query{s.Header, s.Tags, s.Matcher}, inArchive)
	}
	return errors.ErrUnsupported
}

// onlyReads reports whether the turn can go on when s fails.
func onlyReads(s plurnk.Statement) bool {
	op := s.Op()
	return op == plurnk.OpFind || op == plurnk.OpRead || op == plurnk.OpShow || op == plurnk.OpHide
}

// writtenPath returns the path that s writes to, or "".
func writtenPath(s plurnk.Statement) plurnk.Path {
	switch s := s.(type) {
	case *plurnk.Edit:
		return s.Path
	case *plurnk.Copy:
		return s.Destination
	case *plurnk.Move:
		return s.Destination
	}
	return ""
}
