//go:build linux

package unquery

import (
	"bytes"
	"context"
	"fmt"
	"io"
	"os"
	"os/exec"
	"slices"
	"strconv"
	"strings"
	"testing"

	"github.com/triglot/triglot/unquery"
)

// caseVariable makes the test binary run the memoryCase that it names over its
// standard input, and print its own peak memory.
const caseVariable = "TRIGLOT_MEMORY_CASE"

func TestMain(m *testing.M) {
	cases, name := memoryCases(), os.Getenv(caseVariable)
	i := slices.IndexFunc(cases, func(c memoryCase) bool { return c.name == name })
	if i < 0 {
		m.Run()
		return
	}
	if err := printPeak(cases[i]); err != nil {
		fmt.Fprintln(os.Stderr, err)
		os.Exit(1)
	}
}

func printPeak(c memoryCase) error {
	query, err := unquery.Compile([]byte(c.template))
	if err != nil {
		return err
	}
	input := unquery.JSON("stdin", os.Stdin)
	if c.isCSV {
		input = unquery.CSV("stdin", os.Stdin)
	}
	if _, err := query.Run(context.Background(), input); err != nil {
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

// peakMemory returns the most resident bytes of a fresh process that runs a case.
func peakMemory(b *testing.B, name string, input io.Reader) int {
	b.Helper()
	self, err := os.Executable()
	check(b, err)
	child := exec.CommandContext(b.Context(), self)
	child.Env, child.Stdin = append(os.Environ(), caseVariable+"="+name), input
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
	for _, c := range memoryCases() {
		b.Run(c.name, func(b *testing.B) {
			input, peak := c.input(*orders), 0
			for b.Loop() {
				peak = max(peak, peakMemory(b, c.name, bytes.NewReader(input)))
			}
			size := float64(len(input))
			b.ReportMetric(size/1e6, "input-MB")
			b.ReportMetric(float64(peak)/1e6, "peak-MB")
			b.ReportMetric(float64(peak)/size, "peak/input")
		})
	}
}
