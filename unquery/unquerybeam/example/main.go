// This program sums up web requests by page, on Beam's in-process Prism runner.
// With no flags it reads a small sample; -input names files of your own.
//
// While it runs, Prism's job server listens on every network interface.
package main

import (
	"context"
	_ "embed"
	"flag"
	"fmt"
	"log"

	"github.com/apache/beam/sdks/v2/go/pkg/beam"
	"github.com/apache/beam/sdks/v2/go/pkg/beam/io/filesystem"
	_ "github.com/apache/beam/sdks/v2/go/pkg/beam/io/filesystem/local"
	"github.com/apache/beam/sdks/v2/go/pkg/beam/io/filesystem/memfs"
	"github.com/apache/beam/sdks/v2/go/pkg/beam/io/textio"
	"github.com/apache/beam/sdks/v2/go/pkg/beam/runners/prism"

	"github.com/triglot/triglot/unquery/unquerybeam"
)

//go:embed requests.jsonl
var sample []byte

const (
	template = `{"$(page)": {"requests": "$count", "mean_ms": "$avg(ms)", "slow": ["id?ms>%slow"]}}`

	// Files in memory serve only a runner that is in this process.
	samplePath = "memfs://requests.jsonl"
	resultPath = "memfs://result.json"
)

func main() {
	input := flag.String("input", samplePath, "a pattern of JSON Lines files")
	flag.Parse()
	beam.Init()
	memfs.Write(samplePath, sample)
	if err := run(context.Background(), *input); err != nil {
		log.Fatal(err)
	}
}

func run(ctx context.Context, pattern string) error {
	pipeline, scope := beam.NewPipelineWithRoot()
	query := unquerybeam.Query{Template: []byte(template), Variables: map[string]any{"slow": 500}}
	result, err := unquerybeam.Run(scope, query, unquerybeam.Files{Pattern: pattern})
	if err != nil {
		return err
	}
	textio.Write(scope, resultPath, result)
	if _, err := prism.Execute(ctx, pipeline); err != nil {
		return err
	}

	text, err := filesystem.Read(ctx, memfs.New(ctx), resultPath)
	if err != nil {
		return err
	}
	fmt.Printf("%s", text) //nolint:forbidigo // an example prints
	return nil
}
