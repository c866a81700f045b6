package newton

import (
	"context"
	"errors"
	"math"

	"github.com/dikin-solver/dikin/ipm/internal/model"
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
var DefaultRegularisation = Regularisation{Variables: 1e-12, Equalities: 1e-8, Cones: 1e-14}

func (s *System) regularise(r Regularisation) {
	if r.Relative > 0 {
		for node := range s.Order() {
			s.values[s.diagonal(node)] *= 1 + r.Relative
		}
		for k := range s.ldl.Tail().Rows {
			s.ldl.Tail().Row(k)[k] *= 1 + r.Relative
		}
		if s.spread != nil {
			s.spread.Inflate(1 + r.Relative)
		}
	}
	for _, columns := range s.columnRuns {
		s.shift(columns, r.Variables)
	}
	for _, rows := range s.rowRuns {
		if rows.equalities {
			s.shift(rows, -r.Equalities)
		} else {
			s.shift(rows, -r.Cones)
		}
	}
	for k := range s.matrices {
		b := s.matrices[k].block
		for _, node := range s.nodeOfRow[b.From:b.To] {
			if node >= 0 {
				s.values[s.diagonal(node)] -= r.Cones
			}
		}
	}
}

// shift adds to the diagonal entries of a run.
func (s *System) shift(r run, by float64) {
	values := s.values
	for _, end := range s.upper.Start[r.node+1:][:r.to-r.from] {
		values[end-1] += by
	}
}

// FactorBalanced factors the system with s.Regularisation and calls solve, which
// must find a direction, refine it with r and return its error. It then adjusts
// the regularisation for the next call, and if the direction was poor, factors
// and solves again at once.
func (s *System) FactorBalanced(ctx context.Context, r *Refiner, solve func() float64) error {
	const (
		poor    = 30
		blunt   = 3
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
		case !(length <= blunt) && s.Sharpens && s.sharpener == nil && s.canSharpen():
			s.sharpener, s.Regularisation.Relative = new(sharpener), max(sharpShift, s.Regularisation.Relative)
		case !finite || length > poor && max(r.dual.total, r.primal.total) > breakdown:
			s.Regularisation.Relative = max(leastRelative, 10*s.Regularisation.Relative)
		case !s.rebalance(r) || length < poor:
			return nil
		}
	}
}

// errorSources splits the weighted error that one line of the system has before
// refinement.
type errorSources struct {
	// bias is the error that the line's own regularisation makes, and total
	// includes the rounding noise.
	bias, total float64
}

func (e errorSources) noise() float64 { return math.Sqrt(max(0, (e.total-e.bias)*(e.total+e.bias))) }

// bias returns the lengths of the errors that the last factorisation's
// regularisation leaves in the first two lines, for the unknowns d − shift·p.
func (s *System) bias(d *model.Point, shift float64, p *model.Point) (dual, primal float64) {
	squares := func(d, p []float64) (sum float64) {
		for i, x := range d {
			x -= shift * p[i]
			sum += x * x
		}
		return sum
	}
	for _, r := range s.rowRuns {
		if r.equalities {
			primal += squares(d.Z[r.from:r.to], p.Z[r.from:r.to])
		}
	}
	return s.Regularisation.Variables * math.Sqrt(squares(d.X, p.X)), s.Regularisation.Equalities * math.Sqrt(primal)
}

// rebalance moves the regularisations to where they do least harm, and reports
// whether that is far away. A regularisation δ biases its own line of the system in
// proportion to δ. And a pivot that is no more than δ adds terms of size 1/δ to the
// rest, whose rounding noise ends in the other line.
func (s *System) rebalance(r *Refiner) bool {
	variables := balance(&s.Regularisation.Variables, r.dual.bias, r.primal.noise())
	equalities := balance(&s.Regularisation.Equalities, r.primal.bias, r.dual.noise())
	return variables || equalities
}

func balance(delta *float64, bias, noise float64) (far bool) {
	const negligible, least, most = 0.01, 1e-18, 1e-6
	if bias == 0 || !(max(bias, noise) > negligible) {
		return false
	}
	before := *delta
	*delta = min(max(before*min(max(math.Sqrt(noise/bias), 0.03), 30), least), most)
	return *delta > 3*before || *delta < before/3
}
