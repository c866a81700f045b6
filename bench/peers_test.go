package main

import (
	"io"
	"os"
	"path/filepath"
	"strings"
	"testing"

	"github.com/dikin-solver/dikin/bench/internal/suite"
	"github.com/dikin-solver/dikin/format"
)

func TestBadUsageBesidePeers(t *testing.T) {
	for args, want := range map[string]string{
		"": "-problems", "-problems absent": "absent", "-peers mosek": "not one of csdp", "-problems . -limit 0": "positive",
	} {
		if err := run(t.Context(), strings.Fields("peers "+args), io.Discard, io.Discard); err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("%s: %v", args, err)
		}
	}
}

func TestProgramsGetADecompressedFile(t *testing.T) {
	var in input
	folder := t.TempDir()
	p, err := in.problem("../examples/pentagon.dat-s")
	if err != nil {
		t.Fatal(err)
	}
	var texts []string
	for _, name := range []string{"p.dat-s", "p.DAT-S.gz"} {
		c := suite.Case{File: filepath.Join(folder, name)}
		if err := format.WriteFile(c.File, p); err != nil {
			t.Fatal(err)
		}
		path, err := in.plainFile(c.File, folder)
		text, _ := os.ReadFile(path)
		if texts = append(texts, string(text)); err != nil || len(text) == 0 || !isSDPA(c) {
			t.Errorf("%s gave %d bytes and the error %v", name, len(text), err)
		}
	}
	if texts[0] != texts[1] {
		t.Errorf("the texts differ: %q", texts)
	}
}
