package qap

import (
	"context"
	"math/rand/v2"
	"slices"
	"testing"
)

func TestExchangeKeepsEveryChangeCurrent(t *testing.T) {
	const n = 7
	random := rand.New(rand.NewPCG(1, 2))
	d := mustData(t, randomIntegers(random, n))
	state := newTabu(d, random.Perm(n))
	for range 20 {
		pair := random.Perm(n)
		state.exchange(pair[0], pair[1])
		for r := range n {
			for s := range r {
				q := slices.Clone(state.p)
				q[r], q[s] = q[s], q[r]
				if got, want := state.delta.At(r, s), d.cost(q)-d.cost(state.p); got != want {
					t.Fatalf("exchanging %d and %d changes the cost by %v, not %v", r, s, want, got)
				}
			}
		}
	}
}

func TestSearchFindsAPlantedOptimum(t *testing.T) {
	// With B = −A renumbered, the Cauchy–Schwarz inequality makes that renumbering optimal.
	const n = 13
	random := rand.New(rand.NewPCG(3, 4))
	a, planted := randomIntegers(random, n).A, random.Perm(n)
	d := mustData(t, Instance{A: filled(n, func(i, j int) float64 { return -a.At(planted[i], planted[j]) }), B: a})
	if found := search(t.Context(), d, random.Perm(n), 100*n*n, random); !slices.Equal(found, planted) {
		t.Errorf("found the cost %v, want %v", d.cost(found), d.cost(planted))
	}
}

func TestCancelledSearchEndsInALocalMinimum(t *testing.T) {
	const n = 12
	random := rand.New(rand.NewPCG(5, 6))
	d := mustData(t, randomIntegers(random, n))
	ctx, cancel := context.WithCancel(t.Context())
	cancel()
	if least := slices.Min(newTabu(d, search(ctx, d, random.Perm(n), 100*n*n, random)).delta.Data); least < 0 {
		t.Errorf("an exchange saves %v", -least)
	}
}
