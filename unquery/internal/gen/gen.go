// Package gen generates templates and documents for property tests. Both draw
// on the same few names, so that a template usually finds something.
package gen

import (
	"encoding/json"
	"fmt"
	"strings"

	"pgregory.net/rapid"
)

// grammar lists the alternatives of each production, the simplest first. A
// production is written «name» inside an alternative.
type grammar map[string][]string

var language = grammar{
	"name": {"a", "b", "c", "`two words`"},
	"literal": {
		"1", "0", "-2", "2.5", "4.0", "9223372036854775807", "'a'", "'b'", "''", "'7'", "'a,b'", `"it's"`, "true", "false",
		"$D'2024-03-05'",
	},
	"path": {
		"«name»", "«name»", "«name»", ".", "«name».«name»", "«name»[0]", "«name»[]", "[1]", "[]", "/«name»", "../«name»", "..",
		"<<«name»", "$('a.b')", "«name»[«expr»]", "«name».$(«expr»)", "«name».$key", "(«expr»).«name»", "(«expr»)[0]", "%v", "%v.«name»", "$var(w)",
	},
	"expr": {
		"«path»", "«path»", "«literal»", "«literal»", "«function»", "«function»", "«aggregate»", "«expr» «operator» «expr»",
		"(«expr»«operator»«expr»)", "$if(«cond»,«expr»,«expr»)", "$f", "$call(f)", "$g(«expr»)", "/(«expr»)",
	},
	"operator": {"+", "+", "-", "*", " / ", " mod "},
	"function": {
		"$path", "$key", "$index", "$reskey", "$filename", "$now", "$lower(«expr»)", "$upper(«expr»)", "$size(«expr»)",
		"$length(«expr»)", "$substr(«expr»,1)", "$substr(«expr»,«expr»,«expr»)", "$find(«expr»,«expr»)", "$ifind(«expr»,'A')",
		"$replace(«expr»,'a',«expr»)", "$replace(«expr»,'a','b',false)", "$split(«expr»,',')", "$join(«expr»)",
		"$join(«expr»,'-')", "$string(«expr»)", "$number(«expr»)", "$int(«expr»)", "$float(«expr»)", "$bool(«expr»)",
		"$to_time(«expr»)", "$time_to_str(«expr»,'%Y')",
	},
	"aggregate": {"$count", "$sum(«expr»)", "$avg(«expr»)", "$min(«expr»)", "$max(«expr»)", "$prev(«expr»)"},
	"test": {
		"!", " = «literal»", "!=«literal»", " < «literal»", ">=«literal»", " contains 'a'", " starts_with 'a'", " ends_with «literal»",
		" matches '[ab].*'", " is_array", " is_object", " is_literal", " is_string", " is_number", " is_int", " is_float", " is_bool",
	},
	"cond": {
		"«name»«test»", "«expr»«test»", "(«expr»)«test»", "«name» in «name»", "«name» not_in «name»", "«name» > «name»", "$count>1",
		"!«cond»", "(«cond»)", "«cond» & «cond»", "«cond» | «cond»",
	},
	"value": {
		"«expr»", "«expr»", "«expr»", "«literal»", "«aggregate»", "«expr»?«cond»", "«expr»«test»", "«expr»?(«cond»)«test»", "«expr»«sort»",
	},
	"sort": {"@ascending", "@descending(2)", "@unique_ascending", "@unique_descending(1)"},
	"modifier": {
		"«name»", "«name»[]", "«name»[]", "[]", "{}", "{'[ab]'}", "**", "", ".", "«name».«name»", "«name»[0]", "[0]", "$('a')", "$key",
		"«name»{}", "«name»[][]", "«name»[].«name»", "->%v", "->$var(v.a)", "->$split(«expr»,',')", "->$f",
	},
	"filtered":  {"«modifier»", "«modifier»", "«modifier»", "«modifier»?«cond»"},
	"modifiers": {"", "", "", "", ":«filtered»", ":«filtered»", ":«filtered»:«filtered»", ":«filtered»||«filtered»«modifiers»"},
	"key": {
		"«name»", "«name»", "«name»", "«name»", "«name»", "«name»", "{}", "{'a|c'}", "$(«expr»)", "$key", "%v",
		"#if", "#exists", "#notexists", "#var v", "#var w", "#assign v", "#return", "#returnif", "#then",
	},
}

// withStore adds what needs a document store or files to run, and the functions
// that the original language lacks.
var withStore = grammar{
	"function": {
		"$identifier", "$identifier(2)", "$node_date", "$data_date", "$data_date(«path»)", "$xml", "$xml_no_children", "$node",
		"$attr('a')", "$child('a')", "$xpath('//a')", "$lxpath('a/@b')", "$text(«expr»)", "$in_filter('f')", "$env('A')",
		"$file(«expr»)", "$csv('t.csv')", "$csv('t.csv',;)", "$csv('t.csv',,false)",
		"$round(«expr»)", "$round(«expr»,«expr»)", "$floor(«expr»)", "$ceil(«expr»)", "$abs(«expr»)", "$slice(«expr»,-1)",
		"$slice(«expr»,«expr»,«expr»)", "$get(«expr»,«expr»)", "$to_millis(«expr»)", "$xpath_all('//a')",
	},
	"segment": {"a", "2024", "'a-b'", "`two words`", "%v", "$(«expr»)", "[]", "**", "."},
	"steps":   {"", "/«segment»«steps»", "[]«steps»", " **«steps»"},
	"modifier": {
		"->$self", "->$parent", "->$children", "->$descendants", "->$descendants_and_self", "->$ancestors", "->$ancestors_and_self",
		"->$all", "->/", "->/«segment»«steps»", "->./«segment»«steps»", "->../../«segment»«steps»", "->a/«segment»«steps»", "->[]«steps»",
		"->'a'", "->$each((«expr»))", "->«name»", "->$(«expr»)", "->$date('2024-03-05')", "->$branch(«expr»)", "->$file('x')[]",
		"->$xpath_all('.//a|@a')",
	},
}

// Template generates valid templates that run over plain JSON.
func Template() *rapid.Generator[string] { return templates(language) }

// StoreTemplate generates valid templates that use the whole language.
func StoreTemplate() *rapid.Generator[string] {
	whole := grammar{}
	for _, g := range []grammar{language, withStore} {
		for name, alternatives := range g {
			whole[name] = append(whole[name], alternatives...)
		}
	}
	return templates(whole)
}

func templates(g grammar) *rapid.Generator[string] {
	return rapid.Custom(func(t *rapid.T) string {
		w := writer{t: t, grammar: g}
		// The bodies cannot call on, or a run might never end.
		withoutCalls := strings.NewReplacer("$call(f)", "$key", "$f ", "$key ", "$g(", "$upper(")
		f, g := withoutCalls.Replace(w.template(1)), withoutCalls.Replace(w.template(1))
		body := w.template(3)
		if !strings.Contains(body, "$f ") && !strings.Contains(body, "$g(") && !strings.Contains(body, "$call(") {
			return body
		}
		return fmt.Sprintf(`{"#func f":%s,"#func g(v)":%s,"#return":%s}`, f, g, body)
	})
}

type writer struct {
	t       *rapid.T
	grammar grammar
}

// choose returns a number below n, evenly: rapid's integers favour the small.
func (w writer) choose(n int) int {
	return int(rapid.Uint32().Draw(w.t, "choice") * 2654435761 >> 8 % uint32(n))
}

// expand writes a production. Once depth is used up, each takes its first alternative.
func (w writer) expand(production string, depth int) string {
	alternatives := w.grammar[production]
	rest := alternatives[0]
	if depth > 0 || production == "name" || production == "literal" {
		rest = alternatives[w.choose(len(alternatives))]
	}
	if strings.HasSuffix(rest, "$f") {
		rest += " " // tells it from $file and $find
	}
	return w.fill(rest, depth-1)
}

// fill expands each production in a piece of text.
func (w writer) fill(rest string, depth int) string {
	var text strings.Builder
	for rest != "" {
		before, after, found := strings.Cut(rest, "«")
		text.WriteString(before)
		if !found {
			break
		}
		var production string
		production, rest, _ = strings.Cut(after, "»")
		text.WriteString(w.expand(production, depth))
	}
	return text.String()
}

func (w writer) template(depth int) string {
	switch kind := w.choose(10); {
	case depth > 0 && kind < 5:
		return "{" + w.several(4, func() string { return w.member(depth - 1) }) + "}"
	case depth > 0 && kind < 7:
		return "[" + w.several(2, func() string { return w.template(depth - 1) }) + "]"
	case w.choose(10) == 0:
		scalars := []string{"1", "1.5", "true", "null", `""`, "1e30"}
		return scalars[w.choose(len(scalars))]
	}
	return jsonString(w.expand("value", 5))
}

func (w writer) member(depth int) string {
	key := w.expand("key", 3)
	name := jsonString(key + w.expand("modifiers", 5))
	if key == "#if" {
		return name + ":" + jsonString(w.expand("cond", 4))
	}
	return name + ":" + w.template(depth)
}

// several joins up to most items, and rarely none.
func (w writer) several(most int, item func() string) string {
	items := make([]string, (w.choose(8*most+1)+7)/8)
	for i := range items {
		items[i] = item()
	}
	return strings.Join(items, ",")
}

// Document generates JSON documents, most of them objects.
func Document() *rapid.Generator[string] {
	return rapid.Custom(func(t *rapid.T) string {
		w := writer{t: t}
		if w.choose(5) == 0 {
			return w.data(3)
		}
		return w.dataObject(3)
	})
}

func (w writer) data(depth int) string {
	switch kind := w.choose(10); {
	case depth > 0 && kind < 2:
		return w.dataObject(depth)
	case depth > 0 && kind < 5:
		return "[" + w.several(3, func() string { return w.data(depth - 1) }) + "]"
	}
	scalars := []string{"1", "0", "-3", "2.5", "1e308", "true", "false", "null", `"a"`, `"b"`, `""`, `"7"`, `"a,b"`, `"2024-03-05"`}
	return scalars[w.choose(len(scalars))]
}

func (w writer) dataObject(depth int) string {
	var members []string
	for _, name := range []string{"a", "b", "c", "two words"} {
		if w.choose(4) > 0 {
			members = append(members, jsonString(name)+":"+w.data(depth-1))
		}
	}
	return "{" + strings.Join(members, ",") + "}"
}

func jsonString(text string) string {
	quoted, _ := json.Marshal(text) // a string always encodes
	return string(quoted)
}
