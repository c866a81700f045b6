package checkpoint

import (
	"errors"
	"io/fs"
	"math"
	"os"
	"path/filepath"
	"reflect"
	"slices"
	"strings"
	"testing"
)

func written(t *testing.T, s *State) (path string, content []byte) {
	t.Helper()
	path = filepath.Join(t.TempDir(), "state")
	if err := WriteFile(path, s); err != nil {
		t.Fatal(err)
	}
	content, err := os.ReadFile(path)
	if err != nil {
		t.Fatal(err)
	}
	return path, content
}

func TestRoundTrip(t *testing.T) {
	long := slices.Repeat([]float64{math.Pi, -1e-300, 7}, chunk)
	want := &State{Program: [32]byte{1, 2}, Iterations: 9, LowerBound: math.Inf(-1), Penalty: 0.5, Point: []float64{1, 0}, Y: long, Z: long[1:]}
	path, _ := written(t, want)
	if got, err := ReadFile(path); err != nil || !reflect.DeepEqual(got, want) {
		t.Errorf("the state came back changed, with the error %v", err)
	}
}

func TestLayout(t *testing.T) {
	_, content := written(t, &State{Iterations: 3, LowerBound: 2, Point: []float64{-2}})
	zeros := func(count int) string { return strings.Repeat("\x00", count) }
	want := "DIKINCKP\x01" + zeros(3+32) + "\x03" + zeros(7) + zeros(7) + "\x40" + zeros(8) + "\x01" + zeros(7) + zeros(7) + "\xc0" + zeros(5*8)
	if got := string(content[:len(content)-32]); got != want {
		t.Errorf("the file starts %q, want %q", got, want)
	}
}

func TestEveryDamageIsRefused(t *testing.T) {
	path, content := written(t, &State{Iterations: 3, LowerBound: 2, Point: []float64{1, 0}})
	refused := func(file []byte, want string) {
		t.Helper()
		if err := os.WriteFile(path, file, 0o600); err != nil {
			t.Fatal(err)
		}
		if _, err := ReadFile(path); err == nil || !strings.Contains(err.Error(), want) || !strings.HasPrefix(err.Error(), path) {
			t.Fatalf("the error is %v, want one with %q", err, want)
		}
	}
	for k := range content {
		refused(content[:k], "damaged")
		refused(slices.Concat(content[:k], []byte{content[k] ^ 0x40}, content[k+1:]), "damaged")
	}
	refused(append(content, '\n'), "damaged")
	refused(slices.Concat(content[:8], []byte{2}, content[9:]), "of version 2")
	if _, err := ReadFile(path + "-missing"); !errors.Is(err, fs.ErrNotExist) {
		t.Errorf("a missing file gives %v", err)
	}
	if _, err := ReadFile(filepath.Dir(path)); err == nil {
		t.Error("a folder was read")
	}
}
