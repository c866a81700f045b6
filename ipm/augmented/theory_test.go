package augmented

import (
	"math"
	"math/rand/v2"
	"slices"
	"testing"

	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/gonum/mat"

	"github.com/dikin-solver/dikin/barrier"
)

// startTheory returns the path of Q in theory mode. Q is not normalised.
func startTheory(t *testing.T, q mat.Matrix, cones []barrier.Cone, damped bool) *path {
	s := Settings{Theory: true, DampedNewton: damped, Threads: 1}
	must(t, s.complete())
	upper, err := readSymmetric("Q", q)
	must(t, err)
	b, err := explicitProblem(t.Context(), upper, 0, new(product).add(false, cones...), cones, s)
	must(t, err)
	p, err := b.start(t.Context(), s)
	must(t, err)
	return p
}

// norms returns σ*, λ* and θ* of the gradient of cᵀx + Φ(x), from dense matrices.
func norms(t *testing.T, f *product, q mat.Matrix, c, x []float64) (sigma, lambda, theta float64) {
	g, h := times(q, x), hessianOf(f, x)
	floats.Sub(g, mirrorOf(f, x))
	floats.Add(g, c)
	var sum mat.Dense
	sum.Add(h, q)
	solver := inverse(t, &sum)
	return norm(h, times(solver, g)), norm(solver, g), norm(inverse(t, h), g)
}

func TestLemma1(t *testing.T) {
	eachFamily(t, func(t *testing.T, rng *rand.Rand, cones []barrier.Cone, f *product) {
		q := gram(randomMatrix(f.dim, f.dim/2, rng.NormFloat64))
		p, largest := startTheory(t, q, cones, true), 0.0
		for _, size := range []float64{1e-4, 0.1, 1, 10, 1e3} {
			x := floats.ScaleTo(p.x.vector, size, inside(rng, f, 4))
			must(t, p.linearise(t.Context()))
			sigma := norm(hessianOf(f, x), p.newton.vector)
			atMost(t, "σ*", sigma, math.Sqrt(f.nu))
			atMost(t, "λ*", p.Decrement, math.Sqrt(floats.Dot(x, times(q, x))+f.nu))
			wantSigma, wantLambda, _ := norms(t, f, q, f.vector(), x)
			agree(t, "σ*", []float64{sigma}, []float64{wantSigma}, 1e-5)
			agree(t, "λ*", []float64{p.Decrement}, []float64{wantLambda}, 1e-5)
			largest = max(largest, sigma)
		}
		atMost(t, "the slack of (2.3)", math.Sqrt(f.nu)-largest, 1e-3)
	})
}

// Theorem 2 keeps θ* at most 1/9 while t falls by the factor 1 − Δ of (3.6), and
// Theorem 1 bounds every step, those of the final Newton phase too.
func TestTheorems1And2(t *testing.T) {
	eachFamily(t, func(t *testing.T, rng *rand.Rand, cones []barrier.Cone, f *product) {
		q := definite(rng, f.dim)
		p, short := startTheory(t, q, cones, false), 0
		origin := times(q, p.x.vector)
		floats.Sub(origin, mirrorOf(f, p.x.vector))
		for {
			x, before := slices.Clone(p.x.vector), p.t
			arrived, err := p.step(t.Context())
			if must(t, err); arrived {
				break
			}
			c := floats.ScaleTo(f.vector(), -p.t, origin)
			sigma, _, _ := norms(t, f, q, c, x)
			_, _, theta := norms(t, f, q, c, p.x.vector)
			atMost(t, "F", f.value(p.x.vector), math.MaxFloat64)
			atMost(t, "θ* in Theorem 2", theta, 1.0/9)
			atMost(t, "θ* in Theorem 1", theta, sigma*sigma/((1-sigma)*(1-sigma))+1e-11)
			if p.t > 0 {
				short++
				atMost(t, "the error of Δ", math.Abs(1-p.t/before-5/(4+36*math.Sqrt(f.nu))), 1e-14)
			}
		}
		if short < 10 {
			t.Errorf("only %d short steps were tested", short)
		}
	})
}

// Theorem 3 rests on a fall of Φ by λ − ln(1 + λ) in each damped step.
func TestDampedStepsLowerTheBarrier(t *testing.T) {
	eachFamily(t, func(t *testing.T, rng *rand.Rand, cones []barrier.Cone, f *product) {
		q := definite(rng, f.dim)
		p := startTheory(t, q, cones, true)
		phi := func() float64 { return floats.Dot(p.x.vector, times(q, p.x.vector))/2 + f.value(p.x.vector) }
		for arrived := false; !arrived; {
			_, lambda, _ := norms(t, f, q, f.vector(), p.x.vector)
			bound := phi() - lambda + math.Log1p(lambda)
			var err error
			arrived, err = p.step(t.Context())
			must(t, err)
			atMost(t, "Φ", phi(), bound+1e-12)
		}
	})
}

func TestTheorem5(t *testing.T) {
	eachFamily(t, func(t *testing.T, rng *rand.Rand, cones []barrier.Cone, f *product) {
		q, a := definite(rng, f.dim), annihilating(rng, 3, inside(rng, f, 3))
		var dual, reduced, correction mat.Dense
		qInverse := inverse(t, q)
		reduced.Product(a, qInverse, a.T())
		correction.Product(qInverse, a.T(), inverse(t, &reduced), a, qInverse)
		dual.Sub(qInverse, &correction)

		settings := Settings{Theory: true, Threads: 1}
		must(t, settings.complete())
		upper, err := readSymmetric("Q", q)
		must(t, err)
		rows, err := readMatrix("A", a)
		must(t, err)
		b, err := dualProblem(t.Context(), upper, rows, cones, settings)
		must(t, err)
		centre, _, err := b.centre(t.Context(), settings)
		must(t, err)

		s, x := centre.vector, centre.image
		agree(t, "s in (4.3)", s, mirrorOf(f, x), 1e-8)
		agree(t, "x in (4.3)", x, mirrorOf(b.cone, s), 1e-8)
		agree(t, "(4.4)", x, times(&dual, s), 1e-8)
		primalForm, dualForm := floats.Dot(x, times(q, x)), floats.Dot(s, times(&dual, s))
		agree(t, "(4.5)", []float64{primalForm, dualForm}, []float64{f.nu, f.nu}, 1e-8)
		gap := primalForm/2 + f.value(x) + dualForm/2
		for _, part := range f.parts {
			gap += part.ConjugateValue(part.of(s))
		}
		atMost(t, "the duality gap", math.Abs(gap), 1e-7)
	})
}

// The work of (5.4) grows with the logarithm of the depth σ of the feasible cone.
func TestTheorem6(t *testing.T) {
	const nu = 3
	for _, depth := range []float64{1e-2, 1e-5, 1e-8} {
		a := mat.NewDense(1, nu, []float64{1, 1, -depth})
		_, report, err := ConicFeasible(t.Context(), a, []barrier.Cone{barrier.Nonnegative(nu)}, Settings{Theory: true})
		must(t, err)
		// The centre has x₁ = x₂ ≥ depth/2.
		atMost(t, "the iterations", float64(report.Iterations), theorem4(nu, depth*depth/(4*nu)))
	}
}

// theorem4 returns the bound on the steps of (3.7) for ρ = γᵤ = 1, and adds those
// that Newton's method needs from a decrement of 2/9.
func theorem4(nu, lower float64) float64 {
	const newton = 6
	size := nu * nu * (1 + 8*nu*nu/lower + 16/(lower*lower)*(4*nu+lower/16))
	return math.Ceil(math.Log(9*size)/-math.Log1p(-5/(4+36*math.Sqrt(nu)))) + newton
}

// By (5.12) no data can lengthen the scaling of a nonnegative matrix. Here its size,
// the sizes of its rows, and the entries of its factor vary over 12 orders.
func TestNonnegativeScalingIsBounded(t *testing.T) {
	const n, longSteps = 30, 15
	eachScheme(t, func(t *testing.T, s Settings) {
		plain, counts := gram(randomMatrix(n, n/2, newRand(1).Float64)), []int{}
		count := func(q mat.Matrix) int {
			x, report, err := ScaleMatrix(t.Context(), q, s)
			must(t, err)
			checkScaling(t, q, x, 1e-9)
			counts = append(counts, report.Iterations)
			return report.Iterations
		}
		want := count(plain)
		for orders := 2.0; orders <= 12; orders += 2 {
			rng := newRand(uint64(orders))
			spread := func() float64 { return math.Pow(10, orders*(rng.Float64()-0.5)) }
			whole := count(congruent(plain, slices.Repeat([]float64{math.Pow(10, orders/2)}, n)))
			if rows := count(congruent(plain, randomMatrix(1, n, spread).RawRowView(0))); whole != want || rows != want {
				t.Errorf("%g orders of scale turn %d iterations into %d and %d", orders, want, whole, rows)
			}
			count(gram(randomMatrix(n, n/2, spread)))
		}
		t.Logf("%d to %d iterations", slices.Min(counts), slices.Max(counts))
		bound := float64(longSteps)
		if s.Theory {
			bound = theorem4(n, 1)
		}
		atMost(t, "the iterations", float64(slices.Max(counts)), bound)
	})
}
