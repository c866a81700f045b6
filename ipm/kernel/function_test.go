package kernel

import (
	"math"
	"testing"
)

var builtIn = []Function{
	Exponential{}, Exponential{P: 5}, Exponential{P: 1, Q: 3}, Exponential{P: 2.5, Q: 1.5},
	Logarithmic{}, SelfRegular{}, Power{}, Power{Q: 1 + 1e-9}, Power{Q: 7},
}

func TestBuiltInKernelsAreEligible(t *testing.T) {
	for _, f := range builtIn {
		if err := sample(f); err != nil {
			t.Errorf("%#v: %v", f, err)
		}
		curvature := func(x float64) float64 { return (f.Derivative(1.001*x) - f.Derivative(x)) / (0.001 * x) }
		for x := 0.3; x < 10; x *= 1.3 {
			if !(curvature(x) > curvature(1.3*x) && curvature(x) > 1) {
				t.Errorf("%#v: ψ″ does not fall towards 1 at %g", f, x)
			}
			if !(f.Value(x) <= (f.Value(x/1.2)+f.Value(1.2*x))/2) {
				t.Errorf("%#v is not exponentially convex at %g", f, x)
			}
		}
		if value, slope := f.Value(1e-300), f.Derivative(1e-300); !(value > 600 && slope < -1e299) {
			t.Errorf("%#v has ψ = %g and ψ′ = %g next to 0", f, value, slope)
		}
	}
}

func TestValues(t *testing.T) {
	for f, want := range map[Function]float64{
		Exponential{P: 2, Q: 3}: -0.375 + (math.Exp(14)-1)/6,
		Logarithmic{}:           -0.375 + math.Ln2,
		Power{}:                 -0.375 + math.Ln2,
		SelfRegular{}:           1.125,
		Power{Q: 3}:             1.125,
	} {
		if got := f.Value(0.5); math.Abs(got-want) > 1e-14*want {
			t.Errorf("%#v has ψ(1/2) = %g, want %g", f, got, want)
		}
	}
}

func TestParametersFollowTheRank(t *testing.T) {
	for _, c := range []struct {
		given, want Function
		rank        int
	}{
		{nil, Exponential{P: math.Log(100)}, 100},
		{nil, Exponential{P: 1}, 2},
		{&Exponential{Q: 2}, Exponential{P: math.Log(100), Q: 2}, 100},
		{Exponential{P: 3}, Exponential{P: 3}, 100},
		{&Power{}, Power{Q: math.Log(100)}, 100},
		{Power{Q: 2}, Power{Q: 2}, 100},
	} {
		if got := forRank(byValue(c.given), c.rank); got != c.want {
			t.Errorf("%#v at rank %d is %#v, want %#v", c.given, c.rank, got, c.want)
		}
	}
}

// TestDefaultStep holds Theorem 3.2, that (26) is below (23), and compares (23)
// with its closed form for the logarithmic kernel.
func TestDefaultStep(t *testing.T) {
	type opaque struct{ Function }
	for sigma := 1.0; sigma < 1e9; sigma *= 3 {
		for _, f := range builtIn[:4] {
			if short, long := defaultStep(f, sigma), defaultStep(opaque{f}, sigma); !(0 < short && short < long) {
				t.Errorf("%#v at σ = %g has the steps %g by (26) and %g by (23)", f, sigma, short, long)
			}
		}
		inverse := func(sigma float64) float64 { return 2 / (sigma + math.Hypot(sigma, 2)) }
		want := (inverse(sigma) - inverse(4*sigma/3)) / sigma
		if got := defaultStep(Logarithmic{}, sigma); math.Abs(got-want) > 1e-10*want {
			t.Errorf("the logarithmic step at σ = %g is %g, want %g", sigma, got, want)
		}
	}
	if got, want := defaultStep(Exponential{P: 2, Q: 1}, math.Exp(2)/3), 1/(3+48*math.Exp(2)); math.Abs(got-want) > 1e-14*want {
		t.Errorf("(26) gives %g, want %g", got, want)
	}
}
