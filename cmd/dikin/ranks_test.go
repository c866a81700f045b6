package main

import (
	"encoding/json"
	"io"
	"os"
	"path/filepath"
	"strings"
	"testing"
)

func TestInfoGivesTheMemoryOfARank(t *testing.T) {
	path := filepath.Join(t.TempDir(), "twenty.dat")
	if err := os.WriteFile(path, []byte("20\n"+strings.Repeat("1 ", 800)), 0o644); err != nil {
		t.Fatal(err)
	}
	for ranks, fits := range map[string]bool{"2": false, "8": true} {
		var out strings.Builder
		code := run(t.Context(), []string{"info", path, "--ranks", ranks, "--max-memory", "4GB", "--json"}, nil, &out, io.Discard)
		var got struct {
			Order         int `json:"schur_order"`
			Ranks, Memory int64
			Each          int64 `json:"memory_per_rank"`
			Fits          bool
		}
		if err := json.Unmarshal([]byte(out.String()), &got); err != nil || code != 0 || got.Order != 59184 ||
			got.Fits != fits || got.Each*got.Ranks < got.Memory || got.Each > got.Memory {
			t.Errorf("%s ranks: the code is %d, and the output %s", ranks, code, out.String())
		}
	}
}
