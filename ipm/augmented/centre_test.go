package augmented

import (
	"errors"
	"math"
	"math/rand/v2"
	"testing"

	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/gonum/mat"

	"github.com/dikin-solver/dikin/barrier"
)

// plantedForm returns a Q of about the given rank with Qx = s.
func plantedForm(rng *rand.Rand, rank int, x, s []float64) *mat.SymDense {
	q := gram(annihilating(rng, rank, x).T())
	q.SymRankOne(q, 1/floats.Dot(s, x), vector(s))
	return q
}

func TestCentreFindsAPlantedPoint(t *testing.T) {
	eachFamily(t, func(t *testing.T, rng *rand.Rand, cones []barrier.Cone, f *product) {
		want := inside(rng, f, 6)
		singular := plantedForm(rng, f.dim/2, want, mirrorOf(f, want))
		regular := plantedForm(rng, 2*f.dim, want, mirrorOf(f, want))
		eachScheme(t, func(t *testing.T, s Settings) {
			x, _, err := Centre(t.Context(), singular, cones, s)
			must(t, err)
			agree(t, "the centre", x, want, 1e-8)
			x, _, err = ConstrainedCentre(t.Context(), regular, nil, cones, s)
			must(t, err)
			agree(t, "the centre by Lemma 2", x, want, 1e-8)
		})
	})
}

// checkStationary checks that x is inside, Ax = 0, and Qx + ∇F(x) is in the range of Aᵀ.
func checkStationary(t *testing.T, f *product, q, a mat.Matrix, x []float64) {
	t.Helper()
	atMost(t, "F", f.value(x), math.MaxFloat64)
	atMost(t, "Ax", floats.Norm(times(a, x), 2)/floats.Norm(x, 2), 1e-12)
	s, qx := mirrorOf(f, x), times(q, x)
	var y mat.VecDense
	must(t, y.SolveVec(a.T(), vector(floats.SubTo(f.vector(), s, qx))))
	floats.Add(qx, times(a.T(), y.RawVector().Data))
	agree(t, "Qx + Aᵀy", qx, s, 1e-8)
}

// withDependentRows returns A above a multiple of itself and a row of zeros.
func withDependentRows(a *mat.Dense) *mat.Dense {
	var multiple, both, all mat.Dense
	multiple.Scale(-1e6, a)
	both.Stack(a, &multiple)
	all.Stack(&both, mat.NewDense(1, a.RawMatrix().Cols, nil))
	return &all
}

func TestConstrainedCentreIsStationary(t *testing.T) {
	eachFamily(t, func(t *testing.T, rng *rand.Rand, cones []barrier.Cone, f *product) {
		q, a := definite(rng, f.dim), annihilating(rng, f.dim/2, inside(rng, f, 6))
		eachScheme(t, func(t *testing.T, s Settings) {
			x, _, err := ConstrainedCentre(t.Context(), q, withDependentRows(a), cones, s)
			must(t, err)
			checkStationary(t, f, q, a, x)
		})
	})
}

func TestConicFeasibleSolvesItsAuxiliaryProblem(t *testing.T) {
	eachFamily(t, func(t *testing.T, rng *rand.Rand, cones []barrier.Cone, f *product) {
		a := annihilating(rng, f.dim-2, inside(rng, f, 8))
		eachScheme(t, func(t *testing.T, s Settings) {
			x, _, err := ConicFeasible(t.Context(), withDependentRows(a), cones, s)
			must(t, err)
			checkStationary(t, f, hessianOf(f, f.interior()), a, x)
		})
	})
}

func TestAffineFeasibleInAnyUnit(t *testing.T) {
	eachFamily(t, func(t *testing.T, rng *rand.Rand, cones []barrier.Cone, f *product) {
		// The feasible set has a ray, and so no analytic centre of the usual kind.
		a, point := annihilating(rng, f.dim/2, inside(rng, f, 3)), inside(rng, f, 8)
		bounded := orthogonalTo(rng, f.dim-2, mirrorOf(f, f.interior()))
		for _, a := range []*mat.Dense{a, bounded} {
			for k, unit := range []float64{1e-12, 1e12} {
				b := times(a, floats.ScaleTo(f.vector(), unit, point))
				x, _, err := AffineFeasible(t.Context(), a, b, cones, schemes[k])
				must(t, err)
				atMost(t, "F", f.value(x), math.MaxFloat64)
				agree(t, "Ax", times(a, x), b, 1e-12)
			}
		}
	})
}

func noCentre(t *testing.T, what string) func(any, Report, error) {
	return func(_ any, report Report, err error) {
		t.Helper()
		if !errors.Is(err, ErrNoCentre) {
			t.Errorf("%s: the error is %v after %+v, not ErrNoCentre", what, err, report)
		}
	}
}

func TestNoCentre(t *testing.T) {
	eachFamily(t, func(t *testing.T, rng *rand.Rand, cones []barrier.Cone, f *product) {
		x := inside(rng, f, 3)
		flat, a := gram(annihilating(rng, f.dim, x).T()), orthogonalTo(rng, 3, mirrorOf(f, x))
		q := definite(rng, f.dim)
		eachScheme(t, func(t *testing.T, s Settings) {
			noCentre(t, "Centre")(Centre(t.Context(), flat, cones, s))
			noCentre(t, "ConstrainedCentre")(ConstrainedCentre(t.Context(), q, a, cones, s))
			noCentre(t, "ConicFeasible")(ConicFeasible(t.Context(), a, cones, s))
			noCentre(t, "AffineFeasible")(AffineFeasible(t.Context(), a, []float64{-1, 2, 3}, cones, s))
		})
	})
}

func TestNoCentreOnTheBoundary(t *testing.T) {
	orthant, matrix := []barrier.Cone{barrier.Nonnegative(3)}, []barrier.Cone{barrier.PSD(2)}
	pair := mat.NewDense(1, 3, []float64{1, 1, 0})
	eachScheme(t, func(t *testing.T, s Settings) {
		noCentre(t, "a face of the orthant")(ConicFeasible(t.Context(), pair, orthant, s))
		noCentre(t, "a singular matrix")(AffineFeasible(t.Context(), mat.NewDiagDense(3, []float64{1, 1, 1}), []float64{1, math.Sqrt2, 1}, matrix, s))
		noCentre(t, "a flat edge")(Centre(t.Context(), mat.NewSymDense(3, []float64{1, -1, 0, -1, 1, 0, 0, 0, 1}), orthant, s))
		noCentre(t, "a zero diagonal")(Centre(t.Context(), gram(pair.T()), orthant, s))
	})
}

func TestThinConesKeepTheirDigits(t *testing.T) {
	for _, depth := range []float64{1e-3, 1e-6, 1e-9} {
		for _, s := range schemes[:2] {
			x, _, err := ConicFeasible(t.Context(), mat.NewDense(1, 2, []float64{1, -depth}), []barrier.Cone{barrier.Nonnegative(2)}, s)
			must(t, err)
			length := math.Sqrt(2 / (1 + depth*depth))
			agree(t, "x", []float64{x[0] / depth, x[1]}, []float64{length, length}, 1e-9+1e-16/depth)
		}
	}
}

// ownCone hides all but the small interface.
type ownCone struct{ barrier.Cone }

var otherCones = []barrier.Cone{ownCone{barrier.SecondOrder(4)}, barrier.DoublyNonnegative(3), barrier.PNorm{P: 3, NormDim: 3}}

func TestOtherCones(t *testing.T) {
	for _, cone := range otherCones {
		cones := []barrier.Cone{barrier.Nonnegative(0), cone}
		rng, f := newRand(1), new(product).add(false, cones...)
		want := inside(rng, f, 3)
		x, _, err := Centre(t.Context(), plantedForm(rng, 2, want, mirrorOf(f, want)), cones, Settings{})
		must(t, err)
		agree(t, "the centre", x, want, 1e-8)
		a := annihilating(rng, 2, want)
		x, _, err = ConicFeasible(t.Context(), a, cones, Settings{})
		must(t, err)
		checkStationary(t, f, hessianOf(f, f.interior()), a, x)
	}
}
