//go:build linux

package unquery

import (
	"bytes"
	"context"
	"fmt"
	"io"
	"os"
	"os/exec"
	"strconv"
	"strings"
	"testing"

	"github.com/triglot/triglot/unquery"
)

// templateVariable makes the test binary run a template over its standard
// input, and print its own peak memory.
const templateVariable = "TRIGLOT_MEMORY_TEMPLATE"

func TestMain(m *testing.M) {
	template, isChild := os.LookupEnv(templateVariable)
	if !isChild {
		m.Run()
		return
	}
	if err := printPeak(template); err != nil {
		fmt.Fprintln(os.Stderr, err)
		os.Exit(1)
	}
}

func printPeak(template string) error {
	query, err := unquery.Compile([]byte(template))
	if err != nil {
		return err
	}
	if _, err := query.Run(context.Background(), unquery.JSON("stdin", os.Stdin)); err != nil {
		return err
	}
	// The peak that getrusage gives would start from the parent's.
	status, err := os.ReadFile("/proc/self/status")
	if err != nil {
		return err
	}
	_, peak, _ := strings.Cut(string(status), "VmHWM:")
	kibibytes, _, _ := strings.Cut(peak, "kB")
	_, err = os.Stdout.WriteString(kibibytes)
	return err
}

// peakMemory returns the most resident bytes of a fresh process that runs template.
func peakMemory(b *testing.B, template string, input io.Reader) int {
	b.Helper()
	self, err := os.Executable()
	check(b, err)
	child := exec.CommandContext(b.Context(), self)
	child.Env, child.Stdin = append(os.Environ(), templateVariable+"="+template), input
	output, err := child.CombinedOutput()
	if err != nil {
		b.Fatalf("%v: %s", err, output)
	}
	kibibytes, err := strconv.Atoi(strings.TrimSpace(string(output)))
	check(b, err)
	return kibibytes << 10
}

// BenchmarkMemory reports the peak of the whole process, the worst of its runs.
func BenchmarkMemory(b *testing.B) {
	const group = `{"$(region)":{"n":"$count","sum":"$sum(total)"}}`
	for _, c := range []struct {
		name, template string
		input          func(orders int) []byte
		copies         int
	}{
		{"lines", group, Orders, 1},
		{"lines-x10", group, Orders, 10},
		{"array", `{"#return:[]":` + group + `}`, ordersArray, 1},
	} {
		b.Run(c.name, func(b *testing.B) {
			input, peak := c.input(*orders), 0
			for b.Loop() {
				copies := make([]io.Reader, c.copies)
				for i := range copies {
					copies[i] = bytes.NewReader(input)
				}
				peak = max(peak, peakMemory(b, c.template, io.MultiReader(copies...)))
			}
			size := float64(c.copies * len(input))
			b.ReportMetric(size/1e6, "input-MB")
			b.ReportMetric(float64(peak)/1e6, "peak-MB")
			b.ReportMetric(float64(peak)/size, "peak/input")
		})
	}
}
