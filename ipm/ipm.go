// Package ipm holds what all interior-point methods share with their callers:
// the settings of a solve, and the interface by which a method is chosen. Each
// method is a subpackage.
package ipm

import (
	"context"
	"io"
	"time"

	"github.com/dikin-solver/dikin/conic"
)

// DefaultTolerance is the accuracy that a solve aims at unless told otherwise.
const DefaultTolerance = 1e-8

// Settings control a solve. The zero value gives the defaults.
type Settings struct {
	// Method is the algorithm that dikin.Solve runs; nil means hsd.Method.
	Method Method
	// Tolerance bounds the relative residuals and gap of a verdict, as
	// conic.Verify measures them; 0 means DefaultTolerance.
	Tolerance float64
	// MaxIterations limits the iterations; 0 leaves the limit to the method.
	MaxIterations int
	// TimeLimit limits the elapsed time; 0 means no limit.
	TimeLimit time.Duration
	// Threads limits the threads at work; 0 means GOMAXPROCS.
	Threads int
	// MaxMemory is the number of bytes above which a problem is refused; 0
	// means what the machine or its control group has.
	MaxMemory int64
	// Log receives the iteration log; nil means silence.
	Log io.Writer
	// Observer, if not nil, is called with each iterate, on the goroutine of the
	// solve. It can end the solve by cancelling the context.
	Observer func(Iterate)
	// Start, if not nil, has the X, S and Z to start from, such as an earlier
	// solution or iterate. It is a hint, which a method may ignore.
	Start *conic.Solution
}

// Iterate is what an observer sees.
type Iterate struct {
	// Iteration counts the steps so far.
	Iteration int
	// Accuracy holds the method's own estimates, which are those of the log.
	conic.Accuracy
	// Vectors returns the iterate for the caller's problem. It and its results
	// are valid until the observer returns.
	Vectors func() (x, s, z []float64)
}

// Method is an algorithm for conic problems.
type Method interface {
	// Name is the method's name on the command line.
	Name() string
	// Solve returns an error for bad input and for a problem that the method
	// or the memory cannot take. A limit, a cancelled context and numerical
	// trouble are statuses of the solution, which then holds the best iterate.
	Solve(ctx context.Context, p *conic.Problem, s Settings) (*conic.Solution, error)
}
