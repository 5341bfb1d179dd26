package weburl

import (
	"fmt"
	"reflect"
	"strings"
	"testing"

	"pgregory.net/rapid"

	"github.com/triglot/triglot/internal/testkit"
)

func TestMain(m *testing.M) { testkit.Main(m) }

// The wanted hosts are those of Node 20.
func TestHostsThatTheLibraryMisreads(t *testing.T) {
	for raw, want := range map[string]string{
		"https://*.bücher.example/": "*.xn--bcher-kva.example",
		"http://a_b.FAß.de":         "a_b.xn--fa-hia.de",
		"http://+1":                 "+1",
		"http://0x7F.1":             "127.0.0.1",
		"http://%41":                "a",
		"file://LOCALHOST/a":        "",
		"known://Bücher":            "B%C3%BCcher",
		"http://-1.2.3.4":           "host is malformed",
		"http://[[::1]]":            "host is malformed",
		"known://[::1]]":            "host is malformed",
		"http://xn--a":              "host is malformed",
		"http://%ff":                "host is malformed",
		"http://é^":                 "host holds a forbidden character",
		"http://":                   "host is missing",
		"http://a:b":                "port is not a number",
	} {
		parts, err := Parse(raw)
		got := parts.Hostname
		if err != nil {
			got = err.Error()
		}
		if got != want {
			t.Errorf("%s: got %q, want %q", raw, got, want)
		}
	}
	if err := Check("http://" + strings.Repeat("é", maxUnicodeDomain)); err == nil {
		t.Error("an endless domain was accepted")
	}
}

func TestCredentials(t *testing.T) {
	for raw, want := range map[string]string{
		"http://a@b:c:é\t@h/x@y": "a%40b c%3A%C3%A9 h",
		`HTTP:///\u@h\x@y`:       "u  h",
		`x://a\b@h?x@y`:          "a%5Cb  h",
		"x:///u@h":               "  ",
	} {
		parts, err := Parse(raw)
		if got := parts.Username + " " + parts.Password + " " + parts.Hostname; got != want || err != nil {
			t.Errorf("%s: got %q, %v; want %q", raw, got, err, want)
		}
	}
}

func TestQuery(t *testing.T) {
	parts, err := Parse("x://h?a=1;b&&a=%zz%4&=+%2B&c&%e2%82=%ff%ff")
	want := "map[:[ +] a:[1;b %zz%4] c:[] \uFFFD:[\uFFFD\uFFFD]]"
	if got := fmt.Sprint(parts.Search); got != want || err != nil {
		t.Errorf("got %s, %v; want %s", got, err, want)
	}
}

func TestTypicalURLsArePlain(t *testing.T) {
	for _, raw := range []string{"known://notes/**", "file:///srv/a.go", "https://example.com:8080/a?b=c#d", "log://"} {
		if !new(plainURL).read(raw) {
			t.Errorf("%s misses the fast path", raw)
		}
	}
}

func disagreement(raw string) error {
	if SchemeSize(raw) == 0 {
		return Check(raw)
	}
	want, wantErr := parseAny(raw)
	got, err := Parse(raw)
	if !reflect.DeepEqual(got, want) || (err == nil) != (wantErr == nil) || (Check(raw) == nil) != (wantErr == nil) {
		return fmt.Errorf("%q: got %+v, %v; the library gives %+v, %v", raw, got, err, want, wantErr) //nolint:errorlint // either may be nil
	}
	return nil
}

func TestFastPathAgreesWithTheLibrary(t *testing.T) {
	schemes := rapid.SampledFrom([]string{"http", "https", "ws", "ftp", "file", "known", "Log"})
	pieces := rapid.SampledFrom(strings.Fields(`a b.c Z / / / . .. %2e % : :80 :443 :0 :65536 @ ? # & = + * [ ] 1 0x xn-- - C: | ' \ é`))
	rapid.Check(t, func(t *rapid.T) {
		for range 50 {
			raw := schemes.Draw(t, "scheme") + "://" + strings.Join(rapid.SliceOfN(pieces, 0, 6).Draw(t, "rest"), "")
			if err := disagreement(raw); err != nil {
				t.Fatal(err)
			}
		}
	})
}

func FuzzURL(f *testing.F) {
	f.Add("https://example.com:8080/a/b?q=1&q=2#top")
	f.Add("known://lang/??.json")
	f.Add("file:///C:/a/../b")
	f.Fuzz(func(t *testing.T, raw string) {
		if err := disagreement(raw); err != nil {
			t.Fatal(err)
		}
	})
}
