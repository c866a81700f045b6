package main

import (
	"os"
	"path/filepath"
	"strings"
	"testing"
)

func TestAssemblyIsCurrent(t *testing.T) {
	for name, want := range files() {
		text, err := os.ReadFile(filepath.Join("..", name))
		if err != nil {
			t.Fatal(err)
		}
		// A checkout on Windows may have changed the line endings.
		if strings.ReplaceAll(string(text), "\r\n", "\n") != want {
			t.Errorf("%s is stale: run go generate ./blas/...", name)
		}
	}
}
