package barrier

import (
	"math"
	"math/rand/v2"
	"testing"
)

func TestLogarithmsAgreeWithTheLibrary(t *testing.T) {
	agree := func(name string, x, got, want float64) {
		if got != want && !(math.Abs(got-want) <= 4*epsilon*math.Abs(want)) && !(math.IsNaN(got) && math.IsNaN(want)) {
			t.Fatalf("%s(%v) = %v, want %v", name, x, got, want)
		}
	}
	xs := []float64{0, 1, -1, -2, 0.75, 1.5, 5e-324, math.MaxFloat64, math.Inf(1), math.NaN()}
	rng := rand.New(rand.NewPCG(1, 0))
	for range 20000 {
		tiny := math.Ldexp(rng.Float64()-0.5, -rng.IntN(60))
		xs = append(xs, tiny, 1+tiny, 4*rng.Float64(), math.Ldexp(rng.Float64(), rng.IntN(2040)-1020))
	}
	for _, x := range xs {
		agree("logarithm", x, logarithm(x), math.Log(x))
		agree("logOnePlus", x, logOnePlus(x), math.Log1p(x))
	}
}
