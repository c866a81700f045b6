package augmented

import (
	"math"
	"slices"
	"testing"

	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/gonum/mat"
)

// checkScaling checks that x is positive and every row of diag(x)·Q·diag(x) sums to 1.
func checkScaling(t *testing.T, q mat.Matrix, x []float64, tolerance float64) {
	t.Helper()
	if !(slices.Min(x) > 0) {
		t.Errorf("the scaling has the entry %g", slices.Min(x))
	}
	sums := times(q, x)
	floats.Mul(sums, x)
	agree(t, "the row sums", sums, slices.Repeat([]float64{1}, len(x)), tolerance)
}

func TestScaleMatrix(t *testing.T) {
	const n = 15
	rng := newRand(1)
	d := randomMatrix(1, n, func() float64 { return math.Exp(8 * rng.NormFloat64()) }).RawRowView(0)
	q := congruent(definite(rng, n), d)
	eachScheme(t, func(t *testing.T, s Settings) {
		x, _, err := ScaleMatrix(t.Context(), q, s)
		must(t, err)
		checkScaling(t, q, x, 1e-9)
	})
}

func TestNonnegativeScalingAgreesWithSinkhorn(t *testing.T) {
	const n = 20
	q := gram(randomMatrix(n, 5, newRand(2).ExpFloat64))
	want := slices.Repeat([]float64{1}, n)
	for range 200 {
		for i, sum := range times(q, want) {
			want[i] = math.Sqrt(want[i] / sum)
		}
	}
	x, _, err := ScaleMatrix(t.Context(), q, Settings{})
	must(t, err)
	agree(t, "the scaling", x, want, 1e-9)
}

// laplacian returns that of a path with random weights, plus shift·I.
func laplacian(n int, shift float64) *mat.SymDense {
	rng, q := newRand(3), mat.NewSymDense(n, nil)
	for i := range n {
		q.SetSym(i, i, shift)
		if i > 0 {
			edge := mat.NewVecDense(n, nil)
			edge.SetVec(i-1, 1)
			edge.SetVec(i, -1)
			q.SymRankOne(q, 0.1+rng.Float64(), edge)
		}
	}
	return q
}

func TestRegularisationScalesWhatCannotBeScaled(t *testing.T) {
	const n = 12
	q := laplacian(n, 0)
	noCentre(t, "a Laplacian")(ScaleMatrix(t.Context(), q, Settings{}))
	d := mat.NewVecDense(n, nil)
	for i := range n {
		d.SetVec(i, math.Sqrt(q.At(i, i)))
	}
	eachScheme(t, func(t *testing.T, s Settings) {
		for _, mu := range []float64{1e-6, 0.01, 2} {
			x, report, err := ScaleRegularised(t.Context(), q, mu, s)
			must(t, err)
			var regularised mat.SymDense
			regularised.SymRankOne(q, mu, d)
			checkScaling(t, &regularised, x, 1e-8)
			atMost(t, "the iterations", float64(report.Iterations), theorem4(n, mu/(n*(1+mu))))
		}
	})
}

func TestDualityIgnoresTheCondition(t *testing.T) {
	const n = 12
	eachScheme(t, func(t *testing.T, s Settings) {
		for _, shift := range []float64{1, 1e-4, 1e-8} {
			q := laplacian(n, shift)
			x, report, err := ScaleByDuality(t.Context(), q, s)
			must(t, err)
			checkScaling(t, q, x, 1e-9+1e-12/shift) // the row sums magnify an error in x by 1/shift
			atMost(t, "the iterations", float64(report.Iterations), theorem4(n, 1))
			want, _, err := ScaleMatrix(t.Context(), q, Settings{})
			must(t, err)
			agree(t, "the scaling", x, want, 1e-9+1e-14/shift)
		}
	})
}

func TestCentreOfCuts(t *testing.T) {
	const n = 8
	rng := newRand(4)
	b := definite(rng, n)
	var metric, angles mat.Cholesky
	var root, obtuseRoot mat.TriDense
	metric.Factorize(b)
	metric.LTo(&root)
	angles.Factorize(laplacian(n, 1e-3))
	angles.UTo(&obtuseRoot)
	// With B = LLᵀ and G = LU, the products of the cuts are UᵀU.
	for name, u := range map[string]mat.Matrix{
		"general":             randomMatrix(n, 5, rng.NormFloat64),
		"positive, dependent": randomMatrix(n, 3*n, rng.Float64),
		"general, dependent":  randomMatrix(n, 3*n, func() float64 { return 0.8 + rng.NormFloat64() }),
		"negative":            &obtuseRoot,
	} {
		var g mat.Dense
		g.Mul(&root, u)
		t.Run(name, func(t *testing.T) {
			eachScheme(t, func(t *testing.T, s Settings) {
				x, _, err := CentreOfCuts(t.Context(), b, &g, s)
				must(t, err)
				// The optimum has p·Bx = Σ gₖ/gₖᵀx.
				weights := times(g.T(), x)
				atMost(t, "the violation of a cut", -slices.Min(weights), 0)
				for k, slack := range weights {
					weights[k] = 1 / (slack * float64(len(weights)))
				}
				agree(t, "Bx", times(b, x), times(&g, weights), 1e-7)
				atMost(t, "the distance from the ellipsoid", math.Abs(norm(b, x)-1), 1e-9)
			})
		})
	}
	identity := mat.NewDiagDense(2, []float64{1, 1})
	noCentre(t, "opposite cuts")(CentreOfCuts(t.Context(), identity, mat.NewDense(2, 2, []float64{1, -2, 1, -2}), Settings{}))
	noCentre(t, "a cut of zeros")(CentreOfCuts(t.Context(), identity, mat.NewDense(2, 2, []float64{1, 0, 1, 0}), Settings{}))
}

func TestSemidefiniteScalings(t *testing.T) {
	const n, p = 5, 4
	rng := newRand(5)
	family := make([]mat.Matrix, p)
	for k := range family {
		family[k] = congruent(gram(randomMatrix(n, 2, rng.NormFloat64)), []float64{0.1, 1, 1, 3, 10})
	}
	// check compares twice the sum of the terms with X⁻¹.
	check := func(t *testing.T, x *mat.SymDense, term func(dst *mat.Dense, a mat.Matrix)) {
		if !new(mat.Cholesky).Factorize(x) {
			t.Fatal("X is not positive definite")
		}
		sum, one := mat.NewDense(n, n, nil), mat.NewDense(n, n, nil)
		for _, a := range family {
			term(one, a)
			sum.Add(sum, one)
		}
		sum.Scale(2, sum)
		agree(t, "the gradient", sum.RawMatrix().Data, inverse(t, x).RawMatrix().Data, 1e-8)
	}
	eachScheme(t, func(t *testing.T, s Settings) {
		x, report, err := ScaleByCongruences(t.Context(), family, s)
		must(t, err)
		check(t, x, func(dst *mat.Dense, a mat.Matrix) { dst.Product(a, x, a) })
		atMost(t, "the iterations", float64(report.Iterations), theorem4(n, 1.0/p))

		x, report, err = ScaleByTraces(t.Context(), family, s)
		must(t, err)
		check(t, x, func(dst *mat.Dense, a mat.Matrix) {
			dst.Mul(a, x)
			dst.Scale(mat.Trace(dst), a)
		})
		atMost(t, "the iterations", float64(report.Iterations), theorem4(n, 1.0/(p*p)))
	})
	noCentre(t, "a singular sum")(ScaleByCongruences(t.Context(), family[:2], Settings{}))
	noCentre(t, "a singular sum")(ScaleByTraces(t.Context(), family[:1], Settings{}))
}
