package main

import (
	"bytes"
	"fmt"
	"os"
	"strings"
	"testing"
	"testing/fstest"

	"github.com/google/go-cmp/cmp"

	"github.com/triglot/triglot/avapchunk"
)

func TestSample(t *testing.T) {
	var stdout, stderr bytes.Buffer
	if err := run(t.Context(), nil, &stdout, &stderr); err != nil {
		t.Fatal(err)
	}
	want := `api/orders.avap (avap): 4 chunks
api/refunds.avap (avap): 1 chunks
docs/guide.md (markdown): 3 chunks
scripts/report.lua (lua): 4 chunks
files: 4, failed: 0, of other types: 0, chunks: 12, duplicates dropped: 0
`
	if diff := cmp.Diff(want, stderr.String()); diff != "" {
		t.Errorf("standard error (-want +got):\n%s", diff)
	}
	records := 0
	for _, err := range avapchunk.ReadJSONLines("stdout", &stdout) {
		if records++; err != nil {
			t.Error(err)
		}
	}
	if records != 12 {
		t.Errorf("got %d records, want 12", records)
	}
}

func TestFolder(t *testing.T) {
	dir := t.TempDir()
	same := &fstest.MapFile{Data: []byte("x = 1")}
	if err := os.CopyFS(dir, fstest.MapFS{"a.avap": {Data: []byte("\x00\x01\x02")}, "b.LUA": same, "c.py": same, "d.png": same}); err != nil {
		t.Fatal(err)
	}
	var stdout, stderr bytes.Buffer
	if err := run(t.Context(), []string{dir}, &stdout, &stderr); err != nil {
		t.Fatal(err)
	}
	if !strings.Contains(stdout.String(), `"content":"x = 1"`) || !strings.HasPrefix(stderr.String(), "failed a.avap:1: binary file") ||
		!strings.HasSuffix(stderr.String(), "files: 2, failed: 1, of other types: 1, chunks: 1, duplicates dropped: 1\n") {
		t.Errorf("got\n%s\n%s", &stdout, &stderr)
	}
}

func TestLua(t *testing.T) {
	const src = `local json = require "json"
-- end
function M.walk(list,
                visit)
  --[[ function hidden()
  end ]]
  table.sort(list, function(a, b)
    return a < b
  end)
  local step = function()
    io.write("end")
  end
  local function año() return 1 end
  repeat
    if done then break end
  until pcall(step)
end
for i = 1, 3 do
  if i > 1 then
    print(i)
  end
end
return M`
	lua, err := avapchunk.ParseConfig("lua.jsonc", luaConfig)
	if err != nil {
		t.Fatal(err)
	}
	segments, err := avapchunk.Chunk("walk.lua", []byte(src), avapchunk.WithConfigs(lua))
	if err != nil {
		t.Fatal(err)
	}
	var got []string
	for _, s := range segments {
		firstLine, _, _ := strings.Cut(s.Content, "\n")
		got = append(got, fmt.Sprintf("%d-%d %s %v%v %s", s.StartLine, s.EndLine, s.BlockType, s.Tags, s.Warnings, firstLine))
	}
	want := []string{
		`1-1 require [][] local json = require "json"`,
		"3-17 function [uses_io uses_error_handling][] function M.walk(list,",
		"3-4 function_signature [][] function M.walk(list, visit)",
		"18-22 loop [][] -- contexto: function M.walk(list, visit)",
		"23-23 return [][] -- contexto: function M.walk(list, visit)",
	}
	if diff := cmp.Diff(want, got); diff != "" {
		t.Errorf("(-want +got):\n%s", diff)
	}
}
