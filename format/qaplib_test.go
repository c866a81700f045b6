package format_test

import (
	"strings"
	"testing"

	"gonum.org/v1/gonum/mat"

	"github.com/dikin-solver/dikin/format"
)

func TestQAPLIB(t *testing.T) {
	wantA, wantB := mat.NewDense(2, 2, []float64{1, 2, 3, 4}), mat.NewDense(2, 2, []float64{5, 6, -7, 8.5})
	for _, content := range []string{
		"2\n\n1 2\n3 4\n\n5 6\n-7 8.5\n", "2 99\n1 2 3\n4 5 6\n-7 8.5", "2 1 2 3 4 5 6 -7 8.5", "Two sites\r2\r1\t2\t3\t4\r5 6 -7 85D-1",
		"2 sites\n2\n1 2 3 4 5 6 -7 8.5",
	} {
		a, b, err := format.ReadQAPLIB(strings.NewReader(content), "test", format.Options{})
		if err != nil || !mat.Equal(a, wantA) || !mat.Equal(b, wantB) {
			t.Errorf("%q gives %v, %v, %v", content, a, b, err)
		}
	}
}

func TestQAPLIBRefusals(t *testing.T) {
	for _, r := range []refusal{
		{"", 0, "empty"},
		{"0", 1, "the size n"},
		{"2\n1 2 3 4\n5 6 7", 3, "need 8 numbers, but the file has 7"},
		{"2\n1 2 3 4\n5 6 7 8 9", 3, "need 8 numbers, but the file has 9"},
		{"2 99\n1 2 3 4\n5 6 7", 3, "has 7 after n and the optimum"},
		{"2\n1 2 3 4,5", 2, "comma"},
		{"30000\n1", 1, "memory"},
	} {
		_, _, err := format.ReadQAPLIB(strings.NewReader(r.content), "test", format.Options{MaxMemory: 1e9})
		r.check(t, "test", err)
	}
}
