package unquery

import (
	"encoding/json"

	"github.com/triglot/triglot/unquery/internal/schema"
)

// Schema returns a JSON Schema, draft 2020-12, that every result of q satisfies
// whatever the inputs are, none included. It is worked out from the template
// and from [WithNulls] alone. A later version may give a tighter one.
func (q *Query) Schema() json.RawMessage {
	return schema.Of(q.tree, q.settings.keepNulls)
}
