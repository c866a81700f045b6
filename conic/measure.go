package conic

import "math"

// Measure returns the objectives, residuals and gap of a point, with no test of
// the cones. It takes time linear in the data, beside one factorisation for each
// matrix domain, and allocates nothing in steady state. Vectors of the wrong
// length give NaN throughout.
//
// With r = Ax + s − b, the primal residual is the largest
//
//	|rᵢ| / (floorᵢ + |bᵢ| + Σⱼ |Aᵢⱼxⱼ|),
//
// where floorᵢ is 1 clamped into the range of the magnitudes in row i. The rows
// of a cone other than zero or nonnegative share their largest denominator; those
// of a domain do not. With q = Px + c + Aᵀz, the dual residual is the largest
//
//	|qⱼ| / (unit·floorⱼ + |cⱼ| + Σᵢ |Pᵢⱼxᵢ| + Σᵢ |Aᵢⱼzᵢ|),
//
// where unit is the largest magnitude in c and P if that lies between 0 and 1,
// and otherwise 1; it is +Inf if z is not 0 in a row that is no constraint. With
// the objectives p and d, the gap is
//
//	max(|p − d|, |zᵀr|, |xᵀq|) / (unit + min(|p|, |d|)),
//
// where the minimum is also over p and d without the constant. For each domain d
// has the term −sup { −zᵀs : s ∈ D }, and the gap is +Inf if that is unbounded.
func (c *Checker) Measure(x, s, z []float64) Accuracy {
	if len(x) != len(c.columns) || len(s) != len(c.problem.B) || len(z) != len(s) {
		return unmeasured()
	}
	accuracy, _ := c.measurePoint(x, s, z)
	return accuracy
}

func unmeasured() Accuracy {
	nan := math.NaN()
	return Accuracy{nan, nan, nan, nan, nan}
}

// measurePoint leaves the denominators in the scales of the rows and columns.
func (c *Checker) measurePoint(x, s, z []float64) (Accuracy, evidence) {
	p := c.problem
	primal, zr, bz := c.primalResidual(x, s, z)
	quadratic := c.multiplyP(x)
	dual, xq, cx := c.dualResidual(x, z)

	objective, dualObjective := quadratic/2+cx, -quadratic/2-bz-c.supports(z).sum
	gapScale := c.unit + min(math.Abs(objective), math.Abs(objective+p.Constant),
		math.Abs(dualObjective), math.Abs(dualObjective+p.Constant))
	gap := defect{"the gap", nowhere,
		ratio(max(math.Abs(objective-dualObjective), math.Abs(zr), math.Abs(xq)), gapScale)}

	// Adding 0 turns a negative zero into a positive one.
	accuracy := Accuracy{
		Objective:      p.Sense*(objective+p.Constant) + 0,
		DualObjective:  p.Sense*(dualObjective+p.Constant) + 0,
		PrimalResidual: primal.size, DualResidual: dual.size, Gap: gap.size,
	}
	return accuracy, evidence{
		worst: primal.or(dual).or(gap),
		s:     s, b: p.B, rowUnit: 1,
		z: z, dualUnit: c.unit, objectiveScale: gapScale,
	}
}

// primalResidual also returns zᵀ(Ax + s − b) and bᵀz.
func (c *Checker) primalResidual(x, s, z []float64) (worst defect, zr, bz float64) {
	b := c.problem.B
	c.multiplyA(x)
	for i := range c.rows {
		r := &c.rows[i]
		r.scale += r.entries.floor() + math.Abs(b[r.index])
	}
	worst = defect{what: "the primal residual of row"}
	for k := range c.scaledTogether() {
		if k.to == k.from+1 && len(k.rows) == 1 && !k.rows[0].entries.empty() { // the same, for most rows
			i, row := k.from, &k.rows[0]
			r := s[i] + row.value - b[i]
			zr, bz = zr+z[i]*r, bz+z[i]*b[i]
			worst.note(i, ratio(r, row.scale))
			continue
		}
		residual, weighted, bound := k.residual(s, b, z)
		zr, bz = zr+weighted, bz+bound
		worst.note(residual.at, ratio(residual.size, k.scale(b, 1)))
	}
	return worst, zr, bz
}

// residual follows multiplyA, and returns the largest entry of r = Ax + s − b in
// the rows of k, with zᵀr and zᵀb. If b is nil it stands for zeros, and z is not
// read.
func (k constraint) residual(s, b, z []float64) (worst defect, zr, bz float64) {
	listed := k.rows
	for i := k.from; i < k.to; i++ {
		r := s[i]
		if len(listed) > 0 && listed[0].index == i {
			r += listed[0].value
			listed = listed[1:]
		}
		if b != nil {
			r -= b[i]
			zr, bz = zr+z[i]*r, bz+z[i]*b[i]
		}
		worst.note(i, math.Abs(r))
	}
	return worst, zr, bz
}

// dualResidual follows multiplyP, and also returns xᵀ(Px + c + Aᵀz) and cᵀx.
func (c *Checker) dualResidual(x, z []float64) (worst defect, xq, cx float64) {
	worst = defect{what: "the dual residual of column"}
	for j, cost := range c.problem.C {
		column := &c.columns[j]
		product, magnitude := c.columnProduct(j, z)
		q := column.value + cost + product
		column.scale += c.unit*column.a.union(column.p).floor() + math.Abs(cost) + magnitude
		worst.note(j, ratio(q, column.scale))
		xq += x[j] * q
		cx += x[j] * cost
	}
	if c.strayMultiplier(z) >= 0 {
		worst.note(nowhere, math.Inf(1))
	}
	return worst, xq, cx
}

// strayMultiplier returns a row that is no constraint but has z ≠ 0, or −1.
func (c *Checker) strayMultiplier(z []float64) int {
	for _, i := range c.vacuous {
		if z[i] != 0 {
			return i
		}
	}
	return -1
}

// multiplyA sets the values of the rows to Ax and their scales to |A||x|.
func (c *Checker) multiplyA(x []float64) {
	for i := range c.rows {
		c.rows[i].value, c.rows[i].scale = 0, 0
	}
	for j, xj := range x {
		index, values := c.a.Column(j)
		for k, i := range index {
			r, term := &c.rows[i], values[k]*xj
			r.value += term
			r.scale += math.Abs(term)
		}
	}
}

// multiplyP sets the values of the columns to Px and their scales to |P||x|,
// and returns xᵀPx.
func (c *Checker) multiplyP(x []float64) float64 {
	for j, xj := range x {
		// Only later columns of the upper triangle reach row j.
		var sum, magnitude float64
		index, values := c.problem.P.Column(j)
		for k, i := range index {
			term := values[k] * x[i]
			sum, magnitude = sum+term, magnitude+math.Abs(term)
			if i != j {
				c.columns[i].value += values[k] * xj
				c.columns[i].scale += math.Abs(values[k] * xj)
			}
		}
		c.columns[j].value, c.columns[j].scale = sum, magnitude
	}
	quadratic := 0.0
	for j, xj := range x {
		quadratic += xj * c.columns[j].value
	}
	return quadratic
}

// columnProduct returns entry j of Aᵀz and of |A|ᵀ|z|.
func (c *Checker) columnProduct(j int, z []float64) (sum, magnitude float64) {
	index, values := c.problem.A.Column(j)
	for k, i := range index {
		term := values[k] * z[i]
		sum, magnitude = sum+term, magnitude+math.Abs(term)
	}
	return sum, magnitude
}
