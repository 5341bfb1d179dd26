package unquery

import (
	"context"
	"io"
	"io/fs"
	"path"
	"strings"

	"github.com/triglot/triglot/internal/panics"
	"github.com/triglot/triglot/unquery/internal/jsonread"
	"github.com/triglot/triglot/unquery/internal/store"
	"github.com/triglot/triglot/unquery/internal/value"
)

// LoadJSON adds nodes from JSON or JSON Lines. Each document is an object that
// maps identifiers to data, a revision, or an array of those:
//
//	{"/us": {"name": "United States"}, "/us/ca": {"name": "California"}}
//	{"identifier": "/us/ca", "date": "2024-03-05", "branch": "draft", "data": {}, "xml": "<state/>"}
//	{"identifier": "/us/ca", "date": 1735689600, "deleted": true}
//
// A revision needs only its identifier; at gives the branch and date that it
// leaves out. On an error nothing is added.
func (s *MemoryStore) LoadJSON(ctx context.Context, at View, name string, r io.Reader) error {
	return s.load(ctx, at, func(l *loader) error {
		return l.settings.readJSON(ctx, new(jsonread.Reader), name, r, jsonread.Config{Shape: jsonread.Whole(), Pages: new(value.PageCache)}, func(doc value.Value) error {
			return l.records(name, doc)
		})
	})
}

// LoadFS adds the .json and .xml files of a tree, apart from hidden ones. The
// file us/ca.json is the data of the node /us/ca, and an XML file loads as by
// [MemoryStore.LoadXML]. On an error nothing is added.
func (s *MemoryStore) LoadFS(ctx context.Context, at View, fsys fs.FS) error {
	return s.load(ctx, at, func(l *loader) error {
		return fs.WalkDir(fsys, ".", func(name string, entry fs.DirEntry, err error) error {
			switch isHidden := name != "." && strings.HasPrefix(path.Base(name), "."); {
			case err != nil:
				return err
			case isHidden && entry.IsDir():
				return fs.SkipDir
			case isHidden || entry.IsDir():
				return nil
			}
			return l.file(fsys, name)
		})
	})
}

// A loader gathers revisions, so that a load adds all of them or none.
type loader struct {
	ctx       context.Context
	settings  *settings
	at        store.View
	revisions []store.Revision
	namer     store.Namer
}

func (s *MemoryStore) newLoader(ctx context.Context, at View) *loader {
	return &loader{ctx: ctx, settings: s.settings(), at: store.View(at)}
}

func (s *MemoryStore) load(ctx context.Context, at View, gather func(*loader) error) (err error) {
	defer panics.Catch(&err)
	l := s.newLoader(ctx, at)
	if err := gather(l); err != nil {
		return err
	}
	s.memory.Apply(l.revisions...)
	return nil
}

func (l *loader) file(fsys fs.FS, name string) error {
	read := l.xmlFile
	switch strings.ToLower(path.Ext(name)) {
	case ".xml":
	case ".json":
		read = l.dataFile
	default:
		return nil
	}
	file, err := fsys.Open(name)
	if err != nil {
		return err
	}
	defer file.Close()
	return read(name, file)
}

func fileIdentifier(name string) (string, error) {
	id, err := store.Join(store.Root, path.Clean("/"+strings.TrimSuffix(name, path.Ext(name))))
	if err != nil {
		return "", &InputError{Name: name, Err: err}
	}
	return id, nil
}

func (l *loader) dataFile(name string, r io.Reader) error {
	id, err := fileIdentifier(name)
	if err != nil {
		return err
	}
	text, err := l.settings.readAll(l.ctx, name, r)
	if err != nil {
		return err
	}
	data, err := l.settings.parseData(name, text)
	l.revisions = append(l.revisions, store.Revision{ID: id, At: l.at, Data: &data})
	return err
}
