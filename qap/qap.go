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
	// Fixed confines the permutations to those with p(i) = Fixed[i] for each of its
	// keys. The bounds are then those of that subproblem, and the relaxation is
	// smaller. It may be nil.
	Fixed map[int]int
}

// Settings control a solve. The zero value gives the defaults.
type Settings struct {
	// Method is one of dnn.MethodNames; empty means "auto". That takes the faster
	// path that fits in memory, and hands a stalled splitting run to the Schur path.
	Method string
	// Tolerance bounds the relative residuals and gap of the relaxation. With 0 it
	// is dikin.DefaultTolerance for an interior-point method and 1e-7 otherwise,
	// and "auto" also stops once the integer bound meets the best permutation or
	// can no longer improve.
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
	// Log receives the progress; nil means silence.
	Log io.Writer
	// Observer, if not nil, is called on the goroutine of the solve after each certificate.
	Observer func(Progress)
	// Start, if not nil, is the result for an instance of the same size, such as
	// the parent in a branch and bound. The search starts from its permutation. The
	// splitting method starts from its iterate, if what was fixed then still is.
	// It is only read, so that any number of solves may share it.
	Start *Result
	// Checkpoint, if not empty, names a file that is saved about once a minute and
	// at the end. If it exists the solve resumes from it. It is refused if it is
	// damaged or belongs to another instance.
	Checkpoint string
}

// Result holds the bounds, which are valid under every status.
type Result struct {
	// Status tells how the solve of the relaxation ended. conic.Optimal means
	// that it went as far as was asked, not that Permutation is optimal.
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
	// Iterations counts those of both paths, and those before a checkpoint.
	Iterations int
	// Elapsed is the time of the whole solve.
	Elapsed time.Duration
	// Method names the method that ran last, which is never "auto".
	Method string
	// Weights is the relaxation's n × n estimate of the permutation matrix, on
	// which to branch. It is nil if the solve ended with no iterate.
	Weights *mat.Dense
	// CheckpointErr tells why the checkpoint could not be saved at the end.
	CheckpointErr error

	// relaxed is what a later solve starts from. It holds two matrices of order n².
	relaxed *relaxed
}
