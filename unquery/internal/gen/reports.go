package gen

import (
	"slices"
	"strings"

	"pgregory.net/rapid"
)

// reports is a grammar of whole templates, JSON and all. Unlike language, it
// knows what the fields of a record usually hold, so that its templates mostly
// give results. It leans towards what keeps state from one visit to the next.
var reports = grammar{
	// Expressions without state.
	"number": {"n", "n", "n", "x", "x", "o.n", "$size(l)", "l[0].n", "«count»", "(«number»«operator»«number»)", "%v", "«rare»"},
	"count":  {"1", "2", "0", "3"},
	"text":   {"k", "k", "k", "s", "o.k", "'a'", "$upper(k)", "k+«count»"},
	"rare": {
		"$index", "$key", "$path", "$reskey", "../n", "/n", "<<n", ".", "l", "o", "l.n", "missing", "%w", "%w.n", "2.5", "true",
		"o.$(k)", "$float(x)", "$to_time(t)", "$now", "18446744073709551615",
	},
	"operator": {"+", "+", "-", "*", " / ", " mod "},
	"simple":   {"«number»", "«number»", "«text»", "s", "$if(«cond»,«simple»,«simple»)", "$plain(«number»)", "«rare»"},
	"order":    {">", "<", ">=", "<=", "=", "!="},
	"test":     {"!", ">«count»", " «order» «count»", " «order» '2'", " is_number", " is_int", " is_string", "!='a'"},
	"cond": {
		"n>1", "n«test»", "«simple»«test»", "k='a'", "k!='b'", "«number» «order» «simple»", "!«cond»", "(«cond» | «cond»)", "«cond» & «cond»",
		"«rare cond»",
	},
	"rare cond": {
		"t «order» «time»", "«time» «order» s", "n in l.n", "x «order» 18446744073709551615", "%w!", "l.n!", "$size($gather)>0",
	},
	"time": {"$D'2024-03-05'", "$now", "$to_time('2024-03-05')", "$now-«count»", "«count»+$D'2024-03-05'"},

	// Expressions with state.
	"aggregate": {
		"$count", "$count", "$sum(«argument»)", "$sum(«argument»)", "$sum(x)", "$avg(«argument»)", "$min(«argument»)", "$max(«argument»)",
		"$min(s)", "$max(«simple»)",
	},
	"argument":       {"n", "n", "x", "x", "«number»", "«number»", "«number»", "«simple»", "«simple»", "«inner argument»"},
	"inner argument": {"$plain(n)", "$size($gather)", "$total(n)", "«formula»"},
	"formula": {
		"«aggregate»", "«aggregate»", "«aggregate»«operator»«formula»", "(«formula»)«operator»«number»", "«simple»+«aggregate»",
		"$if(«cond»,«formula»,«either»)", "$if(«end test»,«either»,«either»)", "«call»", "«call»", "«rare formula»",
	},
	"either": {"«formula»", "«simple»"},
	"call": {
		"$gather", "$total(«number»)", "$total(«number»)+«either»", "$size($gather)", "$join($gather,«text»)", "$gather[0]", "$gather.$(k)",
		"$plain(«formula»)", "$pick(«either»,«either»)", "$down(«aggregate»)", "$merge",
	},
	"rare formula": {
		"$prev(0)+«number»", "$prev(«either»)+«either»", "$total(«formula»)", "l[$count-1]", "/(«formula»)", "$length(«formula»)",
		"$if(«cond»,$gather,«simple»)", "$float(«formula»)",
	},
	"end test": {
		"$count>1", "$count «order» «count»", "«aggregate»«test»", "«aggregate»«operator»«number»«test»", "!«end test»",
		"(«end test» | «cond»)", "«cond» & «end test»", "«end test» & «end test»",
	},

	// Templates.
	"value": {
		`"«simple»"`, `"«simple»"`, `"«simple»?«cond»"`, `"«formula»"`, `"«formula»"`, `"«formula»"`, `"«aggregate»"`, `"«formula»?«cond»"`,
		`"«rare value»"`,
	},
	"rare value": {
		"«either»?«end test»", "«either»?«end test»", "«number»«test»", "«number»«test»", "«aggregate»«test»", "«aggregate»?(«cond»)«test»",
		"«formula»?$prev(0)<5", "$prev(0)+«number»<5",
	},
	"sort":   {"@ascending", "@descending", "@unique_ascending", "@unique_descending", "@ascending(1)", "@unique_descending(2)"},
	"sorted": {`"«simple»«sort»"`, `"s«sort»"`, `"x«sort»"`, `"«text»«sort»"`},
	"array": {
		`[«value»]`, `[«template»]`, `[«template»,«template»]`, `[«sorted»]`, `[«sorted»,"«simple»"]`, `[{"a":«sorted»,"b":«value»}]`,
		`[{"a":«sorted»,"b":{"c":«sorted»}}]`, `[{"a:l[]":"«aggregate»«sort»","b":«value»}]`,
	},
	"template": {"«value»", "«value»", "«value»", "«array»", "«object»", "«object»"},
	"object": {
		"{«field»}", "{«field»,«field»}", "{«member»,«field»}", "{«field»,«member»}", "{«member»,«member»,«field»}",
		"{«member»,«field»,«member»,«member»}",
	},
	"member":   {"«field»", "«directive»"},
	"field":    {`"«key»«modifiers»":«template»`},
	"key":      {"a", "b", "c", "a", "b", "$(k)", "$(k)", "$(«text»)", "$(«simple»)", "«rare key»"},
	"rare key": {"{}", "{'[kn]'}", "$key", "$reskey", "%v", "o", "$(x)", "$total(n)"},
	"directive": {
		`"#if«plain modifiers»":"«cond»"`, `"#if«plain modifiers»":"«end test»"`, `"#exists«modifiers»":«value»`,
		`"#notexists«modifiers»":"«simple»?«cond»"`, `"#var v«modifiers»":«value»`, `"#var w«modifiers»":«template»`,
		`"#return«modifiers»":«template»`, `"#returnif«modifiers»":«template»`, `"#returnif«modifiers»":"«either»?«cond»"`, "«then»",
	},
	"then": {
		`"#then":"."`, `"#then:{}":[{"k":"$key","n":".«sort»"}]`, `"#then:**":"«aggregate»"`, `"#then:**?. is_number":"$sum(.)"`,
		`"#then":{"a":"a","all":"."}`, `"#then:{}||[]":[".«sort»"]`, `"#then«modifiers»":«template»`,
	},
	"modifiers":       {"«plain modifiers»", "«plain modifiers»", "«plain modifiers»", "«plain modifiers»", "«plain modifiers»", "«rare modifiers»"},
	"plain modifiers": {"", "", "", "", "", "", "", "", ":l[]", ":l[]", ":o", ":l[]?«cond»", ":.?«cond»", ":o||l[]"},
	"rare modifiers": {
		":", ":{}", ":**", ":l:[]", ":l[0]", ":o[]", ":l[]:l[]", "->%w", "->$gather", "->$split(s,','):[]", ":$(k)", ":.||.",
	},
	"report": {
		"«object»", "«object»", "«object»", "«array»", "«value»", `{"$(k)":«template»}`, `{"$(k)":«object»,«member»}`,
		`{"a:l[]?«end test»":«array»,«member»}`, `{"#return":«array»,"#then:[]?$index<2":["."]}`,
		`{"#var v":"«number»","e«modifiers»":{"#assign v":"%v+«number»","#if":"«cond»"},"r":«template»}`,
	},

	// Templates for an array of records.
	"rows": {":[]", ":[]", ":[]", ":[]", ":[]?«cond»", ":[]:l[]", ":[]:o", ":[]?«end test»", ":[]«rare modifiers»"},
	"row member": {
		`"a«rows»":«template»`, `"b«rows»":«template»`, `"c«rows»":«value»`, `"#return«rows»":«report»`, `"#returnif«rows»":«template»`,
		`"#if:[]":"«cond»"`, `"#if:[]":"«end test»"`, `"#exists«rows»":«value»`, `"#var v«rows»":«value»`, `"d":«row report»`,
		`"e":[«row report»]`, `"i«rows»":["$index"]`, "«outside rows»",
	},
	"outside rows": {`"f":"%v"`, `"f":"$count"`, `"#var v":3`, `"#if":"%v>2"`, `"#if":"$count>1"`, "«then»", "«field»"},
	"row report": {
		`{"#return«rows»":«report»}`, "{«row member»,«row member»}", `{«row member»,"z«rows»":«template»}`,
		`{«row member»,«row member»,«row member»}`, `{"#if:[]":"n=7 & k='b'",«row member»}`,
	},

	// The bodies of functions. They are expanded without calls, so that every run ends.
	"plain":  {`"%p*2"`, `"%p«operator»«number»"`, `"$if(«cond»,%p,«number»)"`, `"$if(%p>2,«simple»,%p)"`, `"%p+«number»?«cond»"`},
	"pick":   {`"%p+%q"`, `"$if(%p>«count»,%q,«simple»)"`, `"$if(«cond»,%p,%q+«number»)"`},
	"down":   {`"$if(%p is_int & %p>0 & %p<9,%p+$down(%p-1),«count»)"`},
	"total":  {`"$sum(%p)"`, `"$max(%p)"`, `["%p"]`, `{"#return":"%p"}`, `"%p+«aggregate»"`, `{"$(%p)":"«aggregate»"}`, `"$count?%p>1"`},
	"gather": {"«array»", "«array»", `{"$(k)":«value»}`, "«object»"},
	"merge":  {`{"#returnif:{}":{"$key":"$merge"},"#return":«merged»}`},
	"merged": {`"."`, `"$sum(.)"`, `["."]`, `"$count"`},
}

// Report generates templates that aggregate, group, sort and filter the
// documents of [Record]. They use only what package reference covers.
func Report() *rapid.Generator[string] { return reportsOf("report", `"#var v":"n","#var w":"o"`) }

// RowReport is [Report] for a document that is an array of records. Most of its
// templates reach the array only through :[].
func RowReport() *rapid.Generator[string] {
	return reportsOf("row report", `"#var v":2,"#var w":{"n":1}`)
}

// reportsOf expands a production, and defines the functions and variables that it uses.
func reportsOf(production, variables string) *rapid.Generator[string] {
	withoutCalls := reports.without("$plain", "$pick", "$down", "$total", "$gather", "$merge")
	withoutCalls["call"], withoutCalls["down"], withoutCalls["merge"] = []string{"$count"}, reports["down"], reports["merge"]
	return rapid.Custom(func(t *rapid.T) string {
		body := writer{t, reports}.expand(production, 10)
		var definitions string
		for _, signature := range []string{"plain(p)", "pick(p,q)", "down(p)", "total(p)", "gather", "merge"} {
			if name, _, _ := strings.Cut(signature, "("); strings.Contains(body, "$"+name) {
				definitions += `"#func ` + signature + `":` + writer{t, withoutCalls}.expand(name, 5) + ","
			}
		}
		if definitions == "" && !strings.Contains(body, "%") {
			return body
		}
		return `{` + definitions + variables + `,"#return":` + body + `}`
	})
}

// without returns a grammar without the alternatives that hold any of the words.
func (g grammar) without(words ...string) grammar {
	smaller := grammar{}
	for name, alternatives := range g {
		for _, alternative := range alternatives {
			if !slices.ContainsFunc(words, func(word string) bool { return strings.Contains(alternative, word) }) {
				smaller[name] = append(smaller[name], alternative)
			}
		}
	}
	return smaller
}
