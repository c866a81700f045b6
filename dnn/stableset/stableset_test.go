package stableset

import (
	"math/bits"
	"math/rand/v2"
	"slices"
	"strings"
	"testing"

	"github.com/dikin-solver/dikin/conic"
	"github.com/dikin-solver/dikin/dnn"
)

func graphOf(n int, joined func(u, v int) bool) Graph {
	g := Graph{Vertices: n}
	for u := range n {
		for v := range u {
			if joined(u, v) {
				g.Edges = append(g.Edges, [2]int{u, v})
			}
		}
	}
	return g
}

// The words of six bits, joined within the distance 3, are Schrijver's example of
// ϑ′ = 4 below Lovász's ϑ = 16/3.
func TestSignsTightenTheBound(t *testing.T) {
	g := graphOf(64, func(u, v int) bool { return bits.OnesCount(uint(u^v)) <= 3 })
	r, err := Solve(t.Context(), g, dnn.Settings{Method: "split", Threads: 1})
	if err != nil {
		t.Fatal(err)
	}
	if r.UpperBound < 4 || r.UpperBound > 4+1e-5 || len(r.Set) != 4 || !r.ProvedOptimal {
		t.Errorf("the bound is %v and the set %v", r.UpperBound, r.Set)
	}
}

func TestAgainstEnumeration(t *testing.T) {
	random := rand.New(rand.NewPCG(1, 2))
	for trial := range 12 {
		n, density := 1+trial, float64(trial%4)/3
		g := graphOf(n, func(int, int) bool { return random.Float64() < density })
		isStable := func(set int) bool {
			return !slices.ContainsFunc(g.Edges, func(e [2]int) bool { return set>>e[0]&(set>>e[1])&1 == 1 })
		}
		largest := 0
		for set := range 1 << n {
			if isStable(set) {
				largest = max(largest, bits.OnesCount(uint(set)))
			}
		}
		for _, method := range []string{"auto", "split", "hsd"} {
			r, err := Solve(t.Context(), g, dnn.Settings{Method: method, Threads: 1})
			if err != nil {
				t.Fatal(err)
			}
			set := 0
			for _, v := range r.Set {
				set |= 1 << v
			}
			if r.Relaxation.Status != conic.Optimal || !isStable(set) || len(r.Set) != largest || r.UpperBound < float64(largest) || !r.ProvedOptimal {
				t.Errorf("%s, n = %d: %v with %+v, for the stability number %d", method, n, r.Relaxation.Status, r, largest)
			}
		}
	}
}

func TestRefusals(t *testing.T) {
	for want, g := range map[string]Graph{
		"has 0 vertices":   {},
		"edge 0 is [1 1]":  {Vertices: 2, Edges: [][2]int{{1, 1}}},
		"edge 1 is [0 2]":  {Vertices: 2, Edges: [][2]int{{0, 1}, {0, 2}}},
		"the least memory": {Vertices: 1 << 30},
	} {
		if _, err := Solve(t.Context(), g, dnn.Settings{}); err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("the error is %v, want one with %q", err, want)
		}
	}
}
