package domain

import (
	"math"

	"github.com/dikin-solver/dikin/barrier"
	"github.com/dikin-solver/dikin/blas"
	"github.com/dikin-solver/dikin/ipm/internal/model"
)

// set is one summand of D.
type set struct {
	barrier.Full
	rows *model.Block
}

// directSum is D without its equalities, whose rows it leaves alone.
type directSum struct {
	sets []set
	// suspect is the set that last ended a search of the neighbourhood.
	suspect int
	scaled  []float64
}

func newDirectSum(m *model.Model) *directSum {
	sum := &directSum{scaled: make([]float64, len(m.B))}
	for k := range m.Blocks {
		if b := &m.Blocks[k]; b.Shape != model.Equality && b.Dim() > 0 {
			sum.sets = append(sum.sets, set{barrier.Complete(b.Cone), b})
		}
	}
	return sum
}

// proximityOf returns a set's share of the Ω of (33), which is the gap in the
// Fenchel–Young inequality at s and z/η, and the largest share of a part of it
// that stands alone. Both are +Inf outside.
func (d *directSum) proximityOf(c set, p *iterate) (sum, largest float64) {
	s, z, inverse := c.rows.Of(p.S), c.rows.Of(d.scaled), 1/p.eta()
	for i, x := range c.rows.Of(p.Z) {
		z[i] = inverse * x
	}
	if c.rows.Shape == model.Diagonal {
		for i, x := range s {
			if !(x > 0 && z[i] > 0) {
				return math.Inf(1), math.Inf(1)
			}
			gap := x*z[i] - 1 - math.Log(x*z[i])
			sum, largest = sum+gap, max(largest, gap)
		}
		return sum, largest
	}
	if sum = c.Value(s); sum < math.Inf(1) {
		sum += c.ConjugateValue(z) + blas.Dot(s, z)
	}
	if math.IsNaN(sum) {
		sum = math.Inf(1)
	}
	return sum, sum
}

// proximity returns Ω, or +Inf if p is outside or a share of Ω exceeds the limit.
func (d *directSum) proximity(p *iterate, limit float64) (omega float64) {
	for k := range d.sets {
		k = (k + d.suspect) % len(d.sets)
		sum, share := d.proximityOf(d.sets[k], p)
		if share > limit || math.IsInf(share, 0) {
			d.suspect = k
			return math.Inf(1)
		}
		omega += sum
	}
	return omega
}

// offset writes s − s̃, where s̃ is the point at which −η∇f is z.
func (d *directSum) offset(dst []float64, p *iterate) {
	copy(d.scaled, p.Z)
	blas.Scal(1/p.eta(), d.scaled)
	clear(dst)
	for _, c := range d.sets {
		c.ConjugateGradient(c.rows.Of(dst), c.rows.Of(d.scaled))
	}
	blas.Axpy(1, p.S, dst)
}

// thirdDerivative writes ∇³f(s)[u, v].
func (d *directSum) thirdDerivative(dst, s, u, v []float64) {
	clear(dst)
	for _, c := range d.sets {
		c.ThirdDerivative(c.rows.Of(dst), c.rows.Of(s), c.rows.Of(u), c.rows.Of(v))
	}
}
