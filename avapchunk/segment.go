package avapchunk

import (
	"bytes"
	"encoding/json"
	"errors"
	"fmt"
	"slices"

	"github.com/triglot/triglot/avapchunk/internal/config"
)

// A Segment is one chunk of a file. Its JSON form is the record that goes into
// JSON Lines and into a search index.
type Segment struct {
	// ID is 32 hexadecimal digits: a hash of SourceFile, DocType, BlockType and
	// Content, and of how many earlier segments of the file share those. Edits
	// elsewhere in the file do not change it.
	ID string `json:"chunk_id"`
	// SourceFile is the file's name, with forward slashes.
	SourceFile string `json:"source_file"`
	// DocType is "code", "function_signature", "documentation", or what the
	// config gives for a block.
	DocType string `json:"doc_type"`
	// BlockType is the name of a block or statement in the config, or one of
	// "statement", "comment", "function_signature" and "section".
	BlockType string `json:"block_type"`
	// Section is the trail of Markdown headings, joined by " > ".
	Section string `json:"section,omitempty"`
	// StartLine and EndLine count from 1, and are inclusive.
	StartLine int `json:"start_line"`
	EndLine   int `json:"end_line"`
	// Content is the text to embed: the source lines, after any context header or trail.
	Content string `json:"content"`
	// LeadingComment is the comment lines directly above the chunk.
	LeadingComment string `json:"leading_comment,omitempty"`
	// Tags are those of the config that the chunk's source shows.
	Tags Tags `json:"metadata"`
	// Warnings say what is wrong with the source here, each as "line N: what".
	Warnings []string `json:"warnings,omitempty"`
}

// Tags are the names of a chunk's tags, in the config's order. In JSON they are
// an object with true for each, and their number as "complexity".
type Tags []string

// Has reports whether a tag is among them.
func (t Tags) Has(tag string) bool { return slices.Contains(t, tag) }

// MarshalJSON writes an object such as {"uses_orm":true,"complexity":1}.
func (t Tags) MarshalJSON() ([]byte, error) {
	out := []byte("{")
	for _, tag := range t {
		key, err := json.Marshal(tag)
		if err != nil {
			return nil, err
		}
		out = append(append(out, key...), ":true,"...)
	}
	return fmt.Appendf(out, "%q:%d}", config.Complexity, len(t)), nil
}

// UnmarshalJSON takes the keys whose value is true, and ignores the others.
func (t *Tags) UnmarshalJSON(data []byte) error {
	decoder := json.NewDecoder(bytes.NewReader(data))
	switch start, err := decoder.Token(); {
	case err != nil || start == nil:
		return err
	case start != json.Delim('{'):
		return errors.New("metadata must be an object")
	}
	*t = nil
	for decoder.More() {
		key, err := decoder.Token()
		if err != nil {
			return err
		}
		var value json.RawMessage
		if err := decoder.Decode(&value); err != nil {
			return err
		}
		if tag, _ := key.(string); string(value) == "true" && tag != config.Complexity {
			*t = append(*t, tag)
		}
	}
	return nil
}
