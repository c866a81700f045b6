package ordering_test

import (
	"math/rand/v2"
	"slices"
	"testing"

	"github.com/dikin-solver/dikin/sparse/internal/graphtest"
	"github.com/dikin-solver/dikin/sparse/internal/ordering"
)

func TestHollowNodesFollowANeighbour(t *testing.T) {
	random := rand.New(rand.NewPCG(5, 6))
	for range 100 {
		// The rows of a saddle-point matrix meet only its columns, or nothing.
		columns, rows := 1+random.IntN(80), 1+random.IntN(60)
		pattern, hollow := make(graphtest.Pattern, columns+rows), make([]bool, columns+rows)
		for i := columns; i < len(hollow); i++ {
			hollow[i] = true
			for _, j := range random.Perm(columns)[:min(columns, random.IntN(5))] {
				pattern.Join(j, i)
			}
		}
		g := pattern.Graph(0)
		order := ordering.Delay(g, ordering.NewCore(g).MinimumDegree(), hollow)
		if !slices.Equal(slices.Sorted(slices.Values(order)), graphtest.Natural(g.Free)) {
			t.Fatalf("the order has the nodes %v", order)
		}
		for k, v := range order {
			earlier := func(u int32) bool { return slices.Contains(order[:k], u) }
			if hollow[v] && len(g.Neighbours(v)) > 0 && !slices.ContainsFunc(g.Neighbours(v), earlier) {
				t.Fatalf("node %d comes before all its neighbours in %v", v, order)
			}
		}
	}
}
