package xmldoc_test

import (
	"errors"
	"strings"
	"testing"

	"github.com/triglot/triglot/internal/testkit"
	"github.com/triglot/triglot/internal/textenc"
	"github.com/triglot/triglot/internal/xmldoc"
)

func parse(tb testing.TB, src string) *xmldoc.Node {
	tb.Helper()
	document, err := xmldoc.Parse([]byte(src), xmldoc.Options{})
	if err != nil {
		tb.Fatalf("Parse(%q): %v", src, err)
	}
	return document
}

func TestParseReadsText(t *testing.T) {
	for src, want := range map[string]string{
		"<a>x<![CDATA[<y>]]>&amp;&#233;<!-- no --><b>z</b></a>":                  "x<y>&éz",
		"\n<?xml version='1.1'?><a>x</a>\n<!-- end -->":                          "x",
		"<?xml version='1.0' encoding='ISO-8859-1'?><a>\xE9</a>":                 "é",
		"<?xml version='1.0' encoding='Shift_JIS'?><a>\x93\xFA</a>":              "日",
		"<?xml version='1.0' encoding='ISO-2022-JP'?><a>\x1b$BF|\x1b(B</a>":      "日",
		"<?xml version='1.0' encoding='UTF-16'?><a>é</a>":                        "é",
		`<!DOCTYPE a SYSTEM "a.dtd" [<!ENTITY co "Acme &amp; Co">]><a>&co;</a>`:  "Acme & Co",
		"<oraș ț='1'><𐌰·-1>x</𐌰·-1></oraș>":                                      "x",
		"<!DOCTYPE a [<!-- it's <!ENTITY e 'no'> --><!ENTITY e '>'>]><a>&e;</a>": ">",
		"<p:a>undeclared</p:a>":                                                  "undeclared",
	} {
		if got := (xmldoc.View{Node: parse(t, src)}).Text(); got != want {
			t.Errorf("%q: text %q, want %q", src, got, want)
		}
	}
}

func TestAttributeValuesLoseOnlyLiteralLineEnds(t *testing.T) {
	for attribute := range parse(t, "<a b='1\r\n2\t3&#10;4'/>").Root().Attributes() {
		if got := (xmldoc.View{Node: attribute}).Text(); got != "1 2 3\n4" {
			t.Errorf("got %q", got)
		}
	}
}

func TestParseReadsSavedForms(t *testing.T) {
	const root = "<a b='é'>\n  <c>€</c>\n</a>"
	for form, saved := range testkit.SavedForms([]byte("<?xml version='1.0' encoding='UTF-8'?>\n" + root + "\n")) {
		element := parse(t, string(saved)).Root()
		if got := (xmldoc.View{Node: element}).Markup(); got != root || element.Line() != 2 {
			t.Errorf("%s: %q on line %d", form, got, element.Line())
		}
	}
}

func TestParseUsesANamedCodePage(t *testing.T) {
	codePage, _ := textenc.Lookup("windows-1250")
	document, err := xmldoc.Parse([]byte("<a>\xF1</a>"), xmldoc.Options{CodePage: codePage})
	if err != nil || (xmldoc.View{Node: document}).Text() != "ń" {
		t.Errorf("got %v, %v", document, err)
	}
}

func TestParseErrors(t *testing.T) {
	const unread = " (only entities declared in the document as plain text are read)"
	for src, want := range map[string]string{
		"":                   "1:1: no root element",
		"just words":         "1:1: text outside the root element",
		` {"a": "x & y"}`:    "1:2: text outside the root element",
		"<a/>\n tail":        "2:2: text outside the root element",
		"<a/><b/>":           "1:5: a second root element",
		"<a>\n<b>\n</a>":     "3:1: </a> does not close <b> of line 2",
		"<a>\r\n é<b>":       "2:3: <b> is never closed",
		"</a>":               "1:1: </a> closes nothing",
		"<a b='1'\n b='2'/>": "2:2: attribute b is repeated",
		"<a b=1/>":           "1:6: unquoted or missing attribute value in element",
		"<a":                 "1:2: unexpected end of input",
		"<a>x & y</a>":       "1:6: a bare & must be written &amp;",
		"<a>\n\xE9</a>":      "2:1: not valid UTF-8 (byte 0xE9), and no other encoding is declared",
		"<a>]]></a>":         "1:4: unescaped ]]> not in CDATA section",
		"<a>\x01</a>":        "1:4: illegal character code U+0001",
		"<a>&#0;</a>":        "1:4: &#0; is not a character that XML allows",
		"<a b='<'/>":         "1:7: unescaped < inside quoted string",
		"<a b/>":             "1:5: attribute name without = in element",
		"<1/>":               "1:2: expected element name after <",
		"<a:b:c/>":           "1:2: expected element name after <",
		"<a><!-- -- -->":     `1:11: invalid sequence "--" not allowed in comments`,
		"<a><![CDATA[x":      "1:13: unexpected end of input",
		"<!DOCTYPE a [":      "1:13: unexpected end of input",
		"<a><!ELEMENT></a>":  "1:4: unexpected <! declaration",

		"<a/><?xml version='1.0'?>":                                   "1:5: the XML declaration must come first",
		"<?xml version='1.0' encoding='klingon'?><a>\xE9</a>":         `1:1: unknown encoding "klingon"`,
		"<!DOCTYPE a [<!ENTITY x SYSTEM 'node.go'>]>\n<a>&x;</a>":     "2:4: unknown entity &x;" + unread,
		"<!DOCTYPE a [<!ENTITY x 'x'><!ENTITY y '&x;'>]>\n<a>&y;</a>": "2:4: unknown entity &y;" + unread,
	} {
		_, err := xmldoc.Parse([]byte(src), xmldoc.Options{})
		if _, ok := errors.AsType[*xmldoc.SyntaxError](err); !ok || err.Error() != want {
			t.Errorf("%q: error %v, want %s", src, err, want)
		}
	}
}

func TestParseLimits(t *testing.T) {
	if _, err := xmldoc.Parse([]byte(strings.Repeat("<a>", 1e6)), xmldoc.Options{}); !errors.Is(err, xmldoc.ErrTooDeep) {
		t.Errorf("a million open tags: %v", err)
	}
	if _, err := xmldoc.Parse([]byte("<a><b/></a>"), xmldoc.Options{MaxDepth: 2}); err != nil {
		t.Errorf("at the limit: %v", err)
	}
	bomb := "<!DOCTYPE a [<!ENTITY x '" + strings.Repeat("x", 1e4) + "'>]><a>" + strings.Repeat("&x;", 1e4) + "</a>"
	if _, err := xmldoc.Parse([]byte(bomb), xmldoc.Options{}); err == nil || !strings.Contains(err.Error(), "expand") {
		t.Errorf("an entity bomb: %v", err)
	}
	stop := errors.New("stop")
	if _, err := xmldoc.Parse([]byte("<a/>"), xmldoc.Options{Meter: func(int) error { return stop }}); !errors.Is(err, stop) {
		t.Errorf("a meter that stops: %v", err)
	}
}

// FuzzParse checks that an element's markup, read on its own, is that element.
func FuzzParse(f *testing.F) {
	f.Add([]byte(`<a xmlns="urn:a" xmlns:p="urn:p"><p:b p:c="1">x<![CDATA[&]]></p:b><!--c--><?d e?></a>`))
	f.Add([]byte("<?xml version='1.0' encoding='latin1'?><a b = \"\xE9\n\" c='&#10;'><![CDATA[]]>]</a>"))
	f.Add([]byte("<!DOCTYPE a [<!ENTITY x 'y'>]><a>&x;</a>"))
	f.Fuzz(func(t *testing.T, src []byte) {
		document, err := xmldoc.Parse(src, xmldoc.Options{})
		if err != nil {
			if syntax, ok := errors.AsType[*xmldoc.SyntaxError](err); !ok || syntax.Line < 1 || syntax.Column < 1 {
				t.Fatalf("error with no place: %v", err)
			}
			return
		}
		if strings.Contains(xmldoc.View{Node: document}.Markup(), "<!ENTITY") {
			return
		}
		root := xmldoc.View{Node: document.Root()}
		again := xmldoc.View{Node: parse(t, root.Markup()).Root()}
		if again.Markup() != root.Markup() || again.Text() != root.Text() {
			t.Fatalf("%q read again as %q", root.Markup(), again.Markup())
		}
	})
}
