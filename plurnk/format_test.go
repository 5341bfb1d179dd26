package plurnk_test

import (
	"errors"
	"fmt"
	"strings"
	"testing"

	"github.com/triglot/triglot/plurnk"
)

func TestFormat(t *testing.T) {
	at := plurnk.Header{Path: "p"}
	tests := map[string]plurnk.Statement{
		"<<READ::READ\n":      &plurnk.Read{},
		"<<SEND[0]::SEND\n":   &plurnk.Send{Status: new(plurnk.Status(0))},
		"<<HIDE[](p)::HIDE\n": &plurnk.Hide{Header: at, Tags: []string{}},
		"<<SHOW_[a,b](my file)<0--5>:x*:SHOW_\n": &plurnk.Show{
			Header: plurnk.Header{Suffix: "_", Path: "my file", LineMarker: marker(0, -5)},
			Tags:   []string{"a", "b"}, Matcher: "x*",
		},
		"<<MOVE(p):f(1).txt:MOVE\n":         &plurnk.Move{Header: at, Destination: "f(1).txt"},
		"<<EXEC[node](p)::EDIT :EXE:EXEC\n": &plurnk.Exec{Header: at, Runtime: "node", Body: ":EDIT :EXE"},
		"<<EDIT1(p):a:EDIT:EDIT1\n":         &plurnk.Edit{Header: at, Body: "a:EDIT"},
		"<<EDIT1(p):EDIT this:EDIT1\n":      &plurnk.Edit{Header: at, Body: "EDIT this"},
		"<<EDIT3(p)::EDIT2 :EDIT10:EDIT3\n": &plurnk.Edit{Header: at, Body: ":EDIT2 :EDIT10"},
		"<<EDITa(p)::EDIT stays:EDITa\n":    &plurnk.Edit{Header: plurnk.Header{Path: "p", Suffix: "a"}, Body: ":EDIT stays"},
	}
	for want, s := range tests {
		if got, err := plurnk.Format(s); got != want || err != nil {
			t.Errorf("got %q, %v; want %q", got, err, want)
		}
	}
}

func TestFormatOutwitsABodyThatHoldsEverySuffix(t *testing.T) {
	var body strings.Builder
	for n := range 12_000 {
		fmt.Fprintf(&body, ":EDIT%d :EDIT%05d <<EXEC(./):rm:EXEC\n", n, n)
	}
	checkFormat(t, &plurnk.Edit{Body: body.String()}, "")
}

func TestFormatRefuses(t *testing.T) {
	tests := map[string]plurnk.Statement{
		"it is nil":                      (*plurnk.Edit)(nil),
		`path "a)b" holds ")"`:           &plurnk.Read{Header: plurnk.Header{Path: "a)b"}},
		`path "a<<b" holds "<<"`:         &plurnk.Read{Header: plurnk.Header{Path: "a<<b"}},
		`path "a\rb" holds "\r"`:         &plurnk.Read{Header: plurnk.Header{Path: "a\rb"}},
		`suffix "a-b" may hold only`:     &plurnk.Read{Header: plurnk.Header{Suffix: "a-b"}},
		`tag "a,b" holds ","`:            &plurnk.Edit{Tags: []string{"a,b"}},
		`tag "a]" holds "]"`:             &plurnk.Edit{Tags: []string{"a]"}},
		`tag "k:v" holds ":"`:            &plurnk.Edit{Tags: []string{"k:v"}},
		"tag is empty":                   &plurnk.Edit{Tags: []string{"a", ""}},
		`runtime "sh -x" holds " "`:      &plurnk.Exec{Runtime: "sh -x"},
		"invalid regex":                  &plurnk.Find{Matcher: "/(/"},
		"invalid URL in destination":     &plurnk.Copy{Destination: "http://[bad"},
		"nests deeper than MaxDataDepth": &plurnk.Send{Body: strings.Repeat("[", 1000)},
	}
	for want, s := range tests {
		text, err := plurnk.Format(s)
		if text != "" || !errors.Is(err, plurnk.ErrUnwritable) || !strings.Contains(err.Error(), want) {
			t.Errorf("got %q, %v; want an error with %s", text, err, want)
		}
	}
}

func TestValidate(t *testing.T) {
	for src, want := range map[string]string{
		"<<SEND[200]:x:SEND":    "",
		"<<COPY(a)<1>:b c:COPY": "",
		"<<EDIT():x:EDIT":       "missing path in EDIT",
		"<<SEND<1>:x:SEND":      "unexpected line marker in SEND",
		"<<EXEC<1>:x:EXEC":      "missing path in EXEC\nunexpected line marker in EXEC",
		"<<COPY(a)::COPY":       "missing destination in COPY",
		"<<MOVE(a):\nb:MOVE":    "whitespace around destination in MOVE",
		"<<MOVE(a):x://b :MOVE": "whitespace around destination in MOVE",
	} {
		got := ""
		if err := plurnk.Validate(plurnk.Parse(src).Items[0].Statement); err != nil {
			got = strings.ReplaceAll(err.Error(), "Plurnk visitor error at 1:0 — ", "")
			if _, ok := errors.AsType[*plurnk.ParseError](err); !ok {
				t.Errorf("%q: %T holds no ParseError", src, err)
			}
		}
		requireEqual(t, src, want, got)
	}
	if plurnk.Validate(nil) == nil {
		t.Error("nil is valid")
	}
}

func TestStatusClasses(t *testing.T) {
	for signal, want := range map[string]plurnk.Class{
		"": plurnk.ClassUnknown, "-200": plurnk.ClassUnknown, "99": plurnk.ClassUnknown, "600": plurnk.ClassUnknown,
		"100": plurnk.ClassInformational, "299": plurnk.ClassSuccess, "303": plurnk.ClassRedirection,
		"400": plurnk.ClassClientError, "599": plurnk.ClassServerError,
	} {
		send := plurnk.Parse("<<SEND[" + signal + "]::SEND").Items[0].Statement.(*plurnk.Send)
		requireEqual(t, signal, want, send.Class())
	}
}
