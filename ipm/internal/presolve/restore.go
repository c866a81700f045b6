package presolve

import (
	"math"
	"slices"

	"github.com/dikin-solver/dikin/barrier"
	"github.com/dikin-solver/dikin/conic"
)

// step records a reduction that multipliers must be recovered for. Below, d is the
// dual residual (Px + c + Aᵀz)_j of the column j = index, and a = factor is the
// coefficient of that column in row.
type step struct {
	action        action
	row, index    int
	factor, value float64
}

type action uint8

const (
	// The first three set x_j = value.
	fixFreely     action = iota // at its unconstrained minimum, where d = 0
	fixByEquality               // z[row] = −d/a
	fixByBound                  // the same, which is nonnegative but for rounding
	// raiseMultiplier moves z[row] of a forcing row in the direction value = ±1
	// until value·d/a is nonnegative.
	raiseMultiplier
	// joinRows undoes the merging of the opposite inequalities row and index: a
	// negative z[row] moves to index, times the negative factor.
	joinRows
)

// Restore writes to fullX, fullS and fullZ the vectors of the original problem that
// correspond to x, s and z of the reduced one. The claim is Optimal for a point,
// PrimalInfeasible for a ray z, or DualInfeasible for a ray (x, s). The vectors that
// are no part of a ray are not read, and their full forms are set to zero.
//
// The vectors need not be accurate. The objectives are preserved, s and z stay in
// their cones, and no residual grows in the maximum norm, but for a dropped huge
// bound that x violates and for a cone that was split or expanded, where the
// residuals of its pieces may add up. The slack of a row with b = +Inf is conic.Infinity.
//
// Restore allocates nothing, and is not safe for concurrent use.
func (r *Reduction) Restore(claim conic.Status, x, s, z, fullX, fullS, fullZ []float64) {
	for k := len(r.substitutions) - 1; k >= 0; k-- {
		x, s, z = r.substitutions[k].restore(claim, x, s, z)
	}
	e := r.expansion
	if e == nil {
		r.undo(claim, x, s, z, fullX, fullS, fullZ)
		return
	}
	r.undo(claim, x, s, z, e.x, e.s, e.z)
	e.contract(fullX, fullS, fullZ)
}

// undo restores the vectors of the problem before the reductions.
func (r *Reduction) undo(claim conic.Status, x, s, z, fullX, fullS, fullZ []float64) {
	clear(fullX)
	clear(fullS)
	clear(fullZ)
	isPoint := claim != conic.PrimalInfeasible && claim != conic.DualInfeasible
	if claim != conic.PrimalInfeasible {
		r.columns.scatter(fullX, x)
		r.rows.scatter(fullS, s)
		r.restorePrimal(isPoint, fullX, fullS)
	}
	if claim != conic.DualInfeasible {
		r.rows.scatter(fullZ, z)
		r.restoreDual(isPoint, fullX, fullZ)
	}
}

func (r *Reduction) restorePrimal(isPoint bool, x, s []float64) {
	for i, w := range r.weight {
		s[i] /= w
	}
	if isPoint {
		r.restoreConstants(x, s)
	}
	if len(r.slackRows) > 0 {
		for j, xj := range x {
			rows, values := r.original.A.Column(j)
			for k, i := range rows {
				if r.kind[i] == slack {
					s[i] -= values[k] * xj
				}
			}
		}
		for _, i := range r.slackRows {
			s[i] = max(0, s[i])
		}
	}
	r.repairPowers(s, false)
}

// restoreConstants writes the terms that a point has and a ray lacks.
func (r *Reduction) restoreConstants(x, s []float64) {
	for _, st := range r.steps {
		if st.action <= fixByBound {
			x[st.index] = st.value
		}
	}
	for _, b := range r.constants {
		for k, v := range b.s {
			s[b.row(k)] = v
		}
	}
	for _, i := range r.slackRows {
		if s[i] = r.original.B[i]; math.IsInf(s[i], 1) {
			s[i] = conic.Infinity
		}
	}
}

// restoreDual undoes the steps from the last to the first. When it reaches one, the
// rows dropped before it still have z = 0, so d is that of the problem at that time.
func (r *Reduction) restoreDual(isPoint bool, x, z []float64) {
	for i, w := range r.weight {
		z[i] *= w
	}
	r.repairPowers(z, true)
	clear(r.gradient)
	if isPoint && r.gradient != nil {
		copy(r.gradient, r.original.C)
		r.original.P.MulSymVec(r.gradient, 1, x)
	}
	for _, st := range slices.Backward(r.steps) {
		switch st.action {
		case fixByEquality:
			z[st.row] = -r.dualResidual(st.index, z) / st.factor
		case fixByBound:
			z[st.row] = max(0, -r.dualResidual(st.index, z)/st.factor)
		case raiseMultiplier:
			z[st.row] += st.value * max(0, -st.value*r.dualResidual(st.index, z)/st.factor)
		case joinRows:
			if z[st.row] < 0 {
				z[st.row], z[st.index] = 0, st.factor*z[st.row]
			}
		}
	}
}

func (r *Reduction) dualResidual(j int, z []float64) float64 {
	d := r.gradient[j]
	rows, values := r.original.A.Column(j)
	for k, i := range rows {
		d += values[k] * z[i]
	}
	return d
}

// repairPowers puts the slacks, or the multipliers, of the split cones into their cones.
func (r *Reduction) repairPowers(v []float64, multipliers bool) {
	for _, b := range r.powers {
		_, isDual := b.cone.(barrier.DualGenPower)
		repairPower(v[b.first:b.first+b.cone.Dim()], powerWeights(b.cone), isDual != multipliers)
	}
}
