package domain

import (
	"errors"
	"fmt"
	"maps"
	"math"

	"github.com/dikin-solver/dikin/barrier"
	"github.com/dikin-solver/dikin/conic"
)

// Monomial is the function Coefficient·Π xⱼ^Exponents[j], with a positive coefficient.
type Monomial struct {
	Coefficient float64
	Exponents   map[int]float64
}

// Posynomial is a sum of one or more monomials.
type Posynomial []Monomial

// Geometric is the geometric program of minimising Objective over x > 0, subject
// to Inequalities ≤ 1 and Equalities = 1.
type Geometric struct {
	Variables    int
	Objective    Posynomial
	Inequalities []Posynomial
	Equalities   []Monomial
}

// Problem returns the convex form in log x. Its objective is the logarithm of the
// program's, so it is unbounded if the program's infimum is 0.
func (g Geometric) Problem() (*conic.Problem, error) {
	if err := g.validate(); err != nil {
		return nil, err
	}
	// The last variable bounds the logarithm of the objective.
	bound := g.Variables
	p := Program{Variables: bound + 1, Objective: Sum{Affine: Affine{Coefficients: map[int]float64{bound: 1}}}}
	for _, m := range g.Equalities {
		p.Equalities = append(p.Equalities, m.logarithm())
	}
	for _, q := range g.Inequalities {
		p.Inequalities = append(p.Inequalities, q.atMostOne())
	}
	ratio := make(Posynomial, len(g.Objective))
	for k, m := range g.Objective {
		ratio[k] = Monomial{m.Coefficient, map[int]float64{bound: -1}}
		maps.Copy(ratio[k].Exponents, m.Exponents)
	}
	p.Inequalities = append(p.Inequalities, ratio.atMostOne())
	return p.Problem()
}

// Point returns the x and the objective that a solution of Problem stands for. It
// fails if the solution is one of another problem, or a certificate.
func (g Geometric) Point(s *conic.Solution) (x []float64, objective float64, err error) {
	if err := checkPoint(s); err != nil {
		return nil, 0, err
	}
	if g.Variables < 0 || len(s.X) <= g.Variables {
		return nil, 0, errOtherProblem
	}
	x = make([]float64, g.Variables)
	for j := range x {
		x[j] = math.Exp(s.X[j])
	}
	return x, math.Exp(s.Objective), nil
}

var errOtherProblem = errors.New("the solution is one of another problem")

// checkPoint returns an error unless s holds a point, optimal or not.
func checkPoint(s *conic.Solution) error {
	if s == nil {
		return errors.New("the solution is nil")
	}
	switch s.Status {
	case conic.PrimalInfeasible, conic.DualInfeasible, conic.AlmostPrimalInfeasible, conic.AlmostDualInfeasible:
		return fmt.Errorf("there is no point, as the status is %v", s.Status)
	}
	return nil
}

func (m Monomial) logarithm() Affine {
	return Affine{Coefficients: m.Exponents, Constant: math.Log(m.Coefficient)}
}

// atMostOne returns a convex function of log x that is at most 0 where q is at most 1.
func (q Posynomial) atMostOne() Sum {
	if len(q) == 1 {
		return Sum{Affine: q[0].logarithm()}
	}
	sum := Sum{Affine: Affine{Constant: -1}}
	for _, m := range q {
		sum.Terms = append(sum.Terms, Term{1, barrier.ExpEpigraph{}, m.logarithm()})
	}
	return sum
}

func (g Geometric) validate() error {
	if g.Variables < 0 {
		return fmt.Errorf("the program has %d variables", g.Variables)
	}
	if err := g.Objective.validate(g.Variables); err != nil {
		return fmt.Errorf("the objective: %w", err)
	}
	for k, q := range g.Inequalities {
		if err := q.validate(g.Variables); err != nil {
			return fmt.Errorf("inequality %d: %w", k, err)
		}
	}
	for k, m := range g.Equalities {
		if err := (Posynomial{m}).validate(g.Variables); err != nil {
			return fmt.Errorf("equality %d: %w", k, err)
		}
	}
	return nil
}

func (q Posynomial) validate(variables int) error {
	if len(q) == 0 {
		return errors.New("there is no monomial")
	}
	for k, m := range q {
		if !(m.Coefficient > 0 && finite(m.Coefficient)) {
			return fmt.Errorf("monomial %d has the coefficient %g; it must be positive and finite", k, m.Coefficient)
		}
		if err := m.logarithm().validate(variables); err != nil {
			return fmt.Errorf("the exponents of monomial %d: %w", k, err)
		}
	}
	return nil
}
