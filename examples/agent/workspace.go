package main

import (
	"encoding/json"
	"errors"
	"slices"

	"github.com/triglot/triglot/plurnk"
)

// A workspace holds entries by path.
type workspace map[string]entry

type entry struct {
	content string
	tags    []string
	hidden  bool // left out of the model's index
}

var (
	errNotFound  = errors.New("no such entry")
	errForbidden = errors.New("this runtime runs no commands")
)

// answer runs a statement and words its outcome for the model.
func (w workspace) answer(statement plurnk.Statement) *plurnk.Send {
	if breach, ok := errors.AsType[*plurnk.ParseError](plurnk.Validate(statement)); ok {
		return breach.Report()
	}
	results, err := w.execute(statement)
	if err != nil {
		return &plurnk.Send{Status: new(statusOf(err)), Body: err.Error()}
	}
	body, _ := json.Marshal(append([]string{}, results...)) // strings always encode
	return &plurnk.Send{Status: new(plurnk.StatusOK), Body: string(body)}
}

func statusOf(err error) plurnk.Status {
	switch {
	case errors.Is(err, errForbidden):
		return plurnk.StatusForbidden
	case errors.Is(err, errNotFound):
		return plurnk.StatusNotFound
	case errors.Is(err, plurnk.ErrRange):
		return plurnk.StatusRangeNotSatisfiable
	}
	return plurnk.StatusUnprocessableContent
}

func (w workspace) execute(statement plurnk.Statement) ([]string, error) {
	switch s := statement.(type) {
	case *plurnk.Find:
		return w.find(s.Header, s.Tags, s.Matcher)
	case *plurnk.Read:
		return w.read(s)
	case *plurnk.Edit:
		return w.edit(s)
	case *plurnk.Copy:
		return w.copyTo(s.Header, s.Tags, s.Destination)
	case *plurnk.Move:
		return w.move(s)
	case *plurnk.Show:
		return w.setHidden(false, s.Header, s.Tags, s.Matcher)
	case *plurnk.Hide:
		return w.setHidden(true, s.Header, s.Tags, s.Matcher)
	}
	return nil, errForbidden
}

// find returns the page of paths that pass all three filters.
func (w workspace) find(head plurnk.Header, tags []string, matcher plurnk.Matcher) ([]string, error) {
	glob, globErr := head.Path.Compile()
	search, searchErr := matcher.Compile()
	if err := errors.Join(globErr, searchErr); err != nil {
		return nil, err
	}
	var paths []string
	for path, e := range w {
		lacks := func(tag string) bool { return !slices.Contains(e.tags, tag) }
		if !glob.Match(path) || slices.ContainsFunc(tags, lacks) {
			continue
		}
		matches, err := search.Match(e.content)
		if err != nil && !errors.Is(err, plurnk.ErrContent) { // an entry of another format just does not match
			return nil, err
		}
		if len(matches) > 0 {
			paths = append(paths, path)
		}
	}
	return head.LineMarker.Page(paths)
}

func (w workspace) read(s *plurnk.Read) (texts []string, err error) {
	paths, err := w.find(plurnk.Header{Path: s.Path}, s.Tags, "")
	if err == nil && len(paths) == 0 {
		err = errNotFound
	}
	for _, path := range paths {
		lines, selectErr := s.LineMarker.Select(w[path].content)
		matches, matchErr := s.Matcher.Match(lines)
		if err := errors.Join(selectErr, matchErr); err != nil {
			return nil, err
		}
		for _, match := range matches {
			texts = append(texts, match.Text)
		}
	}
	return texts, err
}

func (w workspace) edit(s *plurnk.Edit) ([]string, error) {
	old := w[string(s.Path)]
	content, err := s.Apply(old.content)
	if err != nil {
		return nil, err
	}
	w[string(s.Path)] = entry{content: content, tags: slices.Concat(old.tags, s.Tags), hidden: old.hidden}
	return []string{content}, nil
}

func (w workspace) copyTo(head plurnk.Header, tags []string, to plurnk.Path) ([]string, error) {
	source, ok := w[string(head.Path)]
	if !ok {
		return nil, errNotFound
	}
	if to == head.Path {
		return nil, errors.New("the destination is the source")
	}
	content, err := head.LineMarker.Select(source.content)
	if err != nil {
		return nil, err
	}
	w[string(to)] = entry{content: content, tags: slices.Concat(source.tags, tags)}
	return []string{string(to)}, nil
}

func (w workspace) move(s *plurnk.Move) ([]string, error) {
	moved, err := w.copyTo(s.Header, s.Tags, s.Destination)
	if err != nil {
		return nil, err
	}
	source := w[string(s.Path)]
	source.content, err = s.LineMarker.Remove(source.content)
	if w[string(s.Path)] = source; s.LineMarker == nil {
		delete(w, string(s.Path))
	}
	return moved, err
}

func (w workspace) setHidden(hidden bool, head plurnk.Header, tags []string, matcher plurnk.Matcher) ([]string, error) {
	paths, err := w.find(head, tags, matcher)
	for _, path := range paths {
		e := w[path]
		e.hidden = hidden
		w[path] = e
	}
	return paths, err
}
