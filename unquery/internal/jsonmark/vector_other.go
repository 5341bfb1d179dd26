//go:build !amd64 || purego

package jsonmark

// Fast reports whether this processor has the vector instructions that make
// [Index.Scan] worth calling.
func Fast() bool { return false }

func classify(text string, out []classes) (ascii bool) { return classifyGo(text, out) }

func list(out []uint32, offset int, sets []uint64) []uint32 { return listGo(out, offset, sets) }
