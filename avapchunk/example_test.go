package avapchunk_test

import (
	"context"
	"fmt"
	"log"
	"os"
	"strings"
	"testing/fstest"

	"github.com/triglot/triglot/avapchunk"
)

func ExampleChunk() {
	segments, err := avapchunk.Chunk("hello.avap", []byte(`function greet(name) {
    addResult(name)
}
registerEndpoint(GET, /hello)
`))
	if err != nil {
		log.Fatal(err)
	}
	for _, s := range segments {
		fmt.Printf("%s %v %q\n", s.BlockType, s.Tags, s.Content)
	}
	// Output:
	// function [returns_result] "function greet(name) {\n    addResult(name)\n}"
	// function_signature [] "function greet(name)"
	// registerEndpoint [registers_endpoint] "// contexto: function greet(name)\nregisterEndpoint(GET, /hello)"
}

func ExampleForRetrieval() {
	const page = `---
title: Billing
---

## Limits {#limits}

You may make ten calls a day. See [plans](../plans.md#pro) for more.

!!! warning "No refunds"

    A failed call counts too.
`
	segments, err := avapchunk.Chunk("billing.md", []byte(page), avapchunk.ForRetrieval(), avapchunk.WithMaxSize(120))
	if err != nil {
		log.Fatal(err)
	}
	for _, s := range segments {
		fmt.Printf("lines %d-%d: %q\n", s.StartLine, s.EndLine, s.Content)
	}
	// Output:
	// lines 1-7: "Billing > Limits\n---\ntitle: Billing\n---\n\n## Limits {#limits}\n\nYou may make ten calls a day. See [plans] for more."
	// lines 9-11: "Billing > Limits\n!!! warning \"No refunds\"\n\n    A failed call counts too."
}

func ExampleWithCounter() {
	words := func(text string) int { return len(strings.Fields(text)) }
	guide := "# Guide\n## Install\n```sh\ngit pull\nmake all\nmake test\nmake install\n```\n"
	segments, err := avapchunk.Chunk("guide.md", []byte(guide), avapchunk.WithMaxSize(8), avapchunk.WithCounter(words))
	if err != nil {
		log.Fatal(err)
	}
	for _, s := range segments {
		fmt.Printf("%s: %q\n", s.Section, s.Content)
	}
	// Output:
	// Guide > Install: "# Guide\n## Install\n```sh\ngit pull\n```"
	// Guide > Install: "```sh\nmake all\nmake test\nmake install\n```"
}

func ExampleParseConfig() {
	ruby, err := avapchunk.ParseConfig("ruby.jsonc", []byte(`{
		"language": "ruby",
		"file_extensions": [".rb"],
		"lexer": {"string_delimiters": ["\"", "'"], "comment_line": ["#"]},
		"blocks": [{
			"name": "method", "doc_type": "code",
			"opener_pattern": "^\\s*def\\s+(\\w+)", "closer_pattern": "^\\s*end\\b",
			"extract_signature": true, "signature_template": "def {group1}" // its own chunk
		}]
	}`))
	if err != nil {
		log.Fatal(err)
	}
	segments, err := avapchunk.Chunk("greet.rb", []byte("def greet\n  puts 'hi'\nend\ngreet"), avapchunk.WithConfigs(ruby))
	if err != nil {
		log.Fatal(err)
	}
	for _, s := range segments {
		fmt.Printf("%s %q\n", s.BlockType, s.Content)
	}
	// Output:
	// method "def greet\n  puts 'hi'\nend"
	// function_signature "def greet"
	// statement "# contexto: def greet\ngreet"
}

func ExampleChunker_ChunkFS() {
	project := fstest.MapFS{ // or os.DirFS("project")
		"api/ping.avap": {Data: []byte("addResult(pong)")},
		"api/same.avap": {Data: []byte("addResult(pong)")},
		"logo.md":       {Data: []byte("\x89PNG\x00")},
		"readme.md":     {Data: []byte("# Ping\nAnswers pong.")},
	}
	chunker, err := avapchunk.New(avapchunk.WithDuplicateReport(func(d avapchunk.Duplicate) {
		fmt.Println(d.Dropped.SourceFile, "repeats", d.KeptFile)
	}))
	if err != nil {
		log.Fatal(err)
	}
	for segment, err := range chunker.ChunkFS(context.Background(), project) {
		if err != nil {
			fmt.Println(err)
			continue
		}
		fmt.Println(segment.SourceFile, segment.DocType)
	}
	// Output:
	// api/ping.avap code
	// api/same.avap repeats api/ping.avap
	// logo.md:1: binary file: it holds a zero byte
	// readme.md documentation
}

func ExampleWriteJSONLines() {
	segments, err := avapchunk.Chunk("ping.avap", []byte("// Always.\naddResult(pong)"))
	if err == nil {
		err = avapchunk.WriteJSONLines(os.Stdout, segments...)
	}
	if err != nil {
		log.Fatal(err)
	}
	// Output:
	// {"chunk_id":"3392c3bed4e05eae432cc8bfce29afe3","source_file":"ping.avap","doc_type":"code","block_type":"io_command","start_line":2,"end_line":2,"content":"addResult(pong)","leading_comment":"// Always.","metadata":{"returns_result":true,"complexity":1}}
}

// Only what changed since the last run is embedded, and what is gone is deleted.
func ExampleDiff() {
	before, _ := avapchunk.Chunk("a.avap", []byte("limit = 10\naddResult(limit)"))
	after, _ := avapchunk.Chunk("a.avap", []byte("limit = 20\naddResult(limit)"))
	embed := func(string) []float32 { return []float32{0.25, 0.5} }
	check := func(err error) {
		if err != nil {
			log.Fatal(err)
		}
	}

	diff := avapchunk.NewDiff([]string{before[0].ID, before[1].ID})
	bulk := avapchunk.Bulk{Send: func(body []byte) error {
		_, err := os.Stdout.Write(body) // or post it to /INDEX/_bulk
		return err
	}}
	for _, s := range after {
		if diff.Add(s.ID) {
			check(bulk.Index(s, embed(s.Content)))
		}
	}
	for _, id := range diff.Gone() {
		check(bulk.Delete(id))
	}
	check(bulk.Flush())
	// Output:
	// {"index":{"_id":"019d79fef3a79f5b89d0a157d7e185d4"}}
	// {"chunk_id":"019d79fef3a79f5b89d0a157d7e185d4","source_file":"a.avap","doc_type":"code","block_type":"assignment","start_line":1,"end_line":1,"content":"limit = 20","metadata":{"complexity":0},"embedding":[0.25,0.5]}
	// {"delete":{"_id":"29990b6e949b6f85a83c676e817128e8"}}
}
