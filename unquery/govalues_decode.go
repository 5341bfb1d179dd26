package unquery

import (
	"bytes"
	"encoding/json"
	"errors"
	"fmt"
	"math"
	"strconv"
	"strings"

	"github.com/triglot/triglot/internal/panics"
)

// decode is json.Unmarshal, except that a float with no fraction fits an
// integer. One price with cents makes a whole $max a float, and a program that
// reads 3 should not fail on the day that the result is 3.0.
func decode(result json.RawMessage, target any) (err error) {
	defer panics.Catch(&err)
	err = json.Unmarshal(result, target)
	if mismatch, ok := errors.AsType[*json.UnmarshalTypeError](err); ok && strings.HasPrefix(mismatch.Value, "number ") {
		err = json.Unmarshal(wholeFloatsAsIntegers(result), target)
	}
	if err != nil {
		return fmt.Errorf("decoding the result: %w", err)
	}
	return nil
}

// wholeFloatsAsIntegers returns a copy of valid JSON with 3 for 3.0.
func wholeFloatsAsIntegers(text []byte) []byte {
	decoder := json.NewDecoder(bytes.NewReader(text))
	decoder.UseNumber()
	rewritten, copied := make([]byte, 0, len(text)), 0
	for token, err := decoder.Token(); err == nil; token, err = decoder.Token() {
		number, ok := token.(json.Number)
		if !ok || !strings.ContainsAny(string(number), ".eE") {
			continue
		}
		if f, err := number.Float64(); err == nil && f == math.Trunc(f) && math.Abs(f) < 1<<64 {
			end := int(decoder.InputOffset())
			rewritten = append(rewritten, text[copied:end-len(number)]...)
			rewritten, copied = strconv.AppendFloat(rewritten, f, 'f', 0, 64), end
		}
	}
	return append(rewritten, text[copied:]...)
}
