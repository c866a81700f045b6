package barrier_test

import (
	"fmt"
	"math"
	"math/rand/v2"
	"slices"
	"testing"

	"gonum.org/v1/gonum/floats"

	"github.com/dikin-solver/dikin/barrier"
)

func TestBarrierIdentities(t *testing.T) {
	eachCone(t, slices.Concat(builtIn, composite, userDefined), func(t *testing.T, c barrier.Cone, rng *rand.Rand) {
		if err := barrier.Validate(c); err != nil {
			t.Fatal(err)
		}
		for _, distance := range []float64{0.9, 0.1, 1e-4, 1e-8, 1e-12} {
			t.Run(fmt.Sprint(distance), func(t *testing.T) {
				for trial := range trials() {
					x := sample(rng, c, distance)
					if trial%2 == 1 {
						x = spread(rng, c, x)
					}
					checkPoint(t, c, x, rng)
				}
			})
		}
	})
}

// checkPoint holds the errors, in the local norms, to a multiple of the noise:
// the change in f that comes from rounding x, which no formula can avoid.
func checkPoint(t *testing.T, c barrier.Cone, x []float64, rng *rand.Rand) {
	l := local{barrier.Complete(c), x}
	if !l.Contains(l.x) {
		t.Fatalf("%v is outside", l.x)
	}
	sensitivity := 0.0 // at least ν on a cone, but 0 at the centre of a bounded domain
	for i, g := range l.gradient() {
		sensitivity += math.Abs(g * l.x[i])
	}
	noise := 50 * 0x1p-52 * max(sensitivity, 1)
	thirdError := 10 * noise
	if _, exact := c.(barrier.ThirdOrder); !exact {
		thirdError = 10 * math.Pow(noise, 2.0/3)
	}
	u, v := l.direction(rng), l.direction(rng)
	if d, ok := c.(barrier.Domain); ok {
		checkDomain(t, l, d, noise)
	} else {
		checkHomogeneity(t, l, v, noise, thirdError)
	}
	checkDifferences(t, l, u, v, noise)
	small(t, "H⁻¹Hv = v", l.norm(plus(l.inverse(l.hessian(v)), -1, v)), noise)
	small(t, "symmetry of H", floats.Dot(u, l.hessian(v))-floats.Dot(v, l.hessian(u)), noise)
	small(t, "symmetry of ∇³f", l.dualNorm(plus(l.third(u, v), -1, l.third(v, u))), thirdError)
	small(t, "self-concordance", l.dualNorm(l.third(u, u)), 2+thirdError)
	if !l.Contains(plus(l.x, 0.9, u)) || !l.Contains(plus(l.x, -0.9, u)) {
		t.Fatal("the Dikin ellipsoid leaves the cone")
	}
	checkConjugate(t, l, u, noise)
}

func checkHomogeneity(t *testing.T, l local, v []float64, noise, thirdError float64) {
	nu, g := l.Parameter(), l.gradient()
	small(t, "f(4x) = f(x) − ν·log 4", l.Value(times(4, l.x))-l.Value(l.x)+nu*math.Log(4), noise+1e-13)
	small(t, "xᵀ∇f = −ν", floats.Dot(l.x, g)+nu, noise)
	small(t, "Hx = −∇f", l.dualNorm(plus(l.hessian(l.x), 1, g)), noise)
	small(t, "H⁻¹∇f = −x", l.norm(plus(l.inverse(g), 1, l.x)), noise)
	small(t, "∇³f[v, x] = −2Hv", l.dualNorm(plus(l.third(v, l.x), 2, l.hessian(v))), thirdError)
}

func checkDifferences(t *testing.T, l local, u, v []float64, noise float64) {
	h := math.Cbrt(noise+1e-13) / 4
	bound := 100 * h * h
	ahead, behind := l.at(plus(l.x, h, u)), l.at(plus(l.x, -h, u))
	slope := func(a, b []float64) []float64 { return times(1/(2*h), plus(a, -1, b)) }
	small(t, "gradient", (l.Value(ahead.x)-l.Value(behind.x))/(2*h)-floats.Dot(u, l.gradient()), bound)
	small(t, "Hessian", l.dualNorm(plus(slope(ahead.gradient(), behind.gradient()), -1, l.hessian(u))), bound)
	small(t, "third derivative", l.dualNorm(plus(slope(ahead.hessian(v), behind.hessian(v)), -1, l.third(u, v))), bound)
}

func checkConjugate(t *testing.T, l local, u []float64, noise float64) {
	z := times(-1, l.gradient())
	if !l.DualContains(z) {
		t.Fatalf("−∇f = %v is outside the dual cone", z)
	}
	back := result(l, func(dst []float64) { l.ConjugateGradient(dst, z) })
	small(t, "∇f*(−∇f(x)) = −x", l.norm(plus(back, 1, l.x)), noise)
	small(t, "Fenchel–Young equality", l.Value(l.x)+l.ConjugateValue(z)+floats.Dot(z, l.x), noise+1e-13)

	// Half a unit from the minimiser, self-concordance puts the excess between
	// ½ − log(3/2) and log 2 − ½.
	y := plus(l.x, 0.5, u)
	excess := l.Value(y) + l.ConjugateValue(z) + floats.Dot(y, z)
	small(t, "Fenchel–Young inequality", excess-math.Log(4.0/3)/2, (math.Log(3)-1)/2+noise+1e-13)
}

func TestBuiltInConesAreFullAndCentred(t *testing.T) {
	eachCone(t, builtIn, func(t *testing.T, c barrier.Cone, _ *rand.Rand) {
		l := local{c.(barrier.Full), result(c, c.Interior)}
		small(t, "x = −∇f(x)", l.norm(plus(l.x, 1, l.gradient())), 2e-15)
		back := result(c, func(dst []float64) { l.ConjugateGradient(dst, l.x) })
		small(t, "x = −∇f*(x)", l.norm(plus(l.x, 1, back)), 2e-15)
	})
}

func TestCompositeConesAreCentred(t *testing.T) {
	eachCone(t, append(slices.Clip(composite), barrier.DoublyNonnegative(40)),
		func(t *testing.T, c barrier.Cone, _ *rand.Rand) {
			l := local{barrier.Complete(c), result(c, c.Interior)}
			small(t, "x = −∇f(x)", floats.Norm(plus(l.x, 1, l.gradient()), math.Inf(1)), 1e-13)
		})
}

// The closed forms and the fallback must agree on both sides of the boundary.
func TestDualBoundary(t *testing.T) {
	eachCone(t, builtIn, func(t *testing.T, c barrier.Cone, rng *rand.Rand) {
		exact, numerical := barrier.Complete(c), barrier.Complete(bare{c})
		for range 10 {
			point, way := boundary(rng, interior(c), exact.DualContains)
			for _, offset := range []float64{-0.5, -1e-5, -1e-11, 1e-11, 1e-5, 0.5} {
				z := plus(point, offset, way)
				for _, cone := range []barrier.Full{exact, numerical} {
					if want := offset < 0; cone.DualContains(z) != want || math.IsInf(cone.ConjugateValue(z), 1) == want {
						t.Fatalf("%v misplaces %v, at the offset %g from the boundary", cone, z, offset)
					}
				}
			}
		}
	})
}

func TestPointsOutside(t *testing.T) {
	eachCone(t, slices.Concat(builtIn, composite, userDefined[1:]), func(t *testing.T, c barrier.Cone, _ *rand.Rand) {
		full := barrier.Complete(c)
		points := [][]float64{make([]float64, c.Dim()), times(-1, interior(c))}
		for i := range c.Dim() {
			for _, v := range []float64{math.NaN(), math.Inf(1), math.Inf(-1)} {
				x := interior(c)
				x[i] = v
				points = append(points, x)
			}
		}
		for _, x := range points {
			if c.Contains(x) || full.DualContains(x) || !math.IsInf(c.Value(x), 1) || !math.IsInf(full.ConjugateValue(x), 1) {
				t.Errorf("%v counts as inside", x)
			}
			callOracles(full, make([]float64, len(x)), x)
		}
	})
}

func TestJordanIdentities(t *testing.T) {
	eachCone(t, builtIn, func(t *testing.T, c barrier.Cone, rng *rand.Rand) {
		algebra, ok := c.(barrier.Jordan)
		if !ok {
			return
		}
		product := func(x, y []float64) []float64 {
			return result(c, func(dst []float64) { algebra.Product(dst, x, y) })
		}
		spectral := func(x []float64, g func(float64) float64) []float64 {
			return result(c, func(dst []float64) { algebra.Spectral(dst, x, g) })
		}
		equal := func(what string, a, b []float64) { small(t, what, floats.Distance(a, b, 2), 1e-12) }
		e, values := result(c, algebra.Identity), make([]float64, algebra.Rank())
		equal("g(e) = g(1)·e", spectral(e, math.Exp), times(math.E, e))
		for range 20 {
			x, y := gaussian(rng, c.Dim()), gaussian(rng, c.Dim())
			square := product(x, x)
			equal("x∘e = x", product(x, e), x)
			equal("x∘y = y∘x", product(x, y), product(y, x))
			equal("x²∘(x∘y) = x∘(x²∘y)", product(square, product(x, y)), product(x, product(square, y)))
			equal("spectral square", spectral(x, func(v float64) float64 { return v * v }), square)
			equal("quadratic representation", result(c, func(dst []float64) { algebra.Quadratic(dst, x, y) }),
				plus(times(2, product(x, product(x, y))), -1, product(square, y)))

			algebra.Eigenvalues(values, product(x, y))
			small(t, "trace", floats.Sum(values)-floats.Dot(x, y)*float64(algebra.Rank())/floats.Dot(e, e), 1e-12)
			algebra.Eigenvalues(values, x)
			small(t, "f(exp x) = −tr x", c.Value(spectral(x, math.Exp))+floats.Sum(values), 1e-11)
			if c.Contains(x) != (floats.Min(values) > 0) {
				t.Fatalf("membership of %v disagrees with its eigenvalues %v", x, values)
			}
		}
	})
}
