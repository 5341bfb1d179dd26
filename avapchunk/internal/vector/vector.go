// Package vector checks an embedding before it is sent to a search server.
package vector

import (
	"errors"
	"fmt"
	"math"
)

// Check returns an error for an embedding that cannot be compared by cosine:
// one that is empty, all zero, or not finite.
func Check(embedding []float32) error {
	if len(embedding) == 0 {
		return errors.New("the embedding is empty")
	}
	allZero := true
	for i, x := range embedding {
		if math.IsNaN(float64(x)) || math.IsInf(float64(x), 0) {
			return fmt.Errorf("the embedding holds %v at index %d", x, i)
		}
		allZero = allZero && x == 0
	}
	if allZero {
		return errors.New("the embedding is all zero, which cosine similarity cannot compare")
	}
	return nil
}
