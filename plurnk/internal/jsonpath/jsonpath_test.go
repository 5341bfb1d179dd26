package jsonpath

import (
	"encoding/json"
	"slices"
	"strings"
	"testing"
	"time"

	"github.com/ohler55/ojg/jp"
	"pgregory.net/rapid"

	"github.com/triglot/triglot/internal/testkit"
)

func TestMain(m *testing.M) { testkit.Main(m) }

// canonical writes a value with its members sorted, or a string as it is.
func canonical(v any) string {
	if text, ok := v.(string); ok {
		return text
	}
	data, _ := json.Marshal(v)
	return string(data)
}

func documents(depth int) *rapid.Generator[any] {
	scalars := rapid.SampledFrom([]any{nil, true, 0.0, 1.0, 2.5, "a", `"]}`, ""})
	if depth == 0 {
		return scalars
	}
	return rapid.OneOf(
		rapid.SliceOfN(documents(depth-1), 0, 4).AsAny(),
		rapid.MapOfN(rapid.SampledFrom([]string{"a", "b", "<"}), documents(depth-1), 1, 3).AsAny(),
		scalars,
	)
}

// The order of matches is left out, since the library's is that of a Go map.
func TestSelectAgreesWithTheLibrary(t *testing.T) {
	steps := rapid.SampledFrom([]string{
		".a", ".b", "['<']", ".*", "[*]", "[0]", "[-1]", "[0,1]", "['a','b']", "[1:]", "[:-1]", "[::2]", "..a",
		"[?(@.a exists true)]", "[?(@.a exists false)]", "[?(@ == 1)]", "[?(@.a != 1)]", "[?(@ < 2 || @.b == 'a')]", "[?(@ * 2 + 1 > 2)]",
		"[?(!(@ > 0) && @ != null)]", "[?(length(@) == 1)]", "[?(@ in [1, 'a'])]", "[?(@ =~ /^a/)]",
	})
	rapid.Check(t, func(t *rapid.T) {
		data := documents(3).Draw(t, "data")
		document, _ := json.MarshalIndent(data, "", rapid.SampledFrom([]string{"", "\t"}).Draw(t, "indent"))
		for range 20 {
			path := rapid.SliceOfN(steps, 0, 3).Draw(t, "steps")
			expr := "$" + strings.Join(path, "")
			var want []string
			for _, v := range librarySelect(path, data) {
				want = append(want, canonical(v))
			}
			got := selectCanonical(t, expr, string(document))
			if slices.Sort(want); !slices.Equal(want, got) {
				t.Fatalf("%s on %s: got %q, want %q", expr, canonical(data), got, want)
			}
		}
	})
}

// librarySelect takes a step at a time, since the library loses matches when
// ".." starts from several values at once.
func librarySelect(steps []string, data any) (values []any) {
	if len(steps) == 0 {
		return []any{data}
	}
	for _, v := range jp.MustParseString("$" + steps[0]).Get(data) {
		values = append(values, librarySelect(steps[1:], v)...)
	}
	return values
}

func selectCanonical(t *rapid.T, expr, document string) (texts []string) {
	path, err := Compile(expr, 32)
	if err != nil {
		t.Fatalf("%s: %v", expr, err)
	}
	checked, err := Read(document, 32)
	if err != nil {
		t.Fatalf("%s: %v", document, err)
	}
	matches, err := path.Select(checked, 1000, time.Now().Add(time.Minute))
	if err != nil {
		t.Fatalf("%s: %v", expr, err)
	}
	for _, match := range matches {
		var v any
		if err := json.NewDecoder(strings.NewReader(document[match.Offset:])).Decode(&v); err != nil {
			t.Fatalf("%s: no value at %d: %v", expr, match.Offset, err)
		}
		texts = append(texts, canonical(v))
	}
	slices.Sort(texts)
	return texts
}

func TestRefusals(t *testing.T) {
	for expr, want := range map[string]string{
		"$[?search(@.a)]":        "wrong number of arguments for search()",
		"$[?match(@, 'a', 'b')]": "wrong number of arguments for match()",
		"$[?length() == 1]":      "wrong number of arguments for length()",
		"$[?count(@, @) == 1]":   "wrong number of arguments for count()",
		"$[?value(@, 1)]":        "wrong number of arguments for value()",
		"$[?size(@)]":            "'size' is not a value or function",
		"$[?length]":             "expected '(' after length",
		"$[?@.a = 1]":            "expected an operator",
		"$[?@[a]]":               "unexpected character",
		"$[?@ == 1e999]":         "malformed number",
		"$[?@ =~ /(/]":           "unterminated group",
		"$[0,]":                  "unexpected character",
		"$[1:2:3:4]":             "expected ']'",
		`$['\d']`:                `invalid escape in a string; a backslash is written \\`,
		"$[?@.a==!@.b]":          "'==!' is not a valid operation", // from ojg
	} {
		if err := Check(expr, 32); err == nil || err.Error() != want {
			t.Errorf("%s: error %v, want %s", expr, err, want)
		}
	}
}

// FuzzJSONPath checks the fast path against the full one, and that every valid
// document can be searched.
func FuzzJSONPath(f *testing.F) {
	f.Add("$.a.b_1", `{"a": {"b_1": [1]}}`)
	f.Add("$..content-type[1:-1:2]", ` [{"content-type": [1, "\"", {}, 4]}] `)
	f.Add(`$[?(@.a === 'x' && !@.b || @.c =~ /\/'/i)]`, `[{"a": "x"}, {"c": "/'"}]`)
	f.Add("$[?(length(@) + 1 in [2, 3] || count(@..*) >= $[0])]", `[2, [[]], "ab"]`)
	f.Add(`$.[a, b].0[?(@.toLowerCase().match(/a/) && @root.a.indexOf(1)*2 !== undefined)]`, `{"a": [["A"], 1]}`)
	f.Add(`$.a[0, 1:, *, ?value(@..b) == [@.c, 1]]`, "// a\n{\"a\": [1, /* ] */ {\"b\": [null, 1,],},]}")
	f.Fuzz(func(t *testing.T, expr, document string) {
		path, err := Compile(expr, 32)
		if checkErr := Check(expr, 32); (err == nil) != (checkErr == nil) {
			t.Fatalf("Compile says %v, Check says %v", err, checkErr)
		}
		checked, readErr := Read(document, 100)
		if err != nil || readErr != nil {
			return
		}
		matches, _ := path.Select(checked, 1000, time.Now().Add(time.Second)) // only a limit or a regex can fail
		for _, match := range matches {
			rest := document[match.Offset:]
			_, invalid := Read(match.Text, 100)
			if rest[0] != '"' && !strings.Contains(expr, "length") && (!strings.HasPrefix(rest, match.Text) || invalid != nil) {
				t.Fatalf("%+v is not a value of the document", match)
			}
		}
	})
}
