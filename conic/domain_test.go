package conic_test

import (
	"fmt"
	"math"
	"math/rand/v2"
	"slices"
	"testing"

	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/gonum/mat"

	"github.com/dikin-solver/dikin/barrier"
	"github.com/dikin-solver/dikin/conic"
)

// userDomain hides which built-in domain it is.
type userDomain struct{ barrier.Domain }

// eachDomain gives a test a point of the boundary, to 1e-11, with its normal.
func eachDomain(t *testing.T, test func(name string, d barrier.Domain, s, z vector)) {
	t.Helper()
	rng := rand.New(rand.NewPCG(5, 6))
	for _, d := range []barrier.Domain{
		barrier.ExpEpigraph{}, barrier.EntropyEpigraph{}, barrier.PowerEpigraph{P: 1}, barrier.PowerEpigraph{P: 2.5},
		barrier.MatrixEpigraph{Rows: 2, Cols: 3}, barrier.QuantumEntropy{Order: 3}, barrier.QuantumEntropy{Order: 3, Hermitian: true},
	} {
		s, z := make(vector, d.Dim()), make(vector, d.Dim())
		d.Interior(s)
		for i := range s {
			s[i] += 0.2 * rng.Float64()
		}
		d.Gradient(z, s)
		floats.Scale(-1, z)
		d.ConjugateGradient(s, floats.ScaleTo(make(vector, len(z)), 1e11, z))
		floats.Scale(-1, s)
		test(fmt.Sprint(d), d, slices.Clone(s), slices.Clone(z))
		test(fmt.Sprint("own ", d), userDomain{d}, s, z)
	}
}

// within returns the problem of minimising cᵀx over the domain.
func within(d barrier.Domain, c vector) *conic.Problem {
	return &conic.Problem{
		C: c, A: mat.NewDiagDense(len(c), slices.Repeat(vector{-1}, len(c))), B: make(vector, len(c)), Cones: cones{d},
	}
}

func TestOptimalityOverDomains(t *testing.T) {
	eachDomain(t, func(name string, d barrier.Domain, s, z vector) {
		p, solution := within(d, z), &conic.Solution{Status: conic.Optimal, X: s, S: s, Z: z}
		accuracy, err := conic.Verify(p, solution, tolerance)
		expect(t, name, err, "")
		if math.Abs(accuracy.DualObjective+d.Support(z)) > 1e-13 {
			t.Errorf("%s: the dual objective is %v, want %v", name, accuracy.DualObjective, -d.Support(z))
		}
		s[0] += 1e-6
		_, err = conic.Verify(p, solution, tolerance)
		expect(t, name, err, "the gap")

		s[0] -= 2e-6
		solution.Z = make(vector, len(z))
		_, err = conic.Verify(within(d, solution.Z), solution, tolerance)
		expect(t, name, err, "outside its domain")

		s[0] += 2e-6
		solution.Z[0] = -1e-12
		_, err = conic.Verify(within(d, solution.Z), solution, tolerance)
		expect(t, name, err, "the gap is +Inf")
	})
}

func TestInfeasibilityOverDomains(t *testing.T) {
	eachDomain(t, func(name string, d barrier.Domain, s, z vector) {
		// The variable moves along the tangent plane, just outside or just inside.
		a := mat.NewDense(len(s), 1, nil)
		a.Set(0, 0, z[1])
		a.Set(1, 0, -z[0])
		p := &conic.Problem{C: vector{0}, A: a, B: s, Cones: cones{d}}
		s[0] -= 1e-4
		checkRay(t, name, p, conic.Solution{Status: conic.PrimalInfeasible, Z: slices.Clone(z)}, "")
		s[0] += 2e-4
		checkRay(t, name, p, conic.Solution{Status: conic.PrimalInfeasible, Z: z}, "with the support functions")
	})
}

func TestUnboundednessOverDomains(t *testing.T) {
	eachDomain(t, func(name string, d barrier.Domain, s, _ vector) {
		c := make(vector, len(s))
		c[0] = -1
		for last, want := range map[float64]string{0: "", 1e-10: "", 2: "recession cone"} {
			ray := make(vector, len(s))
			ray[0], ray[len(s)-1] = 1, last
			checkRay(t, name, within(d, c), conic.Solution{Status: conic.DualInfeasible, X: ray, S: slices.Clone(ray)}, want)
		}
	})
}

// With one scale for both rows, t = 1e12 would excuse any x up to 1e4.
func TestALargeEntryOfADomainExcusesNoOther(t *testing.T) {
	p := within(barrier.ExpEpigraph{}, vector{0, 0})
	for want, s := range map[string]vector{"outside its domain": {1e12, 30}, "primal residual of row 1": {1e12, 27}} {
		_, err := conic.Verify(p, &conic.Solution{Status: conic.Optimal, X: vector{1e12, 30}, S: s, Z: vector{0, 0}}, tolerance)
		expect(t, want, err, want)
	}
}

func TestTheOriginNeedNotLieInADomain(t *testing.T) {
	zero := vector{0, 0}
	_, err := conic.Verify(within(barrier.ExpEpigraph{}, zero), &conic.Solution{Status: conic.Optimal, X: zero, S: zero, Z: zero}, tolerance)
	expect(t, "origin", err, "outside its domain")
}
