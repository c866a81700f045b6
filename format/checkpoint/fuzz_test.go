package checkpoint

import (
	"bytes"
	"os"
	"path/filepath"
	"testing"
)

// FuzzDecode asks that no file makes the reader panic or hold more than its size.
func FuzzDecode(f *testing.F) {
	path := filepath.Join(f.TempDir(), "seed")
	if err := WriteFile(path, &State{Iterations: 3, Point: []float64{1, 2}, Z: []float64{3}}); err != nil {
		f.Fatal(err)
	}
	seed, _ := os.ReadFile(path)
	f.Add(seed)
	f.Fuzz(func(t *testing.T, data []byte) {
		s, err := decode(bytes.NewReader(data), int64(len(data)))
		if err != nil {
			return
		}
		numbers := 0
		for _, vector := range s.vectors() {
			numbers += len(*vector)
		}
		if 8*numbers > len(data) || s.Iterations < 0 {
			t.Errorf("%d bytes give %d numbers and %d iterations", len(data), numbers, s.Iterations)
		}
	})
}
