package newton

import (
	"context"
	"errors"
	"math"

	"github.com/dikin-solver/dikin/ipm/internal/model"
	"github.com/dikin-solver/dikin/ipm/internal/tune"
)

// Regularisation is what Factor adds to the diagonal, with the sign of each
// pivot, so that the matrix can be factored in any order.
type Regularisation struct {
	Variables, Equalities, Cones float64
	// Relative is added as a share of each diagonal entry. A pivot below this share
	// of the terms summed into it is rounding error, as on a dependent row, and is
	// replaced.
	Relative float64
}

// leastRelative is the rounding error of a pivot, relative to its terms.
const leastRelative = 1e-15

// DefaultRegularisation suits an equilibrated model. Only the equalities need
// more than a trace, as only their pivots can be exactly zero with a full row.
var DefaultRegularisation = Regularisation{Variables: tune.Get("RX", 1e-12), Equalities: tune.Get("RE", 1e-8), Cones: tune.Get("RZ", 1e-14)}

func (s *System) regularise(r Regularisation) {
	if r.Relative > 0 {
		for node := range s.Order() {
			s.values[s.diagonal(node)] *= 1 + r.Relative
		}
		for k := range s.tail {
			s.ldl.Tail().Row(k)[k] *= 1 + r.Relative
		}
	}
	for _, node := range s.nodeOfColumn {
		if node >= 0 {
			s.values[s.diagonal(node)] += r.Variables
		}
	}
	for k := range s.model.Blocks {
		b, shift := &s.model.Blocks[k], r.Cones
		if b.Shape == model.Equality {
			shift = r.Equalities
		}
		for _, node := range s.nodeOfRow[b.From:b.To] {
			if node >= 0 {
				s.values[s.diagonal(node)] -= shift
			}
		}
	}
}

// FactorBalanced factors the system with s.Regularisation and calls solve, which
// must find a direction, refine it with r and return its error. It then adjusts
// the regularisation for the next call, and if the direction was poor, factors
// and solves again at once.
func (s *System) FactorBalanced(ctx context.Context, r *Refiner, solve func() float64) error {
	const (
		poor    = 30
		retries = 4
		// An error of this size before refinement means that pivots made of rounding
		// error have fed on each other.
		breakdown = 1e6
	)
	for try := 0; ; try++ {
		err := s.Factor(ctx, s.Regularisation)
		if ctx.Err() != nil {
			return ctx.Err()
		}
		length := math.NaN()
		if err == nil {
			length = solve()
		}
		finite := length < math.Inf(1)
		switch {
		case try == retries && finite:
			return nil
		case try == retries:
			return errors.Join(errors.New("the Newton system has no finite solution"), err)
		case !finite || length > poor && max(r.dualError, r.primalError) > breakdown:
			s.Regularisation.Relative = max(leastRelative, 10*s.Regularisation.Relative)
		case !s.rebalance(r) || length < poor:
			return nil
		}
	}
}

// rebalance moves the regularisation δ of the equalities to where it does least
// harm, and reports whether that is far away. It leaves an error in proportion to
// δ in the primal line of the system; and an equality that is eliminated before its
// variables adds a term of size 1/δ, whose rounding error ends in the dual line.
func (s *System) rebalance(r *Refiner) bool {
	const negligible, least, most = 0.01, 1e-16, 1e-6
	if !s.hasEqualities || !(max(r.dualError, r.primalError) > negligible) {
		return false
	}
	before := s.Regularisation.Equalities
	factor := min(max(math.Sqrt(r.dualError/r.primalError), 0.01), 100)
	s.Regularisation.Equalities = min(max(before*factor, least), most)
	change := s.Regularisation.Equalities / before
	return change > 3 || change < 0.3
}
