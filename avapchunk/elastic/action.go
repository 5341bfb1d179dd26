package elastic

import (
	"bytes"
	"encoding/json"
	"slices"

	"github.com/triglot/triglot/avapchunk"
)

// A verb is what a _bulk request does to one document.
type verb string

const (
	add    verb = "index"
	update verb = "update"
	remove verb = "delete"
)

// An action is one item of a _bulk request.
type action struct {
	verb       verb
	documentID string
	chunk      avapchunk.Segment
	lines      []byte // what is sent
}

// documentID returns the _id of a chunk. It holds the folder's name, because
// two folders with the same file have the same chunk ids.
func documentID(folderName, chunkID string) string {
	if folderName == "" {
		return chunkID
	}
	return folderName + ":" + chunkID
}

// A payload is the line that follows the verb and the _id. One of its two
// halves is set: a whole document to add, or Changes for an update.
type payload struct {
	*avapchunk.Segment
	Folder    string    `json:"source_folder,omitempty"`
	Embedding []float32 `json:"embedding,omitempty"`

	Changes *changes `json:"doc,omitempty"`
}

// newAction encodes an action. A deletion has no payload.
func newAction(v verb, folderName string, chunk avapchunk.Segment, p *payload) (action, error) {
	id := documentID(folderName, chunk.ID)
	var lines bytes.Buffer
	encoder := json.NewEncoder(&lines)
	err := encoder.Encode(map[verb]map[string]string{v: {"_id": id}})
	if err == nil && p != nil {
		err = encoder.Encode(p)
	}
	return action{v, id, chunk, lines.Bytes()}, err
}

// changes holds the fields that can change while a chunk keeps its id.
//
// The server merges them into the stored document, so a field or tag that is
// left out would keep its old value. One that is gone is therefore sent as
// null, which searches treat as absent.
type changes struct {
	Section        *string                    `json:"section"`
	StartLine      int                        `json:"start_line"`
	EndLine        int                        `json:"end_line"`
	LeadingComment *string                    `json:"leading_comment"`
	Metadata       map[string]json.RawMessage `json:"metadata"`
	Warnings       []string                   `json:"warnings"`
}

// comparedFields names the fields of [changes], and the file.
func comparedFields() []string {
	return []string{"source_file", "section", "start_line", "end_line", "leading_comment", "metadata", "warnings"}
}

// isCurrent reports whether a stored chunk needs no update.
func isCurrent(stored, chunk avapchunk.Segment) bool {
	sorted := func(tags avapchunk.Tags) []string { return slices.Sorted(slices.Values(tags)) }
	return stored.StartLine == chunk.StartLine && stored.EndLine == chunk.EndLine &&
		stored.Section == chunk.Section && stored.LeadingComment == chunk.LeadingComment &&
		slices.Equal(stored.Warnings, chunk.Warnings) && slices.Equal(sorted(stored.Tags), sorted(chunk.Tags))
}

func changesBetween(stored, chunk avapchunk.Segment) (*changes, error) {
	c := &changes{
		Section: nilIfEmpty(chunk.Section), StartLine: chunk.StartLine, EndLine: chunk.EndLine,
		LeadingComment: nilIfEmpty(chunk.LeadingComment), Metadata: map[string]json.RawMessage{}, Warnings: chunk.Warnings,
	}
	for _, tag := range stored.Tags {
		c.Metadata[tag] = nil
	}
	tags, err := json.Marshal(chunk.Tags)
	if err != nil {
		return nil, err
	}
	return c, json.Unmarshal(tags, &c.Metadata) // on top of the nulls
}

func nilIfEmpty(text string) *string {
	if text == "" {
		return nil
	}
	return &text
}
