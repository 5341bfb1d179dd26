package reference

import (
	"encoding/json"
	"errors"
	"io"
	"math"
	"math/big"
	"slices"
	"strconv"
	"strings"
)

// data is a JSON value: nil, a bool, a *big.Int, a float64, a string, a []data or a record.
type data = any

// A record is a JSON object, with its fields in order.
type record []field

type field struct {
	name  string
	value data
}

func (r record) index(name string) int {
	return slices.IndexFunc(r, func(f field) bool { return f.name == name })
}

func is[T any](v data) bool {
	_, ok := v.(T)
	return ok
}

func isNumber(v data) bool { return is[*big.Int](v) || is[float64](v) }

func integer(n int) data { return big.NewInt(int64(n)) }

// exact returns a number as a fraction.
func exact(number data) *big.Rat {
	if n, ok := number.(*big.Int); ok {
		return new(big.Rat).SetInt(n)
	}
	return new(big.Rat).SetFloat64(number.(float64))
}

// nearest returns the float that is nearest to a number.
func nearest(number data) float64 {
	if f, ok := number.(float64); ok {
		return f
	}
	f, _ := exact(number).Float64()
	return f
}

// finite returns f, or null if JSON cannot hold it.
func finite(f float64) data {
	if math.IsInf(f, 0) || math.IsNaN(f) {
		return nil
	}
	return f
}

// parseNumber returns the number that text spells, or null.
func parseNumber(text string) data {
	if n, ok := new(big.Int).SetString(text, 10); ok {
		return n
	}
	if f, err := strconv.ParseFloat(text, 64); err == nil {
		return finite(f)
	}
	return nil
}

func textOf(v data) string {
	switch v := v.(type) {
	case string:
		return v
	case bool:
		return strconv.FormatBool(v)
	case *big.Int:
		return v.String()
	case float64:
		if size := math.Abs(v); size == 0 || 1e-6 <= size && size < 1e16 {
			return strconv.FormatFloat(v, 'f', -1, 64)
		}
		return strconv.FormatFloat(v, 'e', -1, 64)
	}
	return ""
}

// same reports whether two values have the same content.
func same(a, b data) bool {
	switch a := a.(type) {
	case *big.Int, float64:
		return isNumber(b) && exact(a).Cmp(exact(b)) == 0
	case []data:
		b, ok := b.([]data)
		return ok && slices.EqualFunc(a, b, same)
	case record:
		b, ok := b.(record)
		return ok && len(a) == len(b) && !slices.ContainsFunc(a, func(f field) bool {
			i := b.index(f.name)
			return i < 0 || !same(f.value, b[i].value)
		})
	}
	return a == b
}

func encode(v data) string {
	var parts []string
	switch v := v.(type) {
	case float64:
		return strconv.FormatFloat(v, 'e', -1, 64)
	case []data:
		for _, element := range v {
			parts = append(parts, encode(element))
		}
		return "[" + strings.Join(parts, ",") + "]"
	case record:
		for _, f := range v {
			parts = append(parts, encode(f.name)+":"+encode(f.value))
		}
		return "{" + strings.Join(parts, ",") + "}"
	}
	text, _ := json.Marshal(v) // the other kinds always encode
	return string(text)
}

func decodeAll(text string) (docs []data, err error) {
	decoder := json.NewDecoder(strings.NewReader(text))
	for {
		var raw json.RawMessage
		if err := decoder.Decode(&raw); errors.Is(err, io.EOF) {
			return docs, nil
		} else if err != nil {
			return nil, err
		}
		tokens := json.NewDecoder(strings.NewReader(string(raw)))
		tokens.UseNumber()
		docs = append(docs, decode(tokens))
	}
}

// decode reads a value that is known to be valid.
func decode(tokens *json.Decoder) data {
	token, _ := tokens.Token()
	switch token {
	case json.Delim('['):
		elements := []data{}
		for tokens.More() {
			elements = append(elements, decode(tokens))
		}
		_, _ = tokens.Token()
		return elements
	case json.Delim('{'):
		fields := record{}
		for tokens.More() {
			f := field{decode(tokens).(string), decode(tokens)}
			if i := fields.index(f.name); i >= 0 {
				fields[i] = f
			} else {
				fields = append(fields, f)
			}
		}
		_, _ = tokens.Token()
		return fields
	}
	if number, ok := token.(json.Number); ok {
		return parseNumber(string(number))
	}
	return token
}
