package unquery

import (
	"errors"
	"fmt"
	"strings"

	"github.com/triglot/triglot/unquery/internal/store"
	"github.com/triglot/triglot/unquery/internal/value"
)

// records gathers the revisions in one document of LoadJSON.
func (l *loader) records(name string, doc value.Value) error {
	if doc.Kind() != value.Array {
		doc = value.NewArray([]value.Value{doc})
	}
	for _, record := range doc.Items() {
		err := l.record(record)
		if err != nil {
			return &InputError{Name: name, Err: fmt.Errorf("revision %d: %w", len(l.revisions)+1, err)}
		}
	}
	return nil
}

func (l *loader) record(record value.Value) error {
	if record.Kind() != value.Object {
		return errors.New("not an object")
	}
	if !record.Field("identifier").IsNull() {
		return l.revision(record)
	}
	for id, data := range record.Members() {
		if !strings.HasPrefix(id, "/") {
			return fmt.Errorf(`there is no "identifier", and the key %.60q does not start with a slash`, id)
		}
		err := l.revision(value.NewObject([]value.Member{{Key: "identifier", Value: value.BorrowString(id)}, {Key: "data", Value: data}}))
		if err != nil {
			return err
		}
	}
	return nil
}

func (l *loader) revision(record value.Value) error {
	revision := store.Revision{At: l.at}
	for key, member := range record.Members() {
		if member.IsNull() && key != "data" {
			continue
		}
		if err := l.setMember(&revision, key, member); err != nil {
			return err
		}
	}
	if revision.Deleted && (revision.Element != nil || revision.Data != nil && !revision.Data.IsNull()) {
		return errors.New("a deleted node can have neither data nor XML")
	}
	l.revisions = append(l.revisions, revision)
	return l.ctx.Err()
}

func (l *loader) setMember(revision *store.Revision, key string, member value.Value) (err error) {
	switch isText := member.Kind() == value.String; {
	case key == "identifier" && isText:
		revision.ID, err = store.Join(store.Root, strings.Clone(member.Text()))
	case key == "branch" && isText:
		revision.At.Branch = strings.Clone(member.Text())
	case key == "date":
		revision.At.Date, err = store.Date(member)
	case key == "deleted" && member.Kind() == value.Bool:
		revision.Deleted = member.Bool()
	case key == "xml" && isText:
		revision.Element, err = l.settings.readXML(l.ctx, "xml", strings.NewReader(member.Text()))
	case key == "data":
		// A large document is read in pages, which goroutines cannot share.
		revision.Data = new(value.Value)
		*revision.Data, err = l.settings.parseData("data", []byte(member.String()))
	default:
		err = fmt.Errorf("the member %.60q is unknown or has the wrong type", key)
	}
	return err
}
