package avapchunk_test

import (
	"fmt"
	"strings"

	"pgregory.net/rapid"
)

func joined(parts *rapid.Generator[string], least, most int, separator string) *rapid.Generator[string] {
	return rapid.Map(rapid.SliceOfN(parts, least, most), func(parts []string) string { return strings.Join(parts, separator) })
}

// anyCode draws lines in any order, so most programs are malformed.
func anyCode() *rapid.Generator[string] {
	return joined(rapid.SampledFrom([]string{
		"function f(a, b) {", "function añadir(", "function g()", "function one() { return(1) }", "{", "}", "  }", ")", ") {",
		"if(a, 1, =)", "try()", "end()", "startLoop(i, 1, 3)", "endLoop()", "d = {", "list = [1,", "2]", "",
		"// a comment", "/* opens", "closes */", "/* both */ x = 1", "  addVar(m, it's fine)", `addVar(s, "a ) // b")`,
		"addVar(u, https://example.com/a)", "  addResult(x) // done", "x = " + strings.Repeat("año + ", 20) + "1", strings.Repeat("é", 90),
	}), 0, 40, "\n")
}

// anyDialect draws lines of documentation sites in any order, so much is malformed.
func anyDialect() *rapid.Generator[string] {
	line := rapid.SampledFrom([]string{
		"", "", "", "# Head {#id}", "## [Link](a.md) <a name=\"x\"></a>", "---", "===", "title: Page", "For example:", "- item", "```", "```sh", "~~~",
		"Some words end here. Others [follow a link](https://example.com/a_(b)) and", "go [on](b.md). 漢字です。「次」の文。", "[open", "shut](c.md)",
		"<Tab title=\"a b\">", "</Tab>", "<details>", "<summary>More</summary>", "</details>", "<!--", "-->",
		"!!! note \"Mind\"", "=== \"Linux\"", ":::tip", ":::", ":   Meaning.", "$$", "$$ a", "b $$", "{{< highlight sh >}}", "{{< /highlight >}}", "{/*", "*/}",
		"| key      | año      |", "|----------|----------|", "| [a](b.md) | c |", "<table>", "</table>", "<tr><th>k</th></tr>", "<tr><td>v</td></tr>",
		"<tr><td>", "</td></tr>", "<table><tr><th>k</th></tr><tr><td>one two</td></tr><tr><td>three</td></tr></table> after", "[a]: /url",
		"import A from 'a'", "<br>", "[!NOTE]", "{`", "`}", "So $$", "| padded           | row              |",
		"<Tab>```sh", "```</Tab>", "<Tab", "a=\"b\">```sh", "{{< highlight sh", "a=b >}}", "export const a = `", "export const b = {", "`;", "}",
	})
	indent := rapid.SampledFrom([]string{"", "", "", "", "", "  ", "    ", "    ", "\t", "        ", "> "})
	return joined(rapid.Custom(func(t *rapid.T) string { return indent.Draw(t, "indent") + line.Draw(t, "line") }), 0, 40, "\n")
}

// anyGoOrPython is anyCode for the features that AVAP does not use.
func anyGoOrPython() *rapid.Generator[string] {
	return joined(rapid.SampledFrom([]string{
		"func f() {", "func g(", ")", "}", "} else {", "type T int", "\tif a {", "x := `", "`", "a +", "// note", "/*", "*/", "",
		"def f():", "    def g(a,", "class C:", "@wrap", "    @wrap", "if a:", "else:", "    else:", "    pass", "\t\tpass", `"""`, `x = "a\`, `y = \`, "# note",
	}), 0, 40, "\n")
}

// A docWriter draws well-formed Markdown, and remembers its fences and tables.
type docWriter struct {
	t       *rapid.T
	serial  int
	framed  []string // the name that stands in every line of each fence or table
	headers map[string]string
}

func (w *docWriter) words(most int) string {
	vocabulary := []string{"a", "word", "año", "漢字", "ends.", "`code`", "asks?", strings.Repeat("long", 12)}
	return joined(rapid.SampledFrom(vocabulary), 1, most, " ").Draw(w.t, "words")
}

func (w *docWriter) repeat(most int, separator string, draw func() string) string {
	parts := make([]string, rapid.IntRange(1, most).Draw(w.t, "count"))
	for i := range parts {
		parts[i] = draw()
	}
	return strings.Join(parts, separator)
}

func (w *docWriter) name() string {
	w.serial++
	w.framed = append(w.framed, fmt.Sprintf("<%d>", w.serial))
	return w.framed[len(w.framed)-1]
}

func (w *docWriter) blocks(depth int) string {
	return w.repeat(6-2*depth, "\n\n", func() string { return w.block(depth) })
}

func (w *docWriter) block(depth int) string {
	switch kind := rapid.IntRange(0, 7).Draw(w.t, "kind"); {
	case kind == 0:
		return rapid.SampledFrom([]string{"# One", "## Two", "Three\n====="}).Draw(w.t, "heading")
	case kind == 1 || kind == 2:
		marks, name := rapid.SampledFrom([]string{"```", "~~~~"}).Draw(w.t, "marks"), w.name()
		return marks + "go\n" + w.repeat(8, "\n", func() string { return "# f" + name + " " + w.words(6) }) + "\n" + marks
	case kind == 3:
		name := w.name()
		w.headers[name] = "| h" + name + " |"
		return w.headers[name] + "\n|---|\n" + w.repeat(8, "\n", func() string { return "| r" + name + " |" })
	case kind == 4 && depth < 2:
		return "> " + strings.ReplaceAll(w.blocks(depth+1), "\n", "\n> ")
	case kind == 6 && depth < 2:
		label := rapid.SampledFrom([]string{"!!! note\n", "=== \"Tab\"\n\n", "<Tab>\n\n"}).Draw(w.t, "label")
		return label + "    " + strings.ReplaceAll(w.blocks(depth+1), "\n", "\n    ")
	case kind == 5 && depth < 2:
		return w.repeat(3, "\n", func() string { return "- " + strings.ReplaceAll(w.blocks(depth+1), "\n", "\n  ") })
	}
	return w.repeat(3, "\n", func() string { return w.words(25) })
}
