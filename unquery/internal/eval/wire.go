package eval

import (
	"encoding/binary"
	"encoding/json"
	"errors"
	"maps"
	"math"
	"slices"
	"unicode/utf8"

	"github.com/triglot/triglot/unquery/internal/jsonread"
	"github.com/triglot/triglot/unquery/internal/value"
)

// writer and reader are how states are written down. Numbers are varints, and a
// text or a list has its length before it. The template says what comes next, so
// only values carry a tag.
type writer struct{ out []byte }

// The tags of values. Snapshots hold them, so they never change.
const (
	tagNull = iota
	tagFalse
	tagTrue
	tagInt
	tagFloat
	tagLong
	tagString
	tagArray
	tagObject
	tags
)

func (w *writer) bits(n uint64)   { w.out = binary.AppendUvarint(w.out, n) }
func (w *writer) natural(n int64) { w.bits(uint64(n)) }
func (w *writer) count(n int)     { w.bits(uint64(n)) }
func (w *writer) integer(n int64) { w.out = binary.AppendVarint(w.out, n) }

// flag writes b, and returns it.
func (w *writer) flag(b bool) bool {
	if b {
		w.count(1)
	} else {
		w.count(0)
	}
	return b
}

func (w *writer) text(s string) {
	w.count(len(s))
	w.out = append(w.out, s...)
}

func (w *writer) bytes(b []byte) {
	w.count(len(b))
	w.out = append(w.out, b...)
}

func (w *writer) set(members map[int]bool) {
	w.count(len(members))
	for _, member := range slices.Sorted(maps.Keys(members)) {
		w.count(member)
	}
}

func (w *writer) value(v value.Value) {
	switch kind := v.Kind(); {
	case kind == value.Null:
		w.count(tagNull)
	case v.Bool():
		w.count(tagTrue)
	case kind == value.Bool:
		w.count(tagFalse)
	case kind == value.Int:
		w.count(tagInt)
		w.integer(v.Int())
	case v.IsLong():
		w.count(tagLong)
		w.text(v.Text())
	case kind == value.Float:
		w.count(tagFloat)
		w.out = binary.LittleEndian.AppendUint64(w.out, math.Float64bits(v.Float()))
	case kind == value.String:
		w.count(tagString)
		w.text(v.Text())
	case kind == value.Array:
		w.count(tagArray)
		w.items(v)
	default:
		w.count(tagObject)
		w.count(v.Len())
		for key, member := range v.Members() {
			w.text(key)
			w.value(member)
		}
	}
}

func (w *writer) items(array value.Value) {
	w.count(array.Len())
	for _, item := range array.Items() {
		w.value(item)
	}
}

// ErrMalformed is the error for bytes that no run of this program has written.
var ErrMalformed = errors.New("its content does not fit the template")

// reader trusts nothing. It ends the run at anything malformed, and charges the
// machine for what it builds.
type reader struct {
	m    *machine
	rest []byte
}

func (r *reader) require(ok bool) {
	if !ok {
		r.m.fail(ErrMalformed)
	}
}

func (r *reader) take(n int) []byte {
	r.require(n <= len(r.rest))
	taken := r.rest[:n]
	r.rest = r.rest[n:]
	return taken
}

func (r *reader) bits() uint64 {
	n, width := binary.Uvarint(r.rest)
	r.require(width > 0)
	r.take(width)
	return n
}

func (r *reader) integer() int64 {
	n, width := binary.Varint(r.rest)
	r.require(width > 0)
	r.take(width)
	return n
}

// natural reads a count of visits, which leaves room for merging.
func (r *reader) natural() int64 {
	n := r.bits()
	r.require(n < 1<<62)
	return int64(n)
}

// below reads a number from 0 up to limit, which is left out.
func (r *reader) below(limit int) int {
	n := r.bits()
	r.require(n < uint64(limit))
	return int(n)
}

// count reads the length of something whose parts take a byte each at least.
func (r *reader) count() int    { return r.below(len(r.rest)) }
func (r *reader) flag() bool    { return r.below(2) == 1 }
func (r *reader) bytes() []byte { return r.take(r.count()) }
func (r *reader) text() string  { return string(r.bytes()) }

func (r *reader) set(limit int) (members map[int]bool) {
	for range r.count() {
		put(&members, r.below(limit), true)
	}
	return members
}

// requireJSON checks elements that are kept as JSON, and will go into a result as they are.
func (r *reader) requireJSON(text []byte) {
	if r.require(utf8.Valid(text)); !json.Valid(text) { // which builds nothing, but gives up at a depth of 10,000
		_, err := jsonread.Parse(text, r.m.Limits.MaxDataDepth+r.m.Limits.MaxCallDepth+1)
		r.require(err == nil)
	}
}

func (r *reader) value() value.Value {
	defer swap(&r.m.held, r.m.held)() // whoever keeps the value charges for it
	return r.valueAt(0)
}

func (r *reader) valueAt(depth int) value.Value {
	r.m.hold(itemSize)
	r.m.checkDepth(depth)
	switch tag := r.below(tags); tag {
	case tagFalse, tagTrue:
		return value.NewBool(tag == tagTrue)
	case tagInt:
		return value.NewInt(r.integer())
	case tagFloat:
		v := value.NewFloat(math.Float64frombits(binary.LittleEndian.Uint64(r.take(8))))
		r.require(!v.IsNull())
		return v
	case tagLong:
		v, _ := value.ParseNumber(r.text())
		r.require(v.IsLong())
		return v
	case tagString:
		return value.NewString(r.text())
	case tagArray:
		var items value.List
		for range r.count() {
			items.Append(r.valueAt(depth + 1))
		}
		return items.Array()
	case tagObject:
		var members []value.Member
		for range r.count() {
			members = append(members, value.Member{Key: r.text(), Value: r.valueAt(depth + 1)})
		}
		return value.NewObject(members)
	}
	return value.Value{}
}
