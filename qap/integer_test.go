package qap

import (
	"math"
	"math/rand/v2"
	"testing"

	"github.com/dikin-solver/dikin/qap/internal/permute"
)

func TestIntegerBound(t *testing.T) {
	const n = 3
	distance := filled(n, func(i, j int) float64 { return math.Abs(float64(i - j)) })
	constant := func(v float64) func(i, j int) float64 { return func(int, int) float64 { return v } }
	upper := filled(n, func(i, j int) float64 { return float64(max(0, j-i)) })
	for name, c := range map[string]struct {
		in          Instance
		lower, want float64
	}{
		"symmetric":            {Instance{A: distance, B: distance}, 4.2, 6},
		"negative":             {Instance{A: distance, B: distance}, -3.5, -2},
		"already even":         {Instance{A: distance, B: distance}, 4, 4},
		"one diagonal":         {Instance{A: distance, B: filled(n, constant(1))}, 4.2, 6},
		"both diagonals":       {Instance{A: filled(n, constant(1)), B: filled(n, constant(-1))}, 4.2, 5},
		"asymmetric":           {Instance{A: distance, B: upper}, 4.2, 5},
		"asymmetric with even": {Instance{A: filled(n, constant(2)), B: upper}, 4.2, 6},
		"odd linear term":      {Instance{A: distance, B: distance, Linear: upper}, 4.2, 5},
		"even linear term":     {Instance{A: distance, B: distance, Linear: filled(n, constant(-4))}, 4.2, 6},
		"fractional":           {Instance{A: distance, B: distance, Linear: filled(n, constant(0.5))}, 4.2, math.NaN()},
	} {
		if got := mustData(t, c.in).integerBound(c.lower); math.Float64bits(got) != math.Float64bits(c.want) {
			t.Errorf("%s: %v rounds to %v, want %v", name, c.lower, got, c.want)
		}
	}
}

func TestCostsAreEvenOnlyWhereTheyAre(t *testing.T) {
	random, claims := rand.New(rand.NewPCG(1, 2)), 0
	for range 2000 {
		d := mustData(t, drawn(3, func() float64 { return float64(2*random.IntN(5) - 4 + random.IntN(6)/5) }))
		if !d.costsAreEven() {
			continue
		}
		claims++
		for p := range permute.All(d.n) {
			if math.Mod(d.cost(p), 2) != 0 {
				t.Fatalf("%v costs %v", p, d.cost(p))
			}
		}
	}
	if claims == 0 {
		t.Error("no instance was claimed to be even")
	}
}
