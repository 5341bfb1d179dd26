package avapchunk_test

import (
	"bytes"
	"crypto/sha256"
	"encoding/hex"
	"os"
	"testing"

	"github.com/google/go-cmp/cmp"

	"github.com/triglot/triglot/avapchunk"
	"github.com/triglot/triglot/internal/testkit"
)

func checkGolden(t *testing.T, name string, got []byte) {
	t.Helper()
	path := "testdata/golden/" + name
	if diff := cmp.Diff(string(testkit.ReadFile(t, path)), string(got)); diff != "" {
		t.Errorf("%s (-want +got):\n%s", name, diff)
	}
}

func goldenConfigs(tb testing.TB) avapchunk.Option {
	tb.Helper()
	return avapchunk.WithConfigs(avapchunk.DefaultConfig(), mustParseConfig(tb, testkit.ReadFile(tb, "testdata/golden/config.jsonc")))
}

func TestGoldenRecords(t *testing.T) {
	segments, errs := collect(mustNew(t, goldenConfigs(t), avapchunk.WithDuplicatesKept()).ChunkFS(t.Context(), os.DirFS("testdata/golden/project")))
	var written bytes.Buffer
	if err := avapchunk.WriteJSONLines(&written, segments...); err != nil || errs != nil {
		t.Fatal(err, errs)
	}
	checkGolden(t, "chunks.jsonl", written.Bytes())

	forms := testkit.SavedForms(written.Bytes())
	forms["as written"] = written.Bytes()
	for form, data := range forms {
		read, errs := collect(avapchunk.ReadJSONLines("chunks.jsonl", bytes.NewReader(data)))
		if diff := cmp.Diff(segments, read); diff != "" || errs != nil {
			t.Errorf("%s: %v (-written +read):\n%s", form, errs, diff)
		}
	}
}

func TestGoldenMappings(t *testing.T) {
	for _, engine := range []avapchunk.Engine{avapchunk.Elasticsearch, avapchunk.OpenSearch} {
		mapping, err := mustNew(t, goldenConfigs(t)).Mapping(engine, 384)
		if err != nil {
			t.Fatal(err)
		}
		checkGolden(t, string(engine)+".json", append(mapping, '\n'))
	}
}

func TestIDFollowsTheDocumentedRecipe(t *testing.T) {
	const zeros = "\x00\x00\x00\x00\x00\x00\x00"
	const fields = zeros + "\x08d/a.avap" + zeros + "\x04code" + zeros + "\x0aassignment" + zeros + "\x06ñ = 1"
	segments := mustChunk(t, `d\a.avap`, "ñ = 1\nf()\nñ = 1")
	for i, occurrence := range map[int]string{0: zeros + "\x00", 2: zeros + "\x01"} {
		sum := sha256.Sum256([]byte(fields + occurrence))
		if want := hex.EncodeToString(sum[:16]); segments[i].ID != want {
			t.Errorf("chunk %d has the id %s, want %s", i, segments[i].ID, want)
		}
	}
}

func TestIDSurvivesEditsElsewhere(t *testing.T) {
	before, after := mustChunk(t, "a.avap", "x = 1\naddResult(x)"), mustChunk(t, "a.avap", "import m\n\nx = 2\n// why\naddResult(x)")
	if before[0].ID == after[1].ID || before[1].ID != after[2].ID {
		t.Errorf("only the edited chunk should get a new id:\n%v\n%v", before, after)
	}
}
