// Package dropped tells package elastic which duplicates a walk of a folder left
// out. It travels in the context, because the Chunker and its duplicate report
// belong to the user.
package dropped

import "context"

// A Log is filled in by ChunkFS, on the goroutine that ranges over it.
type Log struct {
	// SeeksNear says whether near duplicates are dropped too.
	SeeksNear bool
	// Files holds, by the id of a chunk that was kept, the files whose duplicates of it were dropped.
	Files map[string][]string
}

type key struct{}

// NewContext returns a context that has ChunkFS fill in log.
func NewContext(ctx context.Context, log *Log) context.Context {
	return context.WithValue(ctx, key{}, log)
}

// FromContext returns the Log of a context, or nil.
func FromContext(ctx context.Context) *Log {
	log, _ := ctx.Value(key{}).(*Log)
	return log
}

// Add notes that a chunk of the file was dropped in favour of the one with the id.
func (l *Log) Add(keptID, file string) {
	if l.Files == nil {
		l.Files = map[string][]string{}
	}
	l.Files[keptID] = append(l.Files[keptID], file)
}
