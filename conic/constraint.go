package conic

import (
	"iter"
	"math"

	"github.com/dikin-solver/dikin/barrier"
)

// constraint is rows that share one scale: a single row of a zero or
// nonnegative cone, or the whole of any other cone. A domain is one constraint for
// its membership, but has no homogeneity that would relate the sizes of its rows,
// so each has its own scale.
type constraint struct {
	cone barrier.Cone
	span
	rows []row // those that the checker lists
}

// constraints yields them in order, without the vacuous rows.
func (c *Checker) constraints() iter.Seq[constraint] { return c.divide(isSeparable) }

// scaledTogether yields the constraints with each domain cut into single rows.
func (c *Checker) scaledTogether() iter.Seq[constraint] {
	return c.divide(func(cone barrier.Cone) bool { return isSeparable(cone) || isDomain(cone) })
}

func (c *Checker) divide(singly func(barrier.Cone) bool) iter.Seq[constraint] {
	return func(yield func(constraint) bool) {
		rows := c.rows
		for cone, at := range blocks(c.problem.Cones) {
			size := at.to - at.from
			if singly(cone) {
				size = 1
			}
			for from := at.from; from < at.to; from += size {
				count := 0
				for count < len(rows) && rows[count].index < from+size {
					count++
				}
				k := constraint{cone, span{from, from + size}, rows[:count]}
				rows = rows[count:]
				if !isVacuous(cone, c.problem.B[from]) && !yield(k) {
					return
				}
			}
		}
	}
}

// scale returns the largest scale of the rows that have entries, or |b|∞ of the
// rest if that is larger. If no row has entries it returns unit + |b|∞. An empty
// b stands for zeros.
func (k constraint) scale(b []float64, unit float64) float64 {
	scale := 0.0
	for i := range k.rows {
		if r := &k.rows[i]; !r.entries.empty() {
			scale, unit = larger(scale, r.scale), 0
		}
	}
	return larger(scale, unit+k.largest(b))
}

// leastScale returns the least scale of the rows of k, taken one at a time.
func (k constraint) leastScale(b []float64, unit float64) float64 {
	least, rows := math.Inf(1), k.rows
	for i := k.from; i < k.to; i++ {
		single := constraint{span: span{i, i + 1}}
		if len(rows) > 0 && rows[0].index == i {
			single.rows, rows = rows[:1], rows[1:]
		}
		least = min(least, single.scale(b, unit))
	}
	return least
}

// largest returns |v|∞ over the rows of k, or 0 for an empty v.
func (k constraint) largest(v []float64) float64 {
	if len(v) == 0 {
		return 0
	}
	return largest(k.of(v))
}
