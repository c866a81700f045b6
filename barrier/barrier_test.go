package barrier_test

import (
	"fmt"
	"math"
	"math/rand/v2"
	"slices"
	"strings"
	"sync"
	"testing"

	"github.com/dikin-solver/dikin/barrier"
)

func callOracles(c barrier.Full, dst, x []float64) {
	c.Interior(dst)
	c.Contains(x)
	c.Value(x)
	c.Gradient(dst, x)
	c.HessianProduct(dst, x, x)
	c.InverseHessianProduct(dst, x, x)
	c.ThirdDerivative(dst, x, x, x)
	c.DualContains(x)
	c.ConjugateValue(x)
	c.ConjugateGradient(dst, x)
}

// Each point is on the boundary by the cone's definition, which fixes the order
// and the scaling of its entries.
func TestDefinitions(t *testing.T) {
	for _, test := range []struct {
		cone, dual barrier.Full
		point      []float64
		bound      int // the entry whose increase leads inside
	}{
		{barrier.SecondOrder(3), barrier.SecondOrder(3), []float64{5, 3, -4}, 0},
		{barrier.PSD(3), barrier.PSD(3), []float64{1, 0, 7, 2 * math.Sqrt2, 0, 4}, 5},
		{barrier.Exponential{}, barrier.DualExponential{}, []float64{4, 2, 2 * math.Exp(2)}, 2},
		{barrier.DualExponential{}, barrier.Exponential{}, []float64{-2, 4, 2 * math.Exp(-3)}, 2},
		{barrier.Power{Alpha: 0.25}, barrier.DualPower{Alpha: 0.25}, []float64{81, 16, -24}, 0},
		{barrier.DualPower{Alpha: 0.25}, barrier.Power{Alpha: 0.25}, []float64{81.0 / 4, 12, 24}, 0},
		{
			barrier.GenPower{Alpha: []float64{0.5, 0.25, 0.25}, NormDim: 2},
			barrier.DualGenPower{Alpha: []float64{0.5, 0.25, 0.25}, NormDim: 2}, []float64{25, 16, 1, 6, 8}, 1,
		},
	} {
		for _, factor := range []float64{1 - 1e-13, 1 + 1e-13} {
			x := slices.Clone(test.point)
			x[test.bound] *= factor
			if want := factor > 1; test.cone.Contains(x) != want || test.dual.DualContains(x) != want {
				t.Errorf("%v or the dual of %v misplaces %v", test.cone, test.dual, x)
			}
		}
	}
}

func TestEmptyCones(t *testing.T) {
	for _, c := range []barrier.Full{barrier.Zero(0), barrier.Nonnegative(0), barrier.SecondOrder(0), barrier.PSD(0)} {
		callOracles(c, nil, nil)
		if barrier.Validate(c) != nil || c.Dim() != 0 || c.Parameter() != 0 || !c.Contains(nil) ||
			c.Value(nil) != 0 || c.ConjugateValue(nil) != 0 {
			t.Errorf("%v is not a valid cone of one point", c)
		}
		if algebra, ok := c.(barrier.Jordan); ok {
			algebra.Product(nil, nil, nil)
			algebra.Eigenvalues(nil, nil)
			algebra.Spectral(nil, nil, math.Sqrt)
			algebra.Quadratic(nil, nil, nil)
		}
	}
}

func TestZero(t *testing.T) {
	c, off := barrier.Zero(2), []float64{0, -1}
	if !c.Contains(result(c, c.Interior)) || c.Contains(off) || !math.IsInf(c.Value(off), 1) {
		t.Error("the cone is not the origin alone")
	}
	if !c.DualContains(off) || c.DualContains([]float64{math.NaN(), 0}) {
		t.Error("the dual cone is not the whole space")
	}
}

func TestSmallConesDoNotAllocate(t *testing.T) {
	if testing.CoverMode() != "" {
		t.Skip("coverage counters prevent inlining")
	}
	eachCone(t, slices.Concat(builtIn, domains[:7]), func(t *testing.T, c barrier.Cone, _ *rand.Rand) {
		if _, pooled := c.(barrier.PSD); pooled {
			return // the race detector empties pools at random
		}
		full, x, dst := barrier.Complete(c), interior(c), interior(c)
		if n := testing.AllocsPerRun(10, func() { callOracles(full, dst, x) }); n > 0 {
			t.Errorf("%v allocations", n)
		}
	})
}

func TestConcurrentUse(t *testing.T) {
	eachCone(t, []barrier.Cone{barrier.PSD(3), maxNorm{4}}, func(t *testing.T, c barrier.Cone, rng *rand.Rand) {
		full := barrier.Complete(c)
		var group sync.WaitGroup
		for range 4 {
			l := local{full, sample(rng, c, 0.1)}
			run := func() []float64 {
				back := result(c, func(dst []float64) { full.ConjugateGradient(dst, times(-1, l.gradient())) })
				return slices.Concat(back, l.inverse(l.x), l.third(l.x, l.x))
			}
			want := run()
			group.Go(func() {
				for range 50 {
					if !slices.Equal(run(), want) {
						t.Error("a result changed under concurrent use")
					}
				}
			})
		}
		group.Wait()
	})
}

// ownThird has one optional oracle, which gives itself away.
type ownThird struct{ maxNorm }

func (ownThird) ThirdDerivative(dst, _, _, _ []float64) { dst[0] = 42 }

func TestCompleteKeepsOwnOracles(t *testing.T) {
	if _, same := barrier.Complete(barrier.PSD(2)).(barrier.PSD); !same {
		t.Error("a full cone was wrapped")
	}
	l := local{barrier.Complete(ownThird{maxNorm{1}}), []float64{2, 1}}
	if l.third(l.x, l.x)[0] != 42 {
		t.Error("the cone's own third derivative was replaced")
	}
}

type wrongParameter struct{ maxNorm }

func (wrongParameter) Parameter() float64 { return 7 }

type wrongInterior struct{ maxNorm }

func (wrongInterior) Interior(dst []float64) { clear(dst) }

type wrongHessian struct{ maxNorm }

func (wrongHessian) HessianProduct(dst, _, v []float64) { copy(dst, v) }

func TestValidateRefuses(t *testing.T) {
	for _, test := range []struct {
		cone barrier.Cone
		want string
	}{
		{nil, "nil"},
		{(*maxNorm)(nil), "nil"},
		{new(barrier.Zero), "not a pointer"},
		{barrier.Nonnegative(-1), "Nonnegative(-1): the size is negative"},
		{barrier.PSD(-1), "negative"},
		{barrier.PSD(math.MaxInt), "too large"},
		{barrier.Power{Alpha: 1}, "between 0 and 1"},
		{barrier.DualPower{Alpha: math.NaN()}, "between 0 and 1"},
		{barrier.GenPower{}, "sum to 0"},
		{barrier.GenPower{Alpha: []float64{1.5, -0.5}}, "exponent 1 is -0.5"},
		{barrier.DualGenPower{Alpha: []float64{0.5, 0.25}}, "sum to 0.75"},
		{barrier.GenPower{Alpha: []float64{1}, NormDim: -1}, "negative"},
		{maxNorm{-1}, "dimension is 0"},
		{bare{barrier.Zero(1)}, "parameter is 0"},
		{wrongParameter{maxNorm{2}}, "must equal the parameter 7"},
		{wrongInterior{maxNorm{2}}, "fails Contains"},
		{wrongHessian{maxNorm{2}}, "entry 0 of ∇²f(x)·x"},
	} {
		if err := barrier.Validate(test.cone); err == nil || !strings.Contains(err.Error(), test.want) {
			t.Errorf("got %v, want an error with %q", err, test.want)
		}
	}
}

func BenchmarkOracles(b *testing.B) {
	for _, c := range []barrier.Cone{barrier.Exponential{}, barrier.Power{Alpha: 0.3}, bare{barrier.Exponential{}}} {
		l := local{barrier.Complete(c), sample(rand.New(rand.NewPCG(1, 2)), c, 1e-3)}
		z, dst := times(-1, l.gradient()), interior(c)
		run := func(name string, oracle func()) {
			b.Run(fmt.Sprint(c, "/", name), func(b *testing.B) {
				b.ReportAllocs()
				for b.Loop() {
					oracle()
				}
			})
		}
		run("hessian", func() { l.HessianProduct(dst, l.x, z) })
		run("inverse", func() { l.InverseHessianProduct(dst, l.x, z) })
		run("third", func() { l.ThirdDerivative(dst, l.x, z, z) })
		run("conjugate", func() { l.ConjugateGradient(dst, z) })
	}
}
