package augmented

import (
	"fmt"
	"math"
	"math/rand/v2"
	"testing"

	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/gonum/mat"

	"github.com/dikin-solver/dikin/barrier"
)

// families are the products of cones on which the tests run.
var families = map[string][]barrier.Cone{
	"orthant":      {barrier.Nonnegative(9)},
	"second-order": {barrier.SecondOrder(3), barrier.SecondOrder(8)},
	"semidefinite": {barrier.PSD(4)},
	"mixed":        {barrier.Nonnegative(2), barrier.Exponential{}, barrier.PSD(2), barrier.Power{Alpha: 0.3}, barrier.SecondOrder(3)},
}

// eachFamily runs a test on some seeds of every family.
func eachFamily(t *testing.T, test func(t *testing.T, rng *rand.Rand, cones []barrier.Cone, f *product)) {
	for name, cones := range families {
		for seed := range seeds() {
			t.Run(fmt.Sprint(name, "/", seed), func(t *testing.T) {
				test(t, newRand(seed), cones, new(product).add(false, cones...))
			})
		}
	}
}

func seeds() uint64 {
	if testing.Short() {
		return 1
	}
	return 3
}

// schemes are the four ways to a centre.
var schemes = []Settings{
	{Threads: 1},
	{Threads: 1, DampedNewton: true},
	{Threads: 1, Theory: true},
	{Threads: 1, Theory: true, DampedNewton: true},
}

func eachScheme(t *testing.T, test func(t *testing.T, s Settings)) {
	for _, s := range schemes {
		if !s.Theory || !testing.Short() {
			t.Run(fmt.Sprintf("damped=%t,theory=%t", s.DampedNewton, s.Theory), func(t *testing.T) { test(t, s) })
		}
	}
}

func newRand(seed uint64) *rand.Rand { return rand.New(rand.NewPCG(seed, 5)) }

func randomMatrix(rows, columns int, entry func() float64) *mat.Dense {
	a := mat.NewDense(rows, columns, nil)
	a.Apply(func(_, _ int, _ float64) float64 { return entry() }, a)
	return a
}

// gram returns AAᵀ.
func gram(a mat.Matrix) *mat.SymDense {
	var q mat.SymDense
	q.SymOuterK(1, a)
	return &q
}

func definite(rng *rand.Rand, n int) *mat.SymDense {
	return gram(randomMatrix(n, n+2, rng.NormFloat64))
}

// congruent returns diag(d)·Q·diag(d).
func congruent(q mat.Symmetric, d []float64) *mat.SymDense {
	scaled := mat.NewSymDense(len(d), nil)
	for i := range d {
		for j := range i + 1 {
			scaled.SetSym(i, j, d[i]*q.At(i, j)*d[j])
		}
	}
	return scaled
}

// inside returns a point of the cones, after some steps across Dikin's ellipsoid.
func inside(rng *rand.Rand, f *product, steps int) []float64 {
	x, d := f.interior(), f.vector()
	for range steps {
		g := randomMatrix(1, f.dim, rng.NormFloat64).RawRowView(0)
		f.inverseHessian(d, x, g)
		floats.AddScaled(x, 0.9/math.Sqrt(floats.Dot(g, d)), d)
	}
	return x
}

// annihilating returns a random matrix with Ax = 0.
func annihilating(rng *rand.Rand, rows int, x []float64) *mat.Dense {
	a := randomMatrix(rows, len(x), rng.NormFloat64)
	a.RankOne(a, -1/floats.Dot(x, x), vector(times(a, x)), vector(x))
	return a
}

// orthogonalTo returns a random matrix whose first row is z. For a z in the dual
// cone, no point inside the cone has Ax = 0.
func orthogonalTo(rng *rand.Rand, rows int, z []float64) *mat.Dense {
	a := randomMatrix(rows, len(z), rng.NormFloat64)
	a.SetRow(0, z)
	return a
}

func vector(v []float64) *mat.VecDense { return mat.NewVecDense(len(v), v) }

func times(a mat.Matrix, x []float64) []float64 {
	var y mat.VecDense
	y.MulVec(a, vector(x))
	return y.RawVector().Data
}

func inverse(t *testing.T, a mat.Matrix) *mat.Dense {
	t.Helper()
	var b mat.Dense
	must(t, b.Inverse(a))
	return &b
}

func mirrorOf(f *product, x []float64) []float64 {
	s := f.vector()
	f.mirror(s, x)
	return s
}

func hessianOf(f *product, x []float64) *mat.Dense {
	h := mat.NewDense(f.dim, f.dim, nil)
	for i := range f.dim {
		unit := f.vector()
		unit[i] = 1
		f.hessian(h.RawRowView(i), x, unit)
	}
	return h
}

// norm returns √(vᵀHv).
func norm(h mat.Matrix, v []float64) float64 { return math.Sqrt(floats.Dot(v, times(h, v))) }

func must(t *testing.T, err error) {
	t.Helper()
	if err != nil {
		t.Fatal(err)
	}
}

func atMost(t *testing.T, what string, got, bound float64) {
	t.Helper()
	if !(got <= bound) {
		t.Errorf("%s is %g, above %g", what, got, bound)
	}
}

// agree compares two vectors relative to the length of the second.
func agree(t *testing.T, what string, got, want []float64, tolerance float64) {
	t.Helper()
	atMost(t, "the error of "+what, floats.Distance(got, want, 2)/floats.Norm(want, 2), tolerance)
}
