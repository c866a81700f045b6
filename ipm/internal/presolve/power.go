package presolve

import (
	"github.com/dikin-solver/dikin/barrier"
	"github.com/dikin-solver/dikin/blas"
)

// maxPowerDim is the largest dimension at which a generalised power cone stays whole.
// Beyond it, its dense block in the Newton system costs more than the small cones.
const maxPowerDim = 16

// powerWeights returns the exponents of a generalised power cone or its dual, and nil
// for any other cone.
func powerWeights(cone barrier.Cone) []float64 {
	switch cone := cone.(type) {
	case barrier.GenPower:
		return cone.Alpha
	case barrier.DualGenPower:
		return cone.Alpha
	}
	return nil
}

// splitPowerCones writes each large cone Π u_i^α_i ≥ ‖w‖ as a balanced tree of
// three-dimensional power cones under one second-order cone. The dual cone splits
// in the same way into dual power cones.
func (r *reducer) splitPowerCones() {
	whole := r.blocks
	r.blocks = make([]block, 0, len(whole))
	for _, b := range whole {
		weights, dim := powerWeights(b.cone), b.cone.Dim()
		if weights == nil || dim <= maxPowerDim {
			r.blocks = append(r.blocks, b)
			continue
		}
		r.powers = append(r.powers, b)
		mean, _ := r.geometricMean(b, 0, len(weights))
		rows := []int{mean}
		for k := len(weights); k < dim; k++ {
			rows = append(rows, b.row(k))
		}
		r.blocks = append(r.blocks, block{cone: barrier.SecondOrder(len(rows)), rows: rows})
	}
}

// geometricMean adds the cones that bound a slack by the weighted geometric mean of
// u[from:to], and returns the row of that slack and the sum of the weights. Link k
// is a new variable that is the slack of the new rows m + 2k and m + 2k + 1.
func (r *reducer) geometricMean(b block, from, to int) (row int, weight float64) {
	if to-from == 1 {
		return b.row(from), powerWeights(b.cone)[from]
	}
	light, lightWeight := r.geometricMean(b, from, (from+to)/2)
	heavy, heavyWeight := r.geometricMean(b, (from+to)/2, to)
	if lightWeight > heavyWeight { // the smaller share cannot round to 1
		light, heavy, lightWeight, heavyWeight = heavy, light, heavyWeight, lightWeight
	}
	weight = lightWeight + heavyWeight
	var cone barrier.Cone = barrier.Power{Alpha: lightWeight / weight}
	if _, dual := b.cone.(barrier.DualGenPower); dual {
		cone = barrier.DualPower{Alpha: lightWeight / weight}
	}
	link := len(r.kind) + 2*r.links
	r.links++
	r.blocks = append(r.blocks, block{cone: cone, rows: []int{light, heavy, link}})
	return link + 1, weight
}

// repairPower puts v = (u, w) into the generalised power cone or its dual. At an
// approximate iterate the two copies of a link differ by its residual, which can
// leave v outside. Raising all of u by the sum of those differences along one branch
// of the tree is always enough; the doubling here stops within twice the least that is.
func repairPower(v, weights []float64, dual bool) {
	size := blas.Norm2(v)
	for raise, total := rounding*size, 0.0; total < 2*size && raise > 0; raise = total {
		if insidePower(v, weights, dual) {
			return
		}
		for i := range weights {
			v[i] += raise
		}
		total += raise
	}
}

func insidePower(v, weights []float64, dual bool) bool {
	if dual {
		return barrier.DualGenPower{Alpha: weights, NormDim: len(v) - len(weights)}.Contains(v)
	}
	return barrier.GenPower{Alpha: weights, NormDim: len(v) - len(weights)}.Contains(v)
}
