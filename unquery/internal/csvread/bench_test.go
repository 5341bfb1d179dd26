package csvread_test

import (
	"fmt"
	"math/rand/v2"
	"slices"
	"strings"
	"testing"

	"github.com/triglot/triglot/unquery/internal/csvread"
)

// BenchmarkRows measures one core, from bytes to the values of two columns or of all.
func BenchmarkRows(b *testing.B) {
	random := rand.New(rand.NewPCG(7, 7))
	words := strings.Fields("alpha bravo charlie delta echo foxtrot golf hotel india juliet kilo lima")
	phrase := func(length int) string {
		chosen := make([]string, length)
		for i := range chosen {
			chosen[i] = words[random.IntN(len(words))]
		}
		return strings.Join(chosen, " ")
	}
	order := func() []string {
		return []string{fmt.Sprint(random.IntN(1e6)), phrase(1), phrase(1), fmt.Sprint(random.IntN(9e4)), phrase(2), phrase(5 + random.IntN(25))}
	}
	numbers := func(width int, format string, scale float64) (cells []string) {
		for range width {
			cells = append(cells, fmt.Sprintf(format, random.Float64()*scale))
		}
		return cells
	}
	for _, file := range []struct {
		name, separator string
		row             func() string
	}{
		{"orders", ",", func() string { return strings.Join(order(), ",") + "\n" }},
		{"quoted", ",", func() string { return `"` + strings.Join(order(), `","`) + "\"\r\n" }},
		{"accents", ",", func() string { return strings.ReplaceAll(strings.Join(order(), ","), "echo", "écho") + "\n" }},
		{"legacy", ",", func() string { return strings.ReplaceAll(strings.Join(order(), ","), "echo", "\xE9cho") + "\n" }},
		{"prices", ",", func() string { return strings.Join(numbers(6, "%.2f", 1000), ",") + "\n" }},
		{"commas", ";", func() string { return strings.ReplaceAll(strings.Join(numbers(6, "%.2f", 1000), ";"), ".", ",") + "\n" }},
		{"floats", ",", func() string { return strings.Join(numbers(6, "%v", 1000), ",") + "\n" }},
		{"wide", ",", func() string { return strings.Join(numbers(100, "%.0f", 3000), ",") + "\n" }},
	} {
		var keys []string
		for i := range strings.Count(file.row(), file.separator) + 1 {
			keys = append(keys, fmt.Sprint("c", i))
		}
		var text strings.Builder
		for text.WriteString(strings.Join(keys, file.separator) + "\n"); text.Len() < 30<<20; {
			text.WriteString(file.row())
		}
		for _, wanted := range [][]string{{keys[1], keys[len(keys)*6/10]}, keys} {
			b.Run(fmt.Sprintf("%s/%d", file.name, len(wanted)), func(b *testing.B) {
				b.SetBytes(int64(text.Len()))
				b.ReportAllocs()
				options := csvread.Options{Wanted: func(key string) bool { return slices.Contains(wanted, key) }}
				for b.Loop() {
					if err := open(text.String()).Feed(b.Context(), options, new(counter)); err != nil {
						b.Fatal(err)
					}
				}
			})
		}
	}
}
