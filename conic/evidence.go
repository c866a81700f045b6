package conic

import (
	"fmt"
	"math"

	"github.com/dikin-solver/dikin/barrier"
)

// defect is the largest of some errors, and where it is.
type defect struct {
	what string
	at   int
	size float64
}

// nowhere is the place of a defect that belongs to no row or column.
const nowhere = -1

// note records an error if it is the largest so far. NaN is larger than all.
func (d *defect) note(at int, size float64) {
	if size > d.size || math.IsNaN(size) {
		d.at, d.size = at, size
	}
}

// or returns the larger defect.
func (d defect) or(other defect) defect {
	if other.size > d.size || math.IsNaN(other.size) {
		return other
	}
	return d
}

func (d defect) within(tolerance float64) error {
	if d.size <= tolerance {
		return nil
	}
	what := d.what
	if d.at != nowhere {
		what = fmt.Sprint(what, " ", d.at)
	}
	return fmt.Errorf("%s is %.3g, above the tolerance %.3g", what, d.size, tolerance)
}

// evidence is a measured point or ray whose cones are still to be tested. A
// vector may miss its cone by no more than would have passed as a residual, so
// the evidence goes with the scales that its measurement left in the checker.
type evidence struct {
	worst defect
	// s is nil if it plays no part. b and rowUnit are as for constraint.scale.
	s, b    []float64
	rowUnit float64
	isRay   bool // s is a direction, not a point
	// z is nil if it plays no part. dualUnit is its least natural size, and
	// objectiveScale the scale against which bᵀz counts.
	z                        []float64
	dualUnit, objectiveScale float64
}

// confirm returns an error unless the evidence holds at the tolerance.
func (c *Checker) confirm(e evidence, tolerance float64) error {
	if err := e.worst.within(tolerance); err != nil {
		return err
	}
	ceiling := e.dualUnit + largest(e.z)
	c.dualScales(ceiling)
	test := membership{engine: c.engine}
	for k := range c.constraints() {
		var s []float64
		if e.s != nil {
			s = k.of(e.s)
			if set, inside := e.place(&test, k, tolerance); !inside {
				return fmt.Errorf("s is outside %s in %s", set, k.describe())
			}
		}
		if e.z == nil {
			continue
		}
		scale := min(ceiling, e.objectiveScale/k.largest(c.problem.B))
		for i := range k.rows {
			scale = min(scale, k.rows[i].value)
		}
		if !test.inDual(k.cone, k.of(e.z), s, tolerance*scale) {
			return fmt.Errorf("z is outside its dual cone in %s", k.describe())
		}
	}
	return nil
}

// place tests the slack of k, and names the set in which it must lie.
func (e evidence) place(test *membership, k constraint, tolerance float64) (set string, inside bool) {
	domain, ok := k.cone.(barrier.Domain)
	switch {
	case !ok:
		return "its cone", test.inCone(k.cone, k.of(e.s), tolerance*k.scale(e.b, e.rowUnit))
	case e.isRay:
		return "the recession cone of its domain", test.recedes(domain, k.of(e.s), tolerance*k.leastScale(e.b, e.rowUnit))
	}
	return "its domain", test.inDomain(domain, k.of(e.s), tolerance*k.leastScale(e.b, e.rowUnit))
}

// dualScales sets the value of each row to the largest change in its z, up to
// ceiling, that moves no entry of Aᵀz by more than the scale of its column.
func (c *Checker) dualScales(ceiling float64) {
	for i := range c.rows {
		c.rows[i].value = ceiling
	}
	for j := range c.columns {
		index, values := c.a.Column(j)
		for k, i := range index {
			if limit := c.columns[j].scale / math.Abs(values[k]); limit < c.rows[i].value {
				c.rows[i].value = limit
			}
		}
	}
}

func (k constraint) describe() string {
	if k.to == k.from+1 {
		return fmt.Sprintf("row %d", k.from)
	}
	return fmt.Sprintf("rows %d to %d", k.from, k.to-1)
}
