// Package conic states a conic optimisation problem and its solution, and
// checks one against the other with code that no method shares.
package conic

import (
	"gonum.org/v1/gonum/mat"

	"github.com/dikin-solver/dikin/barrier"
	"github.com/dikin-solver/dikin/sparse"
)

// Infinity is the least right-hand side that counts as infinite. A row of a
// nonnegative cone with b ≥ Infinity is no constraint, and its z is 0.
const Infinity = 1e20

// Problem is
//
//	minimise ½xᵀPx + cᵀx + Constant  subject to  Ax + s = b,  s ∈ K₁ × … × Kₖ.
//
// The matrices may be of any james-bowman/sparse or gonum type.
type Problem struct {
	Name string
	// P is nil, or a symmetric matrix given in full or by either triangle. It
	// must be positive semidefinite, or negative semidefinite under Maximise.
	P mat.Matrix
	// C has one entry for each variable.
	C        []float64
	Constant float64
	// A may be nil if there are no rows.
	A mat.Matrix
	B []float64
	// Cones take the rows in order.
	Cones []barrier.Cone
	// Maximise asks for the maximum of the objective as written.
	Maximise bool
}

// Canonical is a validated problem written as a minimisation. It may share
// storage with the [Problem] that it came from, so it must not be modified.
type Canonical struct {
	// P is the upper triangle, and is never nil.
	P        *sparse.Matrix
	C        []float64
	Constant float64
	A        *sparse.Matrix
	B        []float64
	Cones    []barrier.Cone
	// Sense is −1 if the objective was negated, and otherwise 1.
	Sense float64
}
