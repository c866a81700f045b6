package qap

import (
	"math"
	"slices"

	"github.com/dikin-solver/dikin/blas"
)

// integerBound rounds a lower bound up to the next cost that a permutation might
// have, and returns NaN unless the data are integers.
func (d *data) integerBound(lower float64) float64 {
	if !d.isIntegral() {
		return math.NaN()
	}
	bound := math.Ceil(lower)
	if parity(bound) == 1 && d.costsAreEven() {
		bound++
	}
	if bound == 0 {
		return 0 // not −0
	}
	return bound
}

func (d *data) isIntegral() bool {
	return !slices.ContainsFunc([]blas.Matrix{d.a, d.b, d.linear}, func(m blas.Matrix) bool {
		return slices.ContainsFunc(m.Data, func(v float64) bool { return v != math.Trunc(v) })
	})
}

// costsAreEven reports whether every term that a cost can have is even: the
// A[i][i]·B[a][a] + Linear[i][a], and the A[i][j]·B[a][b] + A[j][i]·B[b][a].
func (d *data) costsAreEven() bool {
	for i := range d.n {
		for a := range d.n {
			if parity(d.a.At(i, i))*parity(d.b.At(a, a)) != parity(d.linear.At(i, a)) {
				return false
			}
		}
	}
	inB := parityPairs(d.b)
	for x := range parityPairs(d.a) {
		for y := range inB {
			if x[0]*y[0] != x[1]*y[1] {
				return false
			}
		}
	}
	return true
}

// parityPairs returns the parities that m[i][j] and m[j][i] take together, for i ≠ j.
func parityPairs(m blas.Matrix) map[[2]int]bool {
	pairs := map[[2]int]bool{}
	for i := range m.Rows {
		for j := range m.Cols {
			if i != j {
				pairs[[2]int{parity(m.At(i, j)), parity(m.At(j, i))}] = true
			}
		}
	}
	return pairs
}

func parity(integer float64) int { return int(math.Abs(math.Mod(integer, 2))) }
