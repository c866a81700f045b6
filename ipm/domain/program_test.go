package domain

import (
	"math"
	"strings"
	"testing"

	"gonum.org/v1/gonum/mat"

	"github.com/dikin-solver/dikin/barrier"
	"github.com/dikin-solver/dikin/conic"
)

// linear returns Σ coefficients[j]·xⱼ + constant.
func linear(constant float64, coefficients ...float64) Affine {
	a := Affine{Coefficients: map[int]float64{}, Constant: constant}
	for j, c := range coefficients {
		a.Coefficients[j] = c
	}
	return a
}

func monomial(coefficient float64, exponents ...float64) Monomial {
	return Monomial{coefficient, linear(0, exponents...).Coefficients}
}

// The least f(x) − yx is −f*(y).
func TestObjectivesGiveTheConjugates(t *testing.T) {
	for _, y := range []float64{0.01, 0.5, 3, 12} {
		for set, want := range map[barrier.Domain]float64{
			barrier.ExpEpigraph{}:       y*math.Log(y) - y,
			barrier.EntropyEpigraph{}:   math.Exp(y - 1),
			barrier.PowerEpigraph{P: 3}: 2 * math.Pow(y/3, 1.5),
		} {
			p := Program{Variables: 1, Objective: Sum{Terms: []Term{{1, set, linear(0, 1)}}, Affine: linear(7, -y)}}
			expectNear(t, "the optimum", solve(t, Method{}, built(t, p), conic.Optimal).Objective, 7-want)
		}
	}
}

// Over 2|x|³ + 16|y|³ ≤ 32 and x = 2y + shift, the largest x + y is 3 for no shift.
func TestWeightedSumAsAConstraint(t *testing.T) {
	cube := barrier.PowerEpigraph{P: 3}
	p := Program{
		Variables: 2, Objective: Sum{Affine: linear(0, -1, -1)},
		Inequalities: []Sum{{
			Terms:  []Term{{2, cube, linear(0, 1)}, {16, cube, linear(0, 0, 1)}, {0, barrier.EntropyEpigraph{}, linear(-1)}},
			Affine: linear(-32),
		}},
		Equalities: []Affine{linear(0, 1, -2)},
	}
	s := solve(t, Method{}, built(t, p), conic.Optimal)
	expectNear(t, "x", s.X[0], 2)
	expectNear(t, "y", s.X[1], 1)
	p.Equalities[0].Constant = 10
	solve(t, Method{}, built(t, p), conic.PrimalInfeasible)
	p.Inequalities = nil
	solve(t, Method{}, built(t, p), conic.DualInfeasible)
}

// The box of a given volume with the least surface is a cube.
func TestGeometricProgramOverManyScales(t *testing.T) {
	for _, side := range []float64{1e-6, 1, 1e6} {
		g := Geometric{
			Variables:    3,
			Objective:    Posynomial{monomial(2, 1, 1), monomial(2, 0, 1, 1), monomial(2, 1, 0, 1)},
			Inequalities: []Posynomial{{monomial(side*side*side, -1, -1, -1)}, {monomial(0.1/side, 1), monomial(0.1*side, -1)}},
			Equalities:   []Monomial{monomial(1, 1, -1)},
		}
		x, surface, err := g.Point(solve(t, Method{}, built(t, g), conic.Optimal))
		if err != nil {
			t.Fatal(err)
		}
		expectNear(t, "the surface", surface/(side*side), 6)
		expectNear(t, "the volume", x[0]*x[1]*x[2]/(side*side*side), 1)
		g.Inequalities = append(g.Inequalities, Posynomial{monomial(20/side, 1), monomial(1/side, 0, 0, 1)})
		if _, _, err := g.Point(solve(t, Method{}, built(t, g), conic.PrimalInfeasible)); err == nil {
			t.Error("a certificate is taken for a point")
		}
	}
}

// With Σx = total the optimum is total·log(total/Σ priorⱼ·exp(−cⱼ)).
func TestEntropyProgramGivesGibbsDistribution(t *testing.T) {
	for _, total := range []float64{1e-3, 1, 1e5} {
		e := Entropy{
			Prior: []float64{1, 2, 3}, Cost: linear(0, 1, 0, -2),
			Equalities: []Affine{linear(-total, 1, 1, 1)}, Inequalities: []Affine{linear(-total, 1)},
		}
		want := total * math.Log(total/(math.Exp(-1)+2+3*math.Exp(2)))
		expectNear(t, "the optimum", solve(t, Method{}, built(t, e), conic.Optimal).Objective, want)
		e.Inequalities[0].Constant = 0.5 * total
		solve(t, Method{}, built(t, e), conic.PrimalInfeasible)
	}
}

func TestBuildersRefuseBadInput(t *testing.T) {
	objective := func(term Term) Program { return Program{Variables: 1, Objective: Sum{Terms: []Term{term}}} }
	one := Posynomial{monomial(1, 1)}
	for want, b := range map[string]builder{
		"-1 variables":                  Program{Variables: -1},
		"term 0: the weight is -1":      objective(Term{-1, barrier.ExpEpigraph{}, Affine{}}),
		"dimension 2":                   objective(Term{Weight: 1}),
		"PowerEpigraph":                 objective(Term{1, barrier.PowerEpigraph{P: 0.5}, Affine{}}),
		"no variable 1":                 objective(Term{1, barrier.ExpEpigraph{}, linear(0, 1, 1)}),
		"equality 0: the constant":      Program{Equalities: []Affine{linear(math.NaN())}},
		"inequality 0: variable 0":      Program{Variables: 1, Inequalities: []Sum{{Affine: linear(0, math.Inf(1))}}},
		"objective: there is no mono":   Geometric{Variables: 1},
		"inequality 0: monomial 0":      Geometric{Variables: 1, Objective: one, Inequalities: []Posynomial{{monomial(0)}}},
		"equality 0: the exponents":     Geometric{Variables: 1, Objective: one, Equalities: []Monomial{monomial(1, 1, 1)}},
		"prior 0":                       Entropy{Prior: []float64{1, 0}},
		"no entries":                    NuclearNorm{Rows: 2},
		"nil":                           NuclearNorm{Rows: 2, Cols: 2},
		"are 1 × 3; B and the matrix n": NuclearNorm{Rows: 2, Cols: 2, A: mat.NewDense(1, 3, nil), B: []float64{1}},
	} {
		if _, err := b.Problem(); err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("error %v, want one with %q", err, want)
		}
	}
	for _, s := range []*conic.Solution{nil, {Status: conic.Optimal}} {
		_, _, err := Geometric{Variables: 1}.Point(s)
		if _, other := (NuclearNorm{Rows: 1, Cols: 1}).Matrix(s); err == nil || other == nil {
			t.Errorf("the solution %v is accepted", s)
		}
	}
}
