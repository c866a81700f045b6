package presolve

import "math"

// applyForcingRows finds the linear rows that hold only with every one of their
// variables at a bound, and fixes those variables.
func (r *reducer) applyForcingRows() {
	for i := range r.kind {
		if !r.kind[i].linear() || r.rowCount[i] < 2 {
			continue
		}
		if r.isForcing(i, 1) {
			r.force(i, 1)
		} else if r.kind[i] == equality && r.isForcing(i, -1) {
			r.force(i, -1)
		}
	}
}

// lowestAt returns the bound of column j at which a·x_j is least.
func (r *reducer) lowestAt(j int, a float64) side {
	if a > 0 {
		return r.bounds[j].lower
	}
	return r.bounds[j].upper
}

// isForcing reports whether the least value of sign·a·x within the bounds is sign·b.
func (r *reducer) isForcing(i int, sign float64) bool {
	room, size := sign*r.b.value[i], r.b.size(i)
	for j, a := range r.liveEntries(i) {
		bound := r.lowestAt(j, sign*a)
		if !bound.exists() || !r.canFix(j, r.value(bound)) {
			return false
		}
		room -= sign * a * r.value(bound)
		size += math.Abs(a) * r.size(bound)
	}
	return meets(room, size)
}

// force fixes the columns of the forcing row i. Its multiplier is recovered first:
// each column raises it until the multiplier of its own bound can be nonnegative.
func (r *reducer) force(i int, sign float64) {
	var raises []step
	for j, a := range r.liveEntries(i) {
		bound := r.lowestAt(j, sign*a)
		r.fix(j, r.value(bound), bound)
		raises = append(raises, step{action: raiseMultiplier, row: i, index: j, factor: a, value: sign})
	}
	r.steps = append(r.steps, raises...)
	r.drop(i)
	r.settle()
}
