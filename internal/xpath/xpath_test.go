package xpath_test

import (
	"errors"
	"fmt"
	"strings"
	"sync"
	"testing"

	"github.com/triglot/triglot/internal/xmldoc"
	"github.com/triglot/triglot/internal/xpath"
)

const library = `<lib xmlns="urn:lib" xmlns:dc="urn:dc">
<shelf n="1"><b id="a" k="x"><t>Ay</t><p>5</p></b><b id="b"><t>Bee</t><p>7</p><p>9</p></b><b id="c" k="x"><t>c</t></b></shelf>
<shelf
  n="2"><b id="d"/><b id="e" k="y"><dc:t dc:lang="en">E<![CDATA[&]]>e</dc:t></b></shelf>
<!--note--><?page 3?></lib>`

func parse(tb testing.TB, src string) *xmldoc.Node {
	tb.Helper()
	document, err := xmldoc.Parse([]byte(src), xmldoc.Options{})
	if err != nil {
		tb.Fatalf("Parse(%q): %v", src, err)
	}
	return document
}

func values(tb testing.TB, view xmldoc.View, expr string) string {
	tb.Helper()
	compiled, err := xpath.Compile(expr, xpath.Limits{})
	if err != nil {
		tb.Errorf("%s: %v", expr, err)
		return ""
	}
	matches, err := compiled.Select(view, nil)
	if err != nil {
		tb.Errorf("%s: %v", expr, err)
	}
	var found []string
	for _, match := range matches {
		found = append(found, match.Value())
	}
	return strings.Join(found, " ")
}

func TestSelect(t *testing.T) {
	view := xmldoc.View{Node: parse(t, library)}
	for expr, want := range map[string]string{
		"//b[@id='d']":                                  `<b id="d"/>`,
		"/lib/shelf[2]/b/@id":                           "d e",
		"//nothing":                                     "",
		"//b[1]/@id":                                    "a d",
		"//b[@k][1]/@id":                                "a e",
		"//b[@k][last()]/@id":                           "c e",
		"//b[@k and position()=3]/@id":                  "c",
		"(//b)[position()>3]/@id":                       "d e",
		"(//b)[last()-1]/@id":                           "d",
		"(//p|//t)[3]/text()":                           "Bee",
		"//p/../@id":                                    "a b",
		"//p/ancestor::*[last()-1]/@n":                  "1",
		"//b[@id='e']/preceding::b[2]/@id":              "c",
		"//b/following-sibling::b[1]/@id":               "b c e",
		"//b/preceding-sibling::b[1]/@id":               "a b d",
		"//@id/@*":                                      "",
		"//b['c'=t]/@id":                                "c",
		"//b[8<p]/@id":                                  "b",
		"//b[t[1]=@id]/@id":                             "c",
		"//b[@k=true()]/@id":                            "a c e",
		"//b[not(string(@k))]/@id":                      "b d",
		"//b[contains(t,@id)][t]/@id":                   "c",
		"//t[string-length()=3]/text()":                 "Bee",
		"//p[number()=7]/text()":                        "7",
		"//b[concat(p[2],t)='9Bee']/@id":                "b",
		"//b[count(p[.>1])=count(t)]/@id":               "a d e",
		"//b[p[last()]=9]/@id":                          "b",
		"//t[matches(.,'^[A-Z]e+$')]/text()":            "Bee",
		"//t[ends-with(lower-case(.),'ay')]/text()":     "Ay",
		"//shelf[b[@k][2]/@id='c']/@n":                  "1",
		"//shelf[b[@k][last()]/@id='e']/@n":             "2",
		"//p[ancestor::*[2]/@n=1][.=5]/../@id":          "a",
		"//b[preceding-sibling::b[2]/@id='a']/@id":      "c",
		"//b[string(preceding-sibling::b/@id)='a']/@id": "b c",
		"//b[following::b[position()=2]/@k='y']/@id":    "c",
		"//b[preceding::p[2]=7]/@id":                    "c d e",
		"count(//b[1])":                                 "2",
		"count(//b/following::b[1])":                    "4",
		"name(//p/ancestor::*)":                         "lib",
		"string(//p|//t)":                               "Ay",
		"//b[true() and p + 1]/@id":                     "a b",
		"sum(//p|//t)":                                  "NaN",
		"sum(//none)":                                   "0",
		"//shelf/@n/following::*[1]/@id":                "a d",
		"count(//@id/following-sibling::node())":        "0",
		"count(//@id/descendant-or-self::node())":       "5",
		"//dc:t/text()":                                 "E&e",
		"//dc:*/@dc:*":                                  "en",
		"//*[namespace-uri()='urn:dc']/../@id":          "e",
		"namespace-uri(/*)":                             "urn:lib",
		"count(/*/@*)":                                  "0",
		"//comment()":                                   "note",
		"//processing-instruction('page')":              "3",
		"count(//p/..)":                                 "2",
		"sum(//p) div 2":                                "10.5",
		"- - 2 * -3":                                    "-6",
		"1 < 2 = 'x'":                                   "true",
		"concat('a', substring('b', 'no number'))":      "a",
		"substring(//t, '2')":                           "y",
	} {
		if got := values(t, view, expr); got != want {
			t.Errorf("%s = %q, want %q", expr, got, want)
		}
	}
}

func TestConversionsAndFunctions(t *testing.T) {
	view := xmldoc.View{Node: parse(t, "<r><oraș 𐌰='1'>\u00A0a \t b\u2003 </oraș></r>")}
	for expr, want := range map[string]string{
		"normalize-space()":                   "\u00A0a b\u2003",
		"string-length()":                     "8",
		"//oraș/@𐌰":                           "1",
		"number(' -1.50\n')":                  "-1.5",
		"concat(number('.5'), number('2.'))":  "0.52",
		"1 div 0":                             "Infinity",
		"-1 div 0":                            "-Infinity",
		"-0":                                  "0",
		"1000000 * 1000000 * 1000000 * 1000":  "1000000000000000000000",
		"-5 mod 2":                            "-1",
		"5.5 mod 2":                           "1.5",
		"round(2.5)":                          "3",
		"round(-2.5)":                         "-2",
		"1 div round(-0.2)":                   "-Infinity",
		"round(0.49999999999999994)":          "0",
		"round(0 div 0)":                      "NaN",
		"boolean(0 div 0)":                    "false",
		"substring-after('abc', '')":          "abc",
		"substring-before('abc', '')":         "",
		"substring-before('abc', 'x')":        "",
		"substring('éa€b', 1.5, 1.6)":         "a€",
		"substring('abc', 0, 2)":              "a",
		"substring('abc', -1 div 0)":          "abc",
		"substring('abc', -1 div 0, 1 div 0)": "",
		"translate('é-aéb', 'é-éa', 'EF')":    "EFEb",
		"//none != //none":                    "false",
		"//none = false()":                    "true",
		"'1.0' = 1":                           "true",
		"'10' > '9'":                          "true",
	} {
		if got := values(t, view, expr); got != want {
			t.Errorf("%s = %q, want %q", expr, got, want)
		}
	}
	for _, text := range []string{"", ".", "-", "+1", "1e3", "0x10", "1_0", "inf", "Infinity", "nan", "- 1", "1\u00A0", "١"} {
		if got := values(t, view, "number('"+text+"')"); got != "NaN" {
			t.Errorf("number(%q) = %s, want NaN", text, got)
		}
	}
}

func TestAMatchCanBeTheContextNode(t *testing.T) {
	view := xmldoc.View{Node: parse(t, library)}
	books, _ := xpath.Compile("//b[@k]", xpath.Limits{})
	place, _ := xpath.Compile("concat(../@n, @id, count(//b))", xpath.Limits{})
	matches, _ := books.Select(view, nil)
	var alone, inPlace []string
	for _, book := range matches {
		found, _ := place.Select(book.View, nil)
		alone = append(alone, found[0].Text())
		found, _ = place.SelectFrom(book.Node, view, nil)
		inPlace = append(inPlace, found[0].Text())
	}
	if got, want := fmt.Sprint(alone, inPlace), "[a1 c1 e1] [1a5 1c5 2e5]"; got != want {
		t.Errorf("got %s, want %s", got, want)
	}
}

func TestMatchesKnowTheirTextAndLine(t *testing.T) {
	compiled, _ := xpath.Compile("//shelf | //@n", xpath.Limits{})
	matches, err := compiled.Select(xmldoc.View{Node: parse(t, library)}, nil)
	got := ""
	for _, match := range matches {
		got += fmt.Sprintf("%d:%s ", match.Line(), match.Text())
	}
	if want := "2:Ay5Bee79c 2:1 3:E&e 4:2 "; got != want || err != nil {
		t.Errorf("got %q, %v; want %q", got, err, want)
	}
}

func TestViewOfAnElementIsItsOwnDocument(t *testing.T) {
	element := parse(t, "<r><a>1<x>2</x><b>3<x/></b></a><b>4</b></r>").Root().Root()
	view := xmldoc.View{Node: element, Hide: func(n *xmldoc.Node) bool { return n.Name() == "x" }}
	for expr, want := range map[string]string{
		"/": "<a>1<b>3</b></a>", "b": "<b>3</b>", "/a/b": "<b>3</b>", "//b": "<b>3</b>", "*[1]": "<b>3</b>",
		"//x": "", "following::*": "", "../..": "", "b/preceding-sibling::*": "", "string()": "13",
	} {
		if got := values(t, view, expr); got != want {
			t.Errorf("%s = %q, want %q", expr, got, want)
		}
	}
}

func TestRefusedXPaths(t *testing.T) {
	for expr, want := range map[string]string{
		"":                      "ends too soon",
		"//":                    "ends too soon",
		"//a b":                 "unexpected 'b'",
		"//a]":                  "unexpected ']'",
		"//a)":                  "unexpected ')'",
		"//a[":                  "ends too soon",
		"//a[@b":                "missing ']'",
		"//a[b c]":              "expected ']', found 'c'",
		"//a[@b='c]":            "a string is never closed",
		"//a/(b,c)":             "unexpected '('",
		"id('a')":               "the function id() is not supported",
		"//a[lang('en')]":       "the function lang() is not supported",
		"//a[@b=$c]":            "variables are not supported",
		"//a/namespace::*":      "the namespace axis is not supported",
		"//a/sideways::b":       "unknown axis 'sideways'",
		"//a[contains(.)]":      "wrong number of arguments for contains()",
		"count(1)":              "a number stands where nodes are needed",
		"//a[matches(.,'(')]":   "the pattern of matches() is malformed",
		"//a[matches(.,@b)]":    "the pattern of matches() must be a quoted string",
		"matches(.,'.{999}')":   "the pattern of matches() is too large",
		"//a\x00":               "holds bytes that are not text",
		strings.Repeat("(", 33): "nested more than 32 deep",
	} {
		_, compileErr := xpath.Compile(expr, xpath.Limits{})
		for _, err := range []error{compileErr, xpath.Check(expr, xpath.Limits{})} {
			if err == nil || err.Error() != want {
				t.Errorf("%q: error %v, want %s", expr, err, want)
			}
		}
	}
}

func TestXPathLimits(t *testing.T) {
	for expr, want := range map[string]error{
		strings.Repeat("(", 1e6):         xpath.ErrTooLong,
		strings.Repeat("a[", 100):        xpath.ErrTooDeep,
		strings.Repeat("1+", 2000) + "1": xpath.ErrTooLong,
	} {
		if err := xpath.Check(expr, xpath.Limits{}); !errors.Is(err, want) {
			t.Errorf("%.20s: error %v, want %v", expr, err, want)
		}
	}
}

var errSpent = errors.New("spent")

func allowance(steps int) xmldoc.Meter {
	return func(spent int) error {
		if steps -= spent; steps < 0 {
			return errSpent
		}
		return nil
	}
}

func TestMeterStopsAPolynomialXPath(t *testing.T) {
	compiled, err := xpath.Compile(strings.Repeat("//*[", 12)+"z"+strings.Repeat("]", 12), xpath.Limits{})
	if err != nil {
		t.Fatal(err)
	}
	if _, err := compiled.Select(xmldoc.View{Node: parse(t, library)}, allowance(1e5)); !errors.Is(err, errSpent) {
		t.Errorf("error %v, want the meter's", err)
	}
}

// A step that stops early must pick the node that a full search would.
func TestPositionsOnEveryAxis(t *testing.T) {
	view := xmldoc.View{Node: parse(t, library)}
	for axis := range strings.FieldsSeq(`ancestor ancestor-or-self child descendant descendant-or-self
		following following-sibling preceding preceding-sibling`) {
		for position := range 5 {
			quick := fmt.Sprintf("//node()/%s::node()[%d]", axis, position)
			full := fmt.Sprintf("//node()/%s::node()[position()=%d]", axis, position)
			if got, want := values(t, view, quick), values(t, view, full); got != want {
				t.Errorf("%s = %q, want %q", quick, got, want)
			}
		}
	}
}

func TestAStepStopsOnceItIsSettled(t *testing.T) {
	const count = 2000
	view := xmldoc.View{Node: parse(t, "<r>"+strings.Repeat("<a k='1'/>", count)+"</r>")}
	for expr, want := range map[string]int{
		"//a[following-sibling::a[@k]]":   count - 1,
		"//a[preceding-sibling::a[2]/@k]": count - 2,
		"//a/following::a[@k][1]":         count - 1,
	} {
		compiled, _ := xpath.Compile(expr, xpath.Limits{})
		if matches, err := compiled.Select(view, allowance(200*count)); err != nil || len(matches) != want {
			t.Errorf("%s: %d matches, %v; want %d", expr, len(matches), err, want)
		}
	}
}

func TestConcatCannotExhaustMemory(t *testing.T) {
	compiled, _ := xpath.Compile("concat("+strings.Repeat(".,", 400)+".)", xpath.Limits{})
	view := xmldoc.View{Node: parse(t, "<a>"+strings.Repeat("x", 1e6)+"</a>")}
	if _, err := compiled.Select(view, nil); !errors.Is(err, xpath.ErrTooLong) {
		t.Errorf("error %v, want ErrTooLong", err)
	}
}

func TestSelectConcurrently(t *testing.T) {
	view := xmldoc.View{Node: parse(t, library)}
	compiled, _ := xpath.Compile("//b[count((p|t)[2])=1 and contains(t,'e')][last()]/@id", xpath.Limits{})
	var group sync.WaitGroup
	for range 8 {
		group.Go(func() {
			for range 50 {
				if matches, err := compiled.Select(view, nil); err != nil || len(matches) != 1 || matches[0].Value() != "b" {
					t.Errorf("got %v, %v", matches, err)
				}
			}
		})
	}
	group.Wait()
}

// FuzzXPath checks that Check agrees with Compile, and so with the library,
// and that whatever they accept can be run.
func FuzzXPath(f *testing.F) {
	for _, seed := range []string{
		"//b[@k][last()]/@id", "(//p|//t)[position()<3]/..", "sum(//p) div -2 = '1'", "//dc:*/following::node()",
		"substring(name(), 1.5, count(.//text()))", "//*[translate(.,'a','b') or matches(@id,'a+')]",
	} {
		f.Add(seed)
	}
	view := xmldoc.View{Node: parse(f, library)}
	f.Fuzz(func(t *testing.T, expr string) {
		compiled, err := xpath.Compile(expr, xpath.Limits{})
		if checked := xpath.Check(expr, xpath.Limits{}); fmt.Sprint(checked) != fmt.Sprint(err) {
			t.Fatalf("Check says %v, Compile says %v", checked, err)
		}
		if err != nil {
			return
		}
		if _, err := compiled.Select(view, allowance(1e5)); err != nil && !errors.Is(err, errSpent) {
			t.Fatal(err)
		}
	})
}

func BenchmarkCheckRefusals(b *testing.B) {
	for name, expr := range map[string]string{
		"pattern":   "//a[matches(.,'" + strings.Repeat("a{1000}", 70) + "')]",
		"operators": "//a[" + strings.Repeat("1+", 2000) + "1]",
	} {
		b.Run(name, func(b *testing.B) {
			for b.Loop() {
				if xpath.Check(expr, xpath.Limits{}) == nil {
					b.Fatal("accepted")
				}
			}
		})
	}
}

func BenchmarkCheck(b *testing.B) {
	b.ReportAllocs()
	for b.Loop() {
		if err := xpath.Check("//user[@role='admin']", xpath.Limits{}); err != nil {
			b.Fatal(err)
		}
	}
}
