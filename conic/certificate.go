package conic

import (
	"fmt"
	"math"
	"slices"
)

// rounding is the relative error that is put down to floating-point arithmetic.
const rounding = 1e-13

// margin returns −aᵀv − total less what rounding could have made of it, or an error if
// nothing is left. A term with v = 0 counts as 0 even where a is infinite.
func margin(name string, a, v []float64, total tally) (float64, error) {
	// Below this, products with v could underflow and hide a residual.
	const least = 1e-150
	for i, vi := range v {
		if vi != 0 {
			total.add(a[i] * vi)
		}
	}
	if result := -total.sum - rounding*total.magnitude; result > least {
		return result, nil
	}
	return 0, fmt.Errorf("%s is %.3g from terms of total size %.3g, so it is not clearly negative", name, total.sum, total.magnitude)
}

// dualMargin returns the margin of bᵀz plus the support functions of the domains.
func (c *Checker) dualMargin(z []float64) (float64, error) {
	name := "bᵀz"
	if c.domains != nil {
		name = "bᵀz with the support functions"
	}
	return margin(name, c.problem.B, z, c.supports(z))
}

// measureDualRay weighs z as a proof of primal infeasibility. Aᵀz must be small
// beside −bᵀz, which shows that any feasible x is huge, and beside its own terms,
// which shows that a small relative change in A leaves none.
func (c *Checker) measureDualRay(z []float64, tolerance float64) (evidence, error) {
	gain, err := c.dualMargin(z)
	if err != nil {
		return evidence{}, err
	}
	terms := 0.0
	for i := range c.rows {
		terms = larger(terms, math.Abs(z[c.rows[i].index])*c.rows[i].entries.largest)
	}
	reach := defect{what: "Aᵀz relative to −bᵀz in column"}
	cancellation := defect{what: "Aᵀz relative to its terms in column"}
	for j := range c.columns {
		column := &c.columns[j]
		product, _ := c.columnProduct(j, z)
		reach.note(j, ratio(product, gain*column.a.floor()))
		cancellation.note(j, ratio(product, terms))
		column.scale = min(gain*column.a.floor(), terms)
	}
	if reach.size <= tolerance && cancellation.size > tolerance && c.emptyRowsConflict(z) {
		cancellation.size = 0
	}
	return evidence{worst: reach.or(cancellation), z: z, objectiveScale: gain}, nil
}

// emptyRowsConflict reports whether the large entries of z in the empty rows are
// an exact certificate, as they are for ‖x‖ ≤ −1. The rest of z is then noise, in
// which nothing need cancel.
func (c *Checker) emptyRowsConflict(z []float64) bool {
	const noise = 1e-6
	part, threshold := slices.Clone(z), noise*largest(z)
	for i := range c.rows {
		if !c.rows[i].entries.empty() {
			part[c.rows[i].index] = 0
		}
	}
	for i, v := range part {
		if math.Abs(v) <= threshold {
			part[i] = 0
		}
	}
	if _, err := c.dualMargin(part); err != nil {
		return false
	}
	test := membership{engine: c.engine}
	for k := range c.constraints() {
		if !test.inDual(k.cone, k.of(part), nil, 0) {
			return false
		}
	}
	return true
}

// measurePrimalRay weighs x and s as a proof of dual infeasibility, by the
// mirror image of measureDualRay.
func (c *Checker) measurePrimalRay(x, s []float64, tolerance float64) (evidence, error) {
	gain, err := margin("cᵀx", c.problem.C, x, tally{})
	if err != nil {
		return evidence{}, err
	}
	terms := 0.0
	for j, xj := range x {
		terms = larger(terms, math.Abs(xj)*c.columns[j].a.largest)
	}
	// A small objective has small multipliers, so less is asked of Ax + s.
	rowUnit := gain / c.unit
	c.multiplyA(x)
	for i := range c.rows {
		c.rows[i].scale = rowUnit * c.rows[i].entries.floor()
	}
	reach := defect{what: "Ax + s relative to −cᵀx in row"}
	cancellation := defect{what: "Ax + s relative to its terms in row"}
	for k := range c.scaledTogether() {
		residual, _, _ := k.residual(s, nil, nil)
		reach.note(residual.at, ratio(residual.size, k.scale(nil, rowUnit)))
		cancellation.note(residual.at, ratio(residual.size, terms))
	}
	if reach.size <= tolerance && cancellation.size > tolerance && c.emptyColumnsDescend(x, tolerance) {
		cancellation.size = 0
	}
	for i := range c.rows {
		c.rows[i].scale = min(c.rows[i].scale, terms)
	}
	worst := reach.or(cancellation).or(c.curvature(x, gain))
	return evidence{worst: worst, s: s, isRay: true, rowUnit: min(rowUnit, terms)}, nil
}

// curvature weighs Px against −cᵀx, and against P and x. The ray often lies in
// variables that P does not touch, so the terms of Px are no measure for it.
func (c *Checker) curvature(x []float64, gain float64) defect {
	c.multiplyP(x)
	worst, length := defect{what: "the relative size of Px in column"}, largest(x)
	for j := range c.columns {
		column := &c.columns[j]
		worst.note(j, ratio(column.value, min(gain*column.a.union(column.p).floor(), length*column.p.largest)))
	}
	return worst
}

// emptyColumnsDescend reports whether the variables that are in no constraint
// form a ray by themselves.
func (c *Checker) emptyColumnsDescend(x []float64, tolerance float64) bool {
	part := slices.Clone(x)
	for j := range part {
		if !c.columns[j].a.empty() {
			part[j] = 0
		}
	}
	gain, err := margin("cᵀx", c.problem.C, part, tally{})
	return err == nil && c.curvature(part, gain).size <= tolerance
}
