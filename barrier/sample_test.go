package barrier_test

import (
	"cmp"
	"fmt"
	"math"
	"math/rand/v2"
	"slices"
	"testing"

	"gonum.org/v1/gonum/floats"

	"github.com/dikin-solver/dikin/barrier"
)

var builtIn = []barrier.Cone{
	barrier.Nonnegative(1), barrier.Nonnegative(4),
	barrier.SecondOrder(1), barrier.SecondOrder(2), barrier.SecondOrder(6),
	barrier.PSD(1), barrier.PSD(2), barrier.PSD(5),
	barrier.Exponential{}, barrier.DualExponential{},
	barrier.Power{Alpha: 0.5}, barrier.Power{Alpha: 0.3}, barrier.Power{Alpha: 1e-4}, barrier.Power{Alpha: 0.999},
	barrier.NesterovPower{Alpha: 0.5}, barrier.NesterovPower{Alpha: 0.3}, barrier.NesterovPower{Alpha: 1e-4},
	barrier.DualPower{Alpha: 0.3}, barrier.DualPower{Alpha: 1e-4},
	barrier.GenPower{Alpha: []float64{0.2, 0.7, 0.1}, NormDim: 3},
	barrier.GenPower{Alpha: []float64{1}, NormDim: 2},
	barrier.GenPower{Alpha: []float64{0.4, 0.6}},
	barrier.DualGenPower{Alpha: []float64{0.25, 0.05, 0.3, 0.4}, NormDim: 2},
}

// composite lists the built-in cones that leave some oracles to the fallbacks.
var composite = []barrier.Cone{
	barrier.DoublyNonnegative(1), barrier.DoublyNonnegative(2), barrier.DoublyNonnegative(4),
	barrier.PNorm{P: 1, NormDim: 3}, barrier.PNorm{P: 1.3, NormDim: 4}, barrier.PNorm{P: 2, NormDim: 1},
	barrier.PNorm{P: 3, NormDim: 3}, barrier.PNorm{P: 20, NormDim: 2},
}

// bare hides all but the small interface.
type bare struct{ barrier.Cone }

func (b bare) String() string { return fmt.Sprint("bare ", b.Cone) }

var userDefined = []barrier.Cone{
	maxNorm{3}, bare{barrier.Nonnegative(3)}, bare{barrier.SecondOrder(4)}, bare{barrier.PSD(3)},
	bare{barrier.Exponential{}}, bare{barrier.Power{Alpha: 0.2}},
}

func eachCone(t *testing.T, cones []barrier.Cone, test func(t *testing.T, c barrier.Cone, rng *rand.Rand)) {
	for _, c := range cones {
		t.Run(fmt.Sprint(c), func(t *testing.T) { test(t, c, rand.New(rand.NewPCG(1, 2))) })
	}
}

// trials returns the number of points to test at each distance from the boundary.
func trials() int {
	if testing.Short() {
		return 4
	}
	return 20
}

func gaussian(rng *rand.Rand, n int) []float64 {
	v := make([]float64, n)
	for i := range v {
		v[i] = rng.NormFloat64()
	}
	return v
}

// plus returns x + t·v.
func plus(x []float64, t float64, v []float64) []float64 {
	return floats.AddScaledTo(make([]float64, len(x)), x, t, v)
}

func times(t float64, v []float64) []float64 { return floats.ScaleTo(make([]float64, len(v)), t, v) }

// boundary returns a random point just inside the set, with the way to it from
// the centre.
func boundary(rng *rand.Rand, centre []float64, contains func([]float64) bool) (point, way []float64) {
	return boundaryWithin(rng, centre, 5, contains)
}

func boundaryWithin(rng *rand.Rand, centre []float64, reach float64, contains func([]float64) bool) (point, way []float64) {
	for {
		way = gaussian(rng, len(centre))
		inside, outside := 0.0, reach
		if contains(plus(centre, outside, way)) {
			continue
		}
		for range 80 {
			if middle := (inside + outside) / 2; contains(plus(centre, middle, way)) {
				inside = middle
			} else {
				outside = middle
			}
		}
		return plus(centre, inside, way), times(inside, way)
	}
}

func interior(c barrier.Cone) []float64 {
	x := make([]float64, c.Dim())
	c.Interior(x)
	return x
}

// sample returns a point at about the given relative distance from the boundary.
func sample(rng *rand.Rand, c barrier.Cone, distance float64) []float64 {
	point, way := boundary(rng, interior(c), c.Contains)
	return plus(point, -distance, way)
}

// spread applies a random automorphism of the cone that scales entries by up to
// 1e±12.
func spread(rng *rand.Rand, c barrier.Cone, x []float64) []float64 {
	random := func() float64 { return math.Pow(10, 24*rng.Float64()-12) }
	power := func(alpha ...float64) []float64 {
		mean := 1.0
		for i, a := range alpha {
			k := random()
			x[i], mean = x[i]*k, mean*math.Pow(k, a)
		}
		floats.Scale(mean, x[len(alpha):])
		return x
	}
	switch c := c.(type) {
	case bare:
		return spread(rng, c.Cone, x)
	case barrier.Nonnegative:
		return power(make([]float64, c)...)
	case barrier.PSD:
		var d []float64
		for i := range int(c) {
			d = append(d, math.Sqrt(random()))
			floats.Mul(x[i*(i+1)/2:][:i+1], times(d[i], d))
		}
		return x
	case barrier.Exponential:
		a, b := random(), random()
		return []float64{a * (x[0] + x[1]*math.Log(b/a)), a * x[1], b * x[2]}
	case barrier.DualExponential:
		a, b := random(), random()
		return []float64{a * x[0], a * (x[1] + x[0]*math.Log(b/a)), b * x[2]}
	case barrier.Power:
		return power(c.Alpha, 1-c.Alpha)
	case barrier.NesterovPower:
		return power(c.Alpha, 1-c.Alpha)
	case barrier.DoublyNonnegative:
		return spread(rng, barrier.PSD(c), x)
	case barrier.DualPower:
		return power(c.Alpha, 1-c.Alpha)
	case barrier.GenPower:
		return power(c.Alpha...)
	case barrier.DualGenPower:
		return power(c.Alpha...)
	}
	return times(random(), x)
}

// local holds the oracles of a cone at one point.
type local struct {
	barrier.Full
	x []float64
}

func (l local) at(x []float64) local { return local{l.Full, x} }

func (l local) gradient() []float64 {
	return result(l, func(dst []float64) { l.Gradient(dst, l.x) })
}

func (l local) hessian(v []float64) []float64 {
	return result(l, func(dst []float64) { l.HessianProduct(dst, l.x, v) })
}

func (l local) inverse(v []float64) []float64 {
	return result(l, func(dst []float64) { l.InverseHessianProduct(dst, l.x, v) })
}

func (l local) third(u, v []float64) []float64 {
	return result(l, func(dst []float64) { l.ThirdDerivative(dst, l.x, u, v) })
}

func (l local) norm(v []float64) float64     { return math.Sqrt(math.Abs(floats.Dot(v, l.hessian(v)))) }
func (l local) dualNorm(v []float64) float64 { return math.Sqrt(math.Abs(floats.Dot(v, l.inverse(v)))) }

// direction returns a random vector of local norm 1. It lies mostly along the
// long axes of the Dikin ellipsoid, where an assembled Hessian has no digits left.
func (l local) direction(rng *rand.Rand) []float64 {
	across, sizes := gaussian(rng, len(l.x)), slices.Clone(l.x)
	for i, v := range sizes {
		sizes[i] = cmp.Or(v, 1)
	}
	floats.Mul(across, sizes)
	along := l.inverse(floats.DivTo(make([]float64, len(l.x)), gaussian(rng, len(l.x)), sizes))
	v := plus(times(1/l.norm(along), along), 1/l.norm(across), across)
	v = plus(v, rng.NormFloat64()/cmp.Or(l.norm(l.x), 1), l.x)
	return times(1/l.norm(v), v)
}

// result returns what write puts in a vector of NaN.
func result(c barrier.Cone, write func(dst []float64)) []float64 {
	dst := make([]float64, c.Dim())
	floats.AddConst(math.NaN(), dst)
	write(dst)
	return dst
}

func small(t *testing.T, what string, err, bound float64) {
	t.Helper()
	if !(math.Abs(err) <= bound) {
		t.Fatalf("%s: error %.3g, above %.3g", what, err, bound)
	}
}
