package unquery_test

import (
	"bytes"
	"errors"
	"strings"
	"testing"

	"github.com/triglot/triglot/internal/testkit"
	"github.com/triglot/triglot/unquery"
)

func TestXMLInput(t *testing.T) {
	const feed = `<?xml version="1.0" encoding="UTF-8"?>
<feed xmlns="urn:feed" xmlns:m="urn:media" identifier="news/today">
  <title>Año
nuevo</title>
  <m:image url="a.png"/>
</feed>
`
	const template = `["$filename", "$identifier", "$node", "$text($child('title'))", "$xpath('m:image/@url')",
		"$xpath('namespace-uri(*[2])')", "$child('image')"]`
	const want = `["in","/news/today","feed","Año\nnuevo","a.png","urn:media","<m:image url=\"a.png\"/>"]`
	forms := testkit.SavedForms([]byte(feed))
	forms["latin-1"] = []byte(strings.NewReplacer("UTF-8", "ISO-8859-1", "ñ", "\xF1").Replace(feed))
	for _, saved := range forms {
		checkInput(t, template, unquery.XML("in", bytes.NewReader(saved)), want)
	}
	checkInput(t, `"$text($xml)"`, unquery.XML("in", strings.NewReader("<a>\xF1</a>")), `"ń"`, unquery.WithCodePage("windows-1250"))
}

func TestXMLInputReachesIntoAStore(t *testing.T) {
	input := unquery.XML("in", strings.NewReader(`<visit to="/us/ny"/>`))
	checkInput(t, `{"r->$date(0)->$each($attr('to'))": "<<$node + ' ' + name"}`, input, `{"r":"visit New York"}`, unquery.WithStore(manualStore(t)))
}

func TestXMLErrors(t *testing.T) {
	query := compileQuery(t, `"$text($xml)"`, unquery.WithLimits(unquery.Limits{MaxSteps: 100_000}))
	for markup, want := range map[string]string{
		"<a>\n<b></a>": "in.xml:2:4: </a> does not close <b> of line 2",
		`{"a": 1}`:     "in.xml:1:1: text outside the root element",
		"<!DOCTYPE a [<!ENTITY x SYSTEM 'xml_test.go'>]>\n<a>&x;</a>": "in.xml:2:4: unknown entity &x;",

		strings.Repeat("<a>", 1e6):          "MaxDataDepth",
		"<a>" + strings.Repeat("<b/>", 1e5): "MaxSteps",
	} {
		_, err := query.Run(t.Context(), unquery.XML("in.xml", strings.NewReader(markup)))
		if checkMessage(t, err, want); errors.Is(err, unquery.ErrLimit) != strings.HasPrefix(want, "Max") {
			t.Errorf("error %v and ErrLimit", err)
		}
	}
}
