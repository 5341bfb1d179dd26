package avapchunk

import (
	"fmt"
	"math/rand/v2"
	"strings"
	"testing/fstest"
)

// A generator writes AVAP and Markdown in which each @ becomes a random name.
type generator struct {
	strings.Builder
	random *rand.Rand
}

func newGenerator(seed int) *generator {
	return &generator{random: rand.New(rand.NewPCG(uint64(seed), 1))}
}

func (g *generator) pick(choices ...string) string { return choices[g.random.IntN(len(choices))] }

func (g *generator) line(depth int, template string) {
	g.WriteString(strings.Repeat("    ", depth))
	for _, r := range template {
		if r == '@' {
			fmt.Fprint(g, g.pick("user", "order", "total", "rows", "token", "status", "page", "reply"), g.random.IntN(500))
		} else {
			g.WriteRune(r)
		}
	}
	g.WriteByte('\n')
}

func (g *generator) statements(depth, count int) {
	for range count {
		switch roll := g.random.IntN(20); {
		case roll == 0 && depth < 3:
			g.block(depth, `if(@, "active", ==)`, "end()")
		case roll == 1 && depth < 3:
			g.block(depth, "startLoop(i, 1, @)", "endLoop()")
		case roll == 2 && depth < 3:
			g.block(depth, "try()", "end()")
		default:
			if roll < 6 {
				g.line(depth, "// Check @ before it is used by @.")
			}
			g.line(depth, g.pick(
				"addVar(@, 0)", `addVar(@, "no such record")`, "@ = @ + 1", "@ = lookUp(@, @)", `addParam("id", @)`,
				"addResult(@)", `ormDirect("SELECT * FROM orders WHERE id = 7", @)`, `RequestGet(@, "", "", @)`,
				`variableFromJSON(@, "name", @)`, "encodeSHA256(@, @)", "@ = go fetch(@)", "return(@)",
			))
		}
	}
}

func (g *generator) block(depth int, opener, closer string) {
	g.line(depth, opener)
	g.statements(depth+1, 2+g.random.IntN(6))
	g.line(depth, closer)
}

// program returns functions mixed with top-level statements of every type.
func program(seed, functions int) []byte {
	g := newGenerator(seed)
	for range functions {
		g.line(0, "\n/// Works out @ from @.")
		g.block(0, "function @(@, @) {", "}")
		g.line(0, `registerEndpoint(GET, "/api/@")`)
		g.statements(0, 4)
	}
	return []byte(g.String())
}

func manual(seed, sections int) []byte {
	g := newGenerator(seed)
	for range sections {
		g.line(0, "## About @\n")
		for range 5 {
			g.line(0, "The value of @ is read from @, and kept in @ until @ changes.")
		}
		g.line(0, "\n```avap")
		g.statements(0, 4)
		g.line(0, "```\n")
	}
	return []byte(g.String())
}

// tree returns code and docs, of which one folder in five is a slightly edited copy.
func tree(folders int) fstest.MapFS {
	fsys := fstest.MapFS{}
	for i := range folders {
		code, docs := program(i, 20), manual(i, 20)
		if i%5 == 4 {
			code, docs = program(i-1, 20), []byte(strings.ReplaceAll(string(manual(i-1, 20)), "About", "On"))
		}
		fsys[fmt.Sprintf("service%d/main.avap", i)] = &fstest.MapFile{Data: code}
		fsys[fmt.Sprintf("service%d/README.md", i)] = &fstest.MapFile{Data: docs}
	}
	return fsys
}
