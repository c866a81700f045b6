// Package dnn solves doubly nonnegative programs,
//
//	minimise ⟨C, Y⟩ + c₀   subject to   linear equalities,  Y ⪰ 0,  Y ≥ 0,
//
// and certifies a lower bound on their value, rounding error included, at every
// exit. It has two paths: an interior-point method on the Schur complement, and an
// accelerated splitting method that needs one eigendecomposition an iteration.
//
// Packages qap, dnn/stableset and dnn/stqp are clients.
package dnn

import (
	"context"
	"io"
	"time"

	"gonum.org/v1/gonum/mat"

	"github.com/dikin-solver/dikin/conic"
)

// Program is a doubly nonnegative program in a symmetric matrix Y.
type Program struct {
	// C is square, and only its symmetric part counts.
	C        mat.Matrix
	Constant float64
	// Equalities may be dependent. The splitting method is fastest if no two of
	// them share an entry.
	Equalities []Equality
	// Zeros lists entries of Y that are zero, each in either order.
	Zeros [][2]int
	// Null, if not nil, confines Y to the face Null·Y = 0. Its rows may be
	// dependent. Stating a face that the equalities imply gives the program an
	// interior, which both paths need for full accuracy.
	Null mat.Matrix
	// MaxTrace, if not 0, is a promise that no feasible Y has a larger trace. The
	// certificate needs one. An equality with no negative coefficient and a
	// positive one on all the diagonal serves as well.
	MaxTrace float64
	// Origin, if not nil, is the problem that the program relaxes.
	Origin Origin
	// Formulation, if not nil, replaces the general one on the Schur path.
	Formulation Formulation
}

// Equality is Σ Coefficient·Y[I][J] = Value, over its terms. Y[J][I] is not
// counted with Y[I][J], and terms for the same entry add up.
type Equality struct {
	Terms []Term
	Value float64
}

// Term is a multiple of one entry of Y.
type Term struct {
	I, J        int
	Coefficient float64
}

// Origin is a minimisation problem that a program relaxes. It supplies the upper
// bound, and lets a solve stop as soon as more accuracy would gain nothing.
type Origin interface {
	// Round returns a good point of the problem, or nil. It is called first with a
	// nil y, then with ever fewer of the iterates, and last with the result. It
	// should return soon once ctx is done, and must not keep y.
	Round(ctx context.Context, y mat.Symmetric) []float64
	// Cost returns the objective at a point, or +Inf if the vector is not one.
	Cost(point []float64) float64
	// Ceil raises a finite lower bound to the next cost that a point might have.
	Ceil(lower float64) float64
}

// Formulation states a program in the standard form, for a client that knows a
// smaller or sparser way than the general one.
type Formulation interface {
	// Size estimates the order of the Schur complement and the bytes of a solve.
	// It must be cheap.
	Size() (order, bytes float64)
	// Problem builds the problem. It is called only if it is to be solved.
	Problem() *conic.Problem
	// Recover takes any vectors X and Z of that problem. It returns the Y that they
	// stand for, the multipliers of the program's equalities, and the multipliers W
	// of its zeros and sign constraints. They are not trusted: wrong ones only make
	// the certified bound weak.
	Recover(x, z []float64) (y *mat.SymDense, multipliers []float64, w *mat.SymDense)
}

// Settings control a solve. The zero value gives the defaults.
type Settings struct {
	// Method is one of MethodNames; empty means "auto". That takes the faster path
	// that fits in memory, and hands a stalled splitting run to the Schur path.
	Method string
	// Tolerance bounds the relative residuals and gap. With 0 it is
	// dikin.DefaultTolerance for an interior-point method and 1e-7 otherwise, and
	// "auto" also stops once the Origin's bounds meet or can no longer improve.
	Tolerance float64
	// MaxIterations limits the iterations of this call, of both paths together; 0
	// leaves the limit to each path.
	MaxIterations int
	// TimeLimit limits the elapsed time; 0 means no limit.
	TimeLimit time.Duration
	// Threads limits the threads at work; 0 means GOMAXPROCS.
	Threads int
	// MaxMemory is the number of bytes above which a program is refused; 0 means
	// what the machine or its control group has.
	MaxMemory int64
	// Log receives the progress; nil means silence.
	Log io.Writer
	// Observer, if not nil, is called on the goroutine of the solve after each certificate.
	Observer func(Progress)
	// Start, if not nil, is where the splitting method starts, such as the iterate
	// of a similar program.
	Start *Iterate
	// Checkpoint, if not empty, names a file that is saved about once a minute and
	// at the end. If it exists the solve resumes from it, and not from Start. It is
	// refused if it is damaged or belongs to another program.
	Checkpoint string
}

// Iterate is an approximate solution of a program and its dual.
type Iterate struct {
	// Y is positive semidefinite and on the face. It meets the other constraints
	// only as far as the solve has converged.
	Y *mat.SymDense
	// Slack is C less the multiples of the equalities, zeros and sign constraints.
	// At the optimum it is positive semidefinite on the face, and orthogonal to Y.
	Slack *mat.SymDense
	// Penalty is that of the splitting method, or 0 if it is unknown.
	Penalty float64
}

// Result holds bounds that are valid under every status.
type Result struct {
	// Status is conic.Optimal if the program is solved as far as was asked.
	// conic.DualInfeasible means that it is unbounded.
	Status conic.Status
	// LowerBound is at most the exact objective of every feasible Y. It is −Inf if
	// nothing could be certified, as is usual with no bound on the trace.
	LowerBound float64
	// Objective is that of Y, or NaN if there is none.
	Objective float64
	// Iterate is the last one. It is empty if the solve ended before the first.
	Iterate
	// Point is the best that the Origin has found, and UpperBound is its cost.
	// Without one they are nil and +Inf.
	Point      []float64
	UpperBound float64
	// Iterations counts those of both paths, and those before a checkpoint.
	Iterations int
	// Elapsed is the time of this call.
	Elapsed time.Duration
	// Method names the method that ran last, which is never "auto".
	Method string
	// CheckpointErr tells why the checkpoint could not be saved at the end.
	CheckpointErr error
}
