// Package qap bounds the quadratic assignment problem from both sides: from
// below by its doubly nonnegative relaxation, with a certificate that accounts
// for rounding error, and from above by a permutation rounded from it.
package qap

import (
	"io"
	"time"

	"gonum.org/v1/gonum/mat"

	"github.com/dikin-solver/dikin/conic"
)

// Instance is the problem of minimising, over the permutations p of 0 … n−1,
//
//	Σᵢ Σⱼ A[i][j]·B[p(i)][p(j)] + Σᵢ Linear[i][p(i)].
//
// The matrices are n × n. They need not be symmetric or nonnegative, or have a
// zero diagonal.
type Instance struct {
	A, B mat.Matrix
	// Linear may be nil.
	Linear mat.Matrix
}

// Settings control a solve. The zero value gives the defaults.
type Settings struct {
	// Method is one of dikin.MethodNames, or "auto" or empty to leave the choice
	// to Solve.
	Method string
	// Tolerance bounds the residuals of the relaxation, and its gap relative to
	// the objective value of the instance, or to the distance of that from the
	// mean cost if it is less. With 0 it is 1e-7 under "auto", and
	// dikin.DefaultTolerance under a named method.
	Tolerance float64
	// MaxIterations limits the iterations; 0 leaves the limit to the method.
	MaxIterations int
	// TimeLimit limits the elapsed time; 0 means no limit.
	TimeLimit time.Duration
	// Threads limits the threads at work; 0 means GOMAXPROCS.
	Threads int
	// MaxMemory is the number of bytes above which an instance is refused; 0
	// means what the machine or its control group has.
	MaxMemory int64
	// Log receives the iteration log; nil means silence.
	Log io.Writer
}

// Result holds the bounds, which are valid under every status.
type Result struct {
	// Status tells how the solve of the relaxation ended. conic.Optimal means
	// that it met the tolerance, not that Permutation is optimal.
	Status conic.Status
	// LowerBound is at most the exact cost of every permutation.
	LowerBound float64
	// IntegerBound is LowerBound rounded up to an integer, and on to an even one
	// if every permutation's cost is provably even. It is NaN unless all the data
	// are integers.
	IntegerBound float64
	// UpperBound is the exact cost of Permutation, rounded to the nearest float64.
	UpperBound float64
	// Permutation is the best one found: it sends i to Permutation[i], from 0.
	Permutation []int
	// ProvedOptimal reports that no permutation costs less than Permutation.
	ProvedOptimal bool
	// Iterations counts those of the method.
	Iterations int
	// Elapsed is the time of the whole solve.
	Elapsed time.Duration
	// Method names the method that was chosen, which is never "auto".
	Method string
}
