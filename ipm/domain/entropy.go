package domain

import (
	"fmt"
	"math"

	"github.com/dikin-solver/dikin/barrier"
	"github.com/dikin-solver/dikin/conic"
)

// Entropy is the entropy program of minimising
//
//	Σ xⱼ·log(xⱼ/Prior[j]) + Cost
//
// over x ≥ 0, subject to Inequalities ≤ 0 and Equalities = 0. A prior of ones
// maximises the entropy. A [Program] can bound such sums too.
type Entropy struct {
	// Prior has one positive entry for each variable.
	Prior        []float64
	Cost         Affine
	Inequalities []Affine
	Equalities   []Affine
}

// Problem returns the standard form, whose solution is laid out as for
// [Program.Problem].
func (e Entropy) Problem() (*conic.Problem, error) {
	p := Program{Variables: len(e.Prior), Objective: Sum{Affine: e.Cost}, Equalities: e.Equalities}
	for j, prior := range e.Prior {
		if !(prior > 0 && finite(prior)) {
			return nil, fmt.Errorf("variable %d has the prior %g; it must be positive and finite", j, prior)
		}
		p.Objective.Terms = append(p.Objective.Terms, Term{1, barrier.EntropyEpigraph{}, Affine{Coefficients: map[int]float64{j: 1}}})
	}
	for _, a := range e.Inequalities {
		p.Inequalities = append(p.Inequalities, Sum{Affine: a})
	}
	problem, err := p.Problem()
	if err != nil {
		return nil, err
	}
	for j, prior := range e.Prior {
		problem.C[j] -= math.Log(prior)
	}
	return problem, nil
}
