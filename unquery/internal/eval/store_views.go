package eval

import (
	"errors"
	"strings"
	"time"

	"github.com/triglot/triglot/unquery/internal/store"
	"github.com/triglot/triglot/unquery/internal/value"
	"github.com/triglot/triglot/unquery/syntax"
)

// changeView is ->$date(e) and ->$branch(e). It visits the same path of the
// same node in the new view, if the node exists there and e is not null.
func (c *compiler) changeView(arrow syntax.Node, e syntax.Expr, change func(*store.View, value.Value) error, next visitor) visitor {
	evaluate := c.detached(e)
	return func(m *machine, at *place, s state) (state, outcome) {
		there, argument := m.storeAt(arrow, at), evaluate(m, at)
		if argument.IsNull() {
			return s, skipped
		}
		m.spend(timeSteps + len(m.text(argument))/bytesMadePerStep)
		if err := change(&there.View, argument); err != nil {
			m.blame(arrow, err)
		}
		reader, data := m.storeReader(arrow, there), at.doc.root.value
		if there.Stored {
			var err error
			there.Node, err = reader.Node(there.Node.ID)
			if m.check(arrow, err); there.Node == nil {
				return s, skipped
			}
		}
		if isInNodeData(at) {
			data = there.Node.Data
		}
		defer swap(&m.top, m.top)()
		return next(m, m.retrace(at, data, document{outer: at, name: at.doc.name, store: &there}), s)
	}
}

func setDate(view *store.View, date value.Value) (err error) {
	view.Date, err = store.Date(date)
	return err
}

func setBranch(view *store.View, name value.Value) error {
	if name.IsContainer() {
		return errors.New("$branch needs a name, not an array or object")
	}
	view.Branch = strings.Clone(name.Text())
	return nil
}

// isInNodeData reports whether a context is in the data of a stored node, and
// not in a file or a variable, whose path carries on from outside.
func isInNodeData(at *place) bool {
	return at.doc.store != nil && at.doc.store.Stored && at.doc.root.up == nil
}

// retrace pushes the path of at again, in a new document that holds data.
func (m *machine) retrace(at *place, data value.Value, doc document) *place {
	if at == at.doc.root {
		root := m.pushRoot(data, doc)
		root.up = at.up
		return root
	}
	m.checkStack()
	return m.enter(m.retrace(at.up, data, doc), at.step)
}

// dataDate is $data_date: it evaluates the path in one earlier revision after another.
func (c *compiler) dataDate(b *syntax.Builtin) expr {
	origin, path := splitOrigin(b.Args)
	evaluate := c.detached(path)
	return func(m *machine, at *place) value.Value {
		at = origin(m, at)
		here := m.storeAt(b, at)
		if !isInNodeData(at) || evaluate(m, at).IsNull() {
			return value.Value{}
		}
		date, err := m.storeReader(b, here).ChangeDate(here.Node, func(data value.Value) value.Value {
			defer swap(&m.top, m.top)()
			return evaluate(m, m.retrace(at, data, *at.doc))
		})
		m.check(b, err)
		return epochSeconds(date)
	}
}

// splitOrigin reads the argument of $data_date as a path, and as the way to
// the node that it is a path in.
func splitOrigin(args []syntax.Expr) (origin route, path syntax.Expr) {
	stay := func(_ *machine, at *place) *place { return at }
	if len(args) == 0 {
		return stay, &syntax.Current{}
	}
	switch arg := args[0].(type) {
	case *syntax.String:
		return stay, &syntax.Lookup{Pos: arg.Pos, Path: arg}
	case *syntax.Rebase:
		if arg.Origin == syntax.OriginPrevious {
			further, path := splitOrigin([]syntax.Expr{arg.X})
			back := originRoute(arg.Origin)
			return func(m *machine, at *place) *place { return further(m, back(m, at)) }, path
		}
	}
	return stay, args[0]
}

// epochSeconds is null for the zero time, which a store gives for no date.
func epochSeconds(date time.Time) value.Value {
	if date.IsZero() {
		return value.Value{}
	}
	return value.NewInt(date.Unix())
}
