package domain

import (
	"errors"
	"fmt"
	"math"

	"github.com/dikin-solver/dikin/barrier"
	"github.com/dikin-solver/dikin/conic"
	"github.com/dikin-solver/dikin/sparse"
)

// Affine is the function Σ Coefficients[j]·xⱼ + Constant.
type Affine struct {
	Coefficients map[int]float64
	Constant     float64
}

// Term is the function Weight·f(Argument), for a convex f of one variable.
type Term struct {
	// Weight must not be negative. A term of weight 0 is left out.
	Weight float64
	// Epigraph is the set of the (t, x) with t ≥ f(x), such as
	// [barrier.ExpEpigraph], [barrier.EntropyEpigraph] or [barrier.PowerEpigraph].
	Epigraph barrier.Domain
	Argument Affine
}

// Sum is the convex function Σ Terms + Affine, the left-hand side of (2).
type Sum struct {
	Terms  []Term
	Affine Affine
}

// Program is the problem of minimising Objective subject to Inequalities ≤ 0 and
// Equalities = 0, over x₀ to the number of Variables less one.
type Program struct {
	Variables    int
	Objective    Sum
	Inequalities []Sum
	Equalities   []Affine
}

// Problem returns the standard form (3), with one more variable for each term. The
// X of its solution begins with the program's variables, and its Z with the
// multipliers of the equalities and then of the inequalities.
func (p Program) Problem() (*conic.Problem, error) {
	if err := p.validate(); err != nil {
		return nil, err
	}
	linear := len(p.Equalities) + len(p.Inequalities)
	b := formBuilder{Problem: &conic.Problem{
		C: make([]float64, p.Variables), Constant: p.Objective.Affine.Constant, B: make([]float64, linear),
		Cones: []barrier.Cone{barrier.Zero(len(p.Equalities)), barrier.Nonnegative(len(p.Inequalities))},
	}}
	for j, c := range p.Objective.Affine.Coefficients {
		b.C[j] = c
	}
	b.addTerms(p.Objective.Terms, func(column int, weight float64) { b.C[column] = weight })
	for row, equality := range p.Equalities {
		b.setSlack(row, -1, equality)
	}
	for k, sum := range p.Inequalities {
		row := len(p.Equalities) + k
		b.setSlack(row, -1, sum.Affine)
		b.addTerms(sum.Terms, func(column int, weight float64) { b.entries.Add(row, column, weight) })
	}
	b.A = b.entries.Matrix(len(b.B), len(b.C)).CSC()
	return b.Problem, nil
}

// formBuilder is a standard form whose A is still a list of entries.
type formBuilder struct {
	*conic.Problem
	entries sparse.Builder
}

// setSlack makes the s of a row equal to sign·a.
func (b *formBuilder) setSlack(row int, sign float64, a Affine) {
	b.B[row] = sign * a.Constant
	for j, c := range a.Coefficients {
		b.entries.Add(row, j, -sign*c)
	}
}

// addTerms gives each term a variable that bounds its function, and passes that to use.
func (b *formBuilder) addTerms(terms []Term, use func(column int, weight float64)) {
	for _, t := range terms {
		if t.Weight == 0 {
			continue
		}
		row, column := len(b.B), len(b.C)
		b.B, b.C, b.Cones = append(b.B, 0, 0), append(b.C, 0), append(b.Cones, t.Epigraph)
		b.entries.Add(row, column, -1)
		b.setSlack(row+1, 1, t.Argument)
		use(column, t.Weight)
	}
}

func (p Program) validate() error {
	if p.Variables < 0 {
		return fmt.Errorf("the program has %d variables", p.Variables)
	}
	if err := p.Objective.validate(p.Variables); err != nil {
		return fmt.Errorf("the objective: %w", err)
	}
	for k, sum := range p.Inequalities {
		if err := sum.validate(p.Variables); err != nil {
			return fmt.Errorf("inequality %d: %w", k, err)
		}
	}
	for k, a := range p.Equalities {
		if err := a.validate(p.Variables); err != nil {
			return fmt.Errorf("equality %d: %w", k, err)
		}
	}
	return nil
}

func (s Sum) validate(variables int) error {
	for k, t := range s.Terms {
		if err := t.validate(variables); err != nil {
			return fmt.Errorf("term %d: %w", k, err)
		}
	}
	return s.Affine.validate(variables)
}

func (t Term) validate(variables int) error {
	switch {
	case !(t.Weight >= 0 && finite(t.Weight)):
		return fmt.Errorf("the weight is %g; it must be finite and not negative", t.Weight)
	case t.Epigraph == nil || t.Epigraph.Dim() != 2:
		return errors.New("the epigraph must be a domain of dimension 2")
	}
	return errors.Join(barrier.Validate(t.Epigraph), t.Argument.validate(variables))
}

func (a Affine) validate(variables int) error {
	for j, c := range a.Coefficients {
		switch {
		case j < 0 || j >= variables:
			return fmt.Errorf("there is no variable %d among %d", j, variables)
		case !finite(c):
			return fmt.Errorf("variable %d has the coefficient %g", j, c)
		}
	}
	if !finite(a.Constant) {
		return fmt.Errorf("the constant is %g", a.Constant)
	}
	return nil
}

func finite(x float64) bool { return math.Abs(x) < math.Inf(1) }
