// Package augmented finds the analytic centre of an augmented barrier
//
//	Φ(x) = ½xᵀQx + F(x),
//
// where Q is positive semidefinite and F is the barrier of a cone, with the
// parameter ν. It follows Nesterov and Vial, "Augmented self-concordant barriers
// and nonlinear optimization problems with finite complexity" (2000), whose
// equations the comments cite.
//
// [Centre] and [ConstrainedCentre] solve that problem as it stands. [Method]
// reduces a conic program to it, and the other functions do so for feasibility,
// matrix scaling and the subproblem of a cutting-plane scheme.
//
// Matrices may be of any gonum or james-bowman/sparse type, and are never
// modified. A symmetric one may be given in full or by either triangle. Bad input,
// a limit, a lack of memory and a context that ends are all errors, which come
// with no point.
package augmented

import (
	"errors"
	"fmt"

	"github.com/dikin-solver/dikin/blas"
)

// ErrNoCentre reports that Φ is unbounded below: Q vanishes on a ray of the cone,
// or the constraints leave no interior point. A centre 10⁷ times further out than
// the size of the data suggests may count as none.
var ErrNoCentre = errors.New("the augmented barrier has no analytic centre")

// Settings control the search for a centre. The zero value gives the defaults.
type Settings struct {
	// DampedNewton minimises Φ directly, as in (3.4), in place of following the
	// path ∇Φ(x) = t·∇Φ(x₀) from t = 1 to 0, as in (3.7).
	DampedNewton bool
	// Theory takes the paper's starting points and short steps.
	Theory bool
	// Tolerance bounds the Newton decrement of the result, which is about its
	// relative distance from the centre; 0 means 1e-10. If rounding errors keep the
	// decrement above that, its square root is accepted.
	Tolerance float64
	// MaxIterations limits the steps; 0 means 1000, or 10⁶ under Theory.
	MaxIterations int
	// Threads limits the threads at work; 0 means GOMAXPROCS.
	Threads int
	// MaxMemory is the number of bytes above which a factorisation is refused; 0
	// means what the machine or its control group has.
	MaxMemory int64
}

// Report tells how a search went.
type Report struct {
	// Iterations counts the steps to a point within the tolerance. The result has
	// one more Newton step, which the last test of the decrement provides.
	Iterations int
	// Decrement is the last Newton decrement of the barrier that was minimised,
	// which for a problem with constraints is the dual one.
	Decrement float64
}

// complete validates s and fills in its defaults.
func (s *Settings) complete() error {
	if !(s.Tolerance >= 0 && s.Tolerance < 1) {
		return fmt.Errorf("the tolerance is %g, and is not in [0, 1)", s.Tolerance)
	}
	if min(int64(s.MaxIterations), int64(s.Threads), s.MaxMemory) < 0 {
		return errors.New("a limit on iterations, threads or memory is negative")
	}
	if s.Tolerance == 0 {
		s.Tolerance = 1e-10
	}
	if s.MaxIterations == 0 {
		s.MaxIterations = iterationLimit(s.Theory)
	}
	return nil
}

func iterationLimit(theory bool) int {
	if theory {
		return 1e6
	}
	return 1000
}

func (s *Settings) engine() blas.Engine { return blas.Engine{Threads: s.Threads} }
