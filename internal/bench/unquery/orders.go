// Package unquery measures package unquery beside gojq, on generated orders.
// Package duckdb, below it, does the same beside DuckDB.
package unquery

import (
	"fmt"
	"math/rand/v2"
	"strconv"
	"strings"
)

const vocabulary = "alpha bravo charlie delta echo foxtrot golf hotel india juliet kilo lima"

// skus is how many products there are.
const skus = 500

// orderWriter makes up orders, the same ones every time.
type orderWriter struct {
	random *rand.Rand
	words  []string
}

// Orders returns n orders as JSON Lines. 200,000 of them take 73 MB.
func Orders(n int) []byte {
	w := orderWriter{rand.New(rand.NewPCG(7, 7)), strings.Fields(vocabulary)}
	var lines []byte
	for id := range n {
		lines = w.appendOrder(lines, id)
	}
	return lines
}

func (w orderWriter) appendOrder(dst []byte, id int) []byte {
	dst = fmt.Appendf(dst, `{"id":%d,"region":%q,"status":%q,"total":%d,`, id, w.phrase(1), w.status(), w.between(100, 90000))
	dst = fmt.Appendf(dst, `"customer":{"name":%q,"tier":%d,"email":"u%d@example.com"},`, w.phrase(2), w.between(0, 4), w.between(0, 1e6))
	dst = fmt.Appendf(dst, `"note":%q,"items":[`, w.phrase(w.between(5, 30)))
	for i := range w.between(1, 6) {
		if i > 0 {
			dst = append(dst, ',')
		}
		dst = fmt.Appendf(dst, `{"sku":"S%d","qty":%d,"price":%s}`, w.between(0, skus), w.between(1, 9), w.price())
	}
	return append(dst, "]}\n"...)
}

// between returns a number from low up to, but not including, high.
func (w orderWriter) between(low, high int) int { return low + w.random.IntN(high-low) }

func (w orderWriter) phrase(length int) string {
	words := make([]string, length)
	for i := range words {
		words[i] = w.words[w.random.IntN(len(w.words))]
	}
	return strings.Join(words, " ")
}

func (w orderWriter) status() string {
	switch w.between(0, 10) {
	case 0:
		return "open"
	case 1:
		return "void"
	}
	return "paid"
}

func (w orderWriter) price() string {
	price := strconv.FormatFloat(float64(w.between(100, 9999))/100, 'f', 2, 64)
	return strings.TrimSuffix(price, "0")
}

// Products returns a JSON object that gives each product of Orders a category.
func Products() []byte {
	words := strings.Fields(vocabulary)
	members := make([]string, skus)
	for i := range members {
		members[i] = fmt.Sprintf(`"S%d":{"category":%q,"grams":%d}`, i, words[i%len(words)], 50+i)
	}
	return []byte("{" + strings.Join(members, ",") + "}")
}

// OrdersCSV returns n orders without their items, as a table with a header.
func OrdersCSV(n int) []byte {
	w := orderWriter{rand.New(rand.NewPCG(7, 7)), strings.Fields(vocabulary)}
	table := []byte("id,region,status,total,customer,note\n")
	for id := range n {
		table = fmt.Appendf(table, "%d,%s,%s,%d,%s,%s\n", id, w.phrase(1), w.status(), w.between(100, 90000), w.phrase(2), w.phrase(w.between(5, 30)))
	}
	return table
}
