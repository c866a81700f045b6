package format_test

import (
	"bytes"
	"fmt"
	"os"
	"path/filepath"
	"testing"

	"github.com/dikin-solver/dikin/barrier"
	"github.com/dikin-solver/dikin/conic"
	"github.com/dikin-solver/dikin/format"
	"github.com/dikin-solver/dikin/sparse"
)

// banded returns a file in the format of the extension, with n variables and
// three entries for each.
func banded(t testing.TB, extension string, n int) []byte {
	t.Helper()
	var a sparse.Builder
	p := &conic.Problem{Cones: []barrier.Cone{barrier.Nonnegative(n)}}
	for j := range n {
		p.C, p.B = append(p.C, float64(j%7)), append(p.B, 1)
		for k := range 3 {
			a.Add((j+k)%n, j, float64(1+(j*(k+1))%9973)/1000)
		}
	}
	p.A = a.Matrix(n, n).CSC()
	path := filepath.Join(t.TempDir(), "banded"+extension)
	if err := format.WriteFile(path, p); err != nil {
		t.Fatal(err)
	}
	data, err := os.ReadFile(path)
	if err != nil {
		t.Fatal(err)
	}
	return data
}

var sparseExtensions = []string{".dat-s", ".mps", ".cbf", ".json"}

func TestNoAllocationForEachLine(t *testing.T) {
	for _, extension := range sparseExtensions {
		data := banded(t, extension, 10_000)
		count := testing.AllocsPerRun(1, func() {
			if _, err := format.Read(bytes.NewReader(data), extension, format.Options{}); err != nil {
				t.Error(err)
			}
		})
		if count > 500 {
			t.Errorf("%s: %v allocations for 30,000 entries", extension, count)
		}
	}
}

func BenchmarkRead(b *testing.B) {
	for _, extension := range sparseExtensions {
		for _, n := range []int{1e5, 1e6} {
			b.Run(fmt.Sprintf("%s/%d", extension[1:], n), func(b *testing.B) {
				data := banded(b, extension, n)
				b.SetBytes(int64(len(data)))
				b.ReportAllocs()
				for b.Loop() {
					if _, err := format.Read(bytes.NewReader(data), extension, format.Options{}); err != nil {
						b.Fatal(err)
					}
				}
			})
		}
	}
}
