package unquery

import (
	"bytes"
	"context"
	"errors"
	"fmt"
	"io"
	"io/fs"
	"path"
	"strings"

	"github.com/triglot/triglot/unquery/internal/csvread"
	"github.com/triglot/triglot/unquery/internal/eval"
	"github.com/triglot/triglot/unquery/internal/jsonread"
	"github.com/triglot/triglot/unquery/internal/value"
)

// fileCache loads the files of one run, each once.
type fileCache struct {
	settings *settings
	pages    value.PageCache // apart from that of the documents, so that a page stays decoded from one to the next
	size     int             // of the values
	values   map[eval.File]value.Value
	tables   map[string]*csvread.File
	missing  int
}

// maxMissingFiles bounds what a run remembers of names that lead nowhere.
const maxMissingFiles = 1 << 14

// Load implements eval.Files.
func (c *fileCache) Load(ctx context.Context, file eval.File) (value.Value, error) {
	if file.Name == "" {
		return value.Value{}, nil
	}
	file.Name = path.Clean(file.Name)
	if v, ok := c.values[file]; ok {
		return v, nil
	}
	if !fs.ValidPath(file.Name) {
		return value.Value{}, fmt.Errorf("%.100q is %w", file.Name, eval.ErrOutside)
	}
	if c.values == nil {
		c.values, c.tables = map[eval.File]value.Value{}, map[string]*csvread.File{}
	}
	file.Name = strings.Clone(file.Name)
	v, err := c.load(ctx, file)
	if errors.Is(err, fs.ErrNotExist) {
		if c.missing++; c.missing > maxMissingFiles {
			return value.Value{}, nil
		}
	} else if err != nil {
		return value.Value{}, err
	}
	if c.size += v.Size(); c.size > c.settings.limits.MaxResultSize {
		return value.Value{}, eval.LimitError("the files that the query has read are too large in all", "MaxResultSize", c.settings.limits.MaxResultSize)
	}
	c.values[file] = v
	return v, nil
}

func (c *fileCache) load(ctx context.Context, file eval.File) (value.Value, error) {
	text, known := c.tables[file.Name]
	if known && !file.CSV {
		return c.loadJSON(ctx, file.Name, bytes.NewReader(text.Text()))
	}
	if !known {
		f, err := c.settings.fsys.Open(file.Name)
		if err != nil {
			return value.Value{}, err
		}
		defer f.Close()
		if !file.CSV {
			return c.loadJSON(ctx, file.Name, f)
		}
		if text, err = c.settings.openCSV(ctx, file.Name, f); err != nil {
			return value.Value{}, err
		}
	}
	rows, err := c.settings.csvArray(ctx, text, file, &c.pages)
	if err == nil { // else the text may be cut short
		c.tables[file.Name] = text
	}
	return rows, err
}

func (c *fileCache) loadJSON(ctx context.Context, name string, content io.Reader) (doc value.Value, err error) {
	found := false
	err = c.settings.readJSON(ctx, new(jsonread.Reader), name, content, jsonread.Config{Shape: jsonread.Whole(), Pages: &c.pages}, func(v value.Value) error {
		if found {
			return &InputError{Name: name, Err: errors.New("the file holds more than one JSON document")}
		}
		doc, found = v.Keep(), true
		return nil
	})
	if err == nil && !found {
		err = &InputError{Name: name, Err: errors.New("the file holds no JSON document")}
	}
	return doc, err
}
