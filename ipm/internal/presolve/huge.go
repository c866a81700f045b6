package presolve

import (
	"math"

	"github.com/dikin-solver/dikin/conic"
)

// hugeRatio is how far a right-hand side must exceed both its row and the other
// right-hand sides to be taken for a stand-in for infinity.
const hugeRatio = 1e10

// dropInfinite drops the rows of a nonnegative cone that are no constraint.
func (r *reducer) dropInfinite(first, count int) {
	for i := first; i < first+count; i++ {
		if r.b.value[i] >= conic.Infinity {
			r.drop(i)
		}
	}
}

// dropHuge drops the inequalities with huge right-hand sides. The bulk of the
// others is their geometric mean, zeros aside.
func (r *reducer) dropHuge() {
	var candidates []int
	for i, b := range r.b.value {
		if r.kind[i] == inequality && r.rowCount[i] > 0 && b > 0 && b >= hugeRatio*r.rowNorm(i) {
			candidates = append(candidates, i)
		}
	}
	if candidates == nil {
		return
	}
	exponents, count, rest := 0, 0, candidates
	for i, b := range r.b.value {
		if len(rest) > 0 && rest[0] == i {
			rest = rest[1:]
		} else if b != 0 && r.kind[i] != slack {
			exponents += math.Ilogb(b)
			count++
		}
	}
	bulk := math.Exp2(float64(exponents) / float64(max(count, 1)))
	for _, i := range candidates {
		if r.b.value[i] >= hugeRatio*bulk {
			r.drop(i)
			r.DroppedHuge++
		}
	}
}

func (r *reducer) rowNorm(i int) float64 {
	norm := 0.0
	for _, a := range r.liveEntries(i) {
		norm = max(norm, math.Abs(a))
	}
	return norm
}
