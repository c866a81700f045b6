// Package polyhedron projects on the nonnegative solutions of linear equalities.
package polyhedron

import (
	"math"
	"slices"
)

// maxSweeps limits the work of one projection when equalities overlap.
const maxSweeps = 100

// Equality is Σₖ Weight[k]·x[Index[k]] = Value, with no index twice and no weight zero.
type Equality struct {
	Index  []int32
	Weight []float64
	Value  float64
	// Unit is what the equality was divided by.
	Unit float64
}

// Set is the x ≥ 0 that satisfy the equalities and vanish at the zeros.
type Set struct {
	// Equalities must not mention the zeros.
	Equalities []Equality
	Zeros      []int32
	overlap    bool
}

// New returns a set of vectors of the given length.
func New(length int, equalities []Equality, zeros []int32) *Set {
	s, seen := &Set{Equalities: equalities, Zeros: zeros}, make([]bool, length)
	for _, e := range equalities {
		for _, i := range e.Index {
			s.overlap = s.overlap || seen[i]
			seen[i] = true
		}
	}
	return s
}

// AddRows adds alpha·Aᵀy to v.
func (s *Set) AddRows(v []float64, alpha float64, y []float64) {
	for k, e := range s.Equalities {
		e.add(v, alpha*y[k])
	}
}

// Project writes to x the point of the set that is nearest to v. That is the
// positive part of v + Aᵀy, which it leaves in v. On entry y is a guess.
//
// It meets one equality at a time, which is exact in one sweep if no two share an
// entry. Otherwise it sweeps until none was further off than tolerance, or gives
// up; it returns that distance.
func (s *Set) Project(x, v, y []float64, tolerance float64) (distance float64) {
	if s.overlap {
		s.AddRows(v, 1, y)
	}
	for range maxSweeps {
		distance = 0
		for k, e := range s.Equalities {
			guess := 0.0
			if !s.overlap {
				guess, y[k] = y[k], 0
			}
			step, before, after := e.solve(v, guess)
			e.add(v, step)
			y[k] += step
			if distance = max(distance, after); s.overlap {
				distance = max(distance, before)
			}
		}
		if !s.overlap || distance <= tolerance {
			break
		}
	}
	for i, value := range v {
		x[i] = positive(value)
	}
	for _, i := range s.Zeros {
		x[i] = 0
	}
	return distance
}

// positive is max(v, 0) with no branch, which would be hard to predict.
func positive(v float64) float64 {
	bits := math.Float64bits(v)
	return math.Float64frombits(bits &^ uint64(int64(bits)>>63))
}

// Solvable reports whether some x ≥ 0 satisfies e.
func (e Equality) Solvable() bool {
	return e.Value == 0 || slices.ContainsFunc(e.Weight, func(a float64) bool { return (a > 0) == (e.Value > 0) })
}

func (e Equality) add(v []float64, t float64) {
	for k, i := range e.Index {
		v[i] += t * e.Weight[k]
	}
}

// excess returns aᵀ(v + t·a)₊ − Value, and its slope in t.
func (e Equality) excess(v []float64, t float64) (excess, slope float64) {
	weights := e.Weight[:len(e.Index)]
	for k, i := range e.Index {
		a := weights[k]
		moved := v[i] + t*a
		active := math.Float64frombits(math.Float64bits(a) &^ uint64(int64(math.Float64bits(moved))>>63))
		excess += active * moved
		slope += active * a
	}
	return excess - e.Value, slope
}

// solve finds the root of the excess, which is increasing and piecewise linear,
// by Newton's method within a bracket. It returns the size of the excess at the
// guess and at the end, which is not small if there is no root.
func (e Equality) solve(v []float64, t float64) (root, before, after float64) {
	low, high, lastSlope := math.Inf(-1), math.Inf(1), -1.0
	for step := range 100 {
		excess, slope := e.excess(v, t)
		if after = math.Abs(excess); step == 0 {
			before = after
		}
		// A Newton step that stays on its piece is exact.
		if excess == 0 || slope == lastSlope && after <= 1e-9*before+1e-13*math.Abs(e.Value) {
			break
		}
		if excess > 0 {
			high = t
		} else {
			low = t
		}
		next := t - excess/slope
		if slope == 0 {
			next = e.nextPiece(v, t, -excess)
		}
		if next == t || math.IsNaN(next) {
			break
		}
		if next <= low || next >= high {
			next = (low + high) / 2
		}
		t, lastSlope = next, slope
	}
	return t, before, after
}

// nextPiece takes a t at which no entry is positive, and returns the nearest one
// at which a single entry would supply what is needed, or t if none can.
func (e Equality) nextPiece(v []float64, t, needed float64) float64 {
	next := t
	for k, i := range e.Index {
		if a := e.Weight[k]; (a > 0) == (needed > 0) {
			if root := (needed/a - v[i]) / a; next == t || math.Abs(root-t) < math.Abs(next-t) {
				next = root
			}
		}
	}
	return next
}
