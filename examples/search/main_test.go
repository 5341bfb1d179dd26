package main

import (
	"os"
	"path/filepath"
	"strings"
	"testing"
)

func search(t *testing.T, tag string, args ...string) (string, error) {
	t.Helper()
	var out strings.Builder
	err := run(t.Context(), args, tag, 3, &out, &out)
	return out.String(), err
}

func TestSampleQuestion(t *testing.T) {
	out, err := search(t, "")
	if want := sampleQuestion + "\n\n1. docs/guide.md:7-11  Shop > Refunds > Timing\n"; err != nil || !strings.HasPrefix(out, want) || !strings.Contains(out, "five working days") {
		t.Errorf("got %v and\n%s", err, out)
	}
}

func TestQuestions(t *testing.T) {
	for _, c := range []struct{ tag, question, want string }{
		{"", "When do parcels leave?", "1. docs/guide.md:17-19  Shop > Shipping\n"},
		{"", "find", "1. api/orders.avap:"},
		{"", "cancel an order", "1. docs/guide.md:1-5  Shop > Orders\n"},
		{"uses_orm", "cancel an order", "1. api/orders.avap:"},
		{"uses_orm", "parcels", "No chunk matches"},
		{"", `zebra +(" AND`, "No chunk matches"},
	} {
		if out, err := search(t, c.tag, "sample", c.question); err != nil || !strings.HasPrefix(out, c.want) {
			t.Errorf("%+v: got %v and\n%s", c, err, out)
		}
	}
}

func TestAFolderIsFoundWhereTheCommandWasTyped(t *testing.T) {
	home := t.TempDir()
	t.Setenv("PWD", home)
	for name, text := range map[string]string{"notes.md": "Zebras have stripes.", "broken.md": "\x00\x00"} {
		if err := os.WriteFile(filepath.Join(home, name), []byte(text), 0o600); err != nil {
			t.Fatal(err)
		}
	}
	if out, err := search(t, "", ".", "zebra"); err != nil || !strings.HasPrefix(out, "skipped broken.md") || !strings.Contains(out, "1. notes.md:1-1\n") {
		t.Errorf("got %v and\n%s", err, out)
	}
}

func TestMistakes(t *testing.T) {
	for want, args := range map[string][]string{
		"usage":           {"sample"},
		"missing":         {"missing", "orders"},
		"has no Markdown": {t.TempDir(), "orders"},
		"uses_orm":        {"sample", "orders"},
	} {
		if _, err := search(t, "uses_arm", args...); err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("%q gives %v, want %q", args, err, want)
		}
	}
}
