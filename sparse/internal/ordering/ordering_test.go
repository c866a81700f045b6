package ordering_test

import (
	"math"
	"math/rand/v2"
	"slices"
	"testing"

	"github.com/dikin-solver/dikin/sparse/internal/graphtest"
	"github.com/dikin-solver/dikin/sparse/internal/ordering"
	"github.com/dikin-solver/dikin/sparse/internal/symbolic"
)

func fill(g *ordering.Graph, order []int32) (entries int) {
	for _, count := range symbolic.NewTree(g, order).Count {
		entries += int(count)
	}
	return entries
}

func TestOrdersArePermutations(t *testing.T) {
	random := rand.New(rand.NewPCG(1, 2))
	graphs := []*ordering.Graph{
		graphtest.Grid(0, 1).Graph(0), graphtest.Grid(30, 2).Graph(50), graphtest.Clique(150).Graph(0),
		graphtest.Clique(60).Graph(20), graphtest.Random(3000, 4500, random).Graph(0),
	}
	for range 150 {
		n := 1 + random.IntN(400)
		graphs = append(graphs, graphtest.Random(n, random.IntN(5*n), random).Graph(random.IntN(3)*random.IntN(n)/2))
	}
	for k, g := range graphs {
		core := ordering.NewCore(g)
		for _, order := range [][]int32{core.MinimumDegree(), core.Dissect(math.Inf(1))} {
			if slices.Sort(order); !slices.Equal(order, graphtest.Natural(g.Free)) {
				t.Errorf("graph %d: the order has the nodes %v", k, order)
			}
		}
	}
}

func TestMinimumDegreeAvoidsAvoidableFill(t *testing.T) {
	const n = 2000
	random := rand.New(rand.NewPCG(3, 4))
	tree, band, arrow := make(graphtest.Pattern, n), make(graphtest.Pattern, n), make(graphtest.Pattern, n)
	for j := 1; j < n; j++ {
		tree.Join(random.IntN(j), j)
		for i := max(0, j-5); i < j; i++ {
			band.Join(i, j)
		}
		for i := range min(j, 3) {
			arrow.Join(i, j)
		}
		arrow.Join(j-1, j)
	}
	for name, test := range map[string]struct {
		pattern graphtest.Pattern
		fill    int
	}{
		"tree": {tree, 0}, "arrow": {arrow, 0}, "clique": {graphtest.Clique(50), 0},
		// In the last few columns a supervariable inside the band has the least
		// external degree, and fills their triangle.
		"band": {band, 5 * 4 / 2},
	} {
		g := test.pattern.Graph(0)
		if got, want := fill(g, ordering.NewCore(g).MinimumDegree()), len(g.Adjacent)/2; got > want+test.fill {
			t.Errorf("%s: the factor has %d entries, and the matrix %d", name, got, want)
		}
	}
}

// A band that ends in the halo has no fill only if it is eliminated from its
// other end, wherever the numbering starts.
func TestMinimumDegreeSeesTheHalo(t *testing.T) {
	const n, halo = 100, 8
	for _, end := range []int{0, n - 1} {
		p := make(graphtest.Pattern, n+halo)
		for j := range n {
			for i := max(0, j-2); i < j; i++ {
				p.Join(i, j)
			}
		}
		for h := range halo {
			p.Join(end, n+h)
		}
		g := p.Graph(halo)
		if got, want := fill(g, ordering.NewCore(g).MinimumDegree()), len(g.Adjacent)/2; got != want {
			t.Errorf("halo at node %d: the factor has %d entries, and the matrix %d", end, got, want)
		}
	}
}

func TestMinimumDegreeIsNearExactMinimumDegree(t *testing.T) {
	random := rand.New(rand.NewPCG(5, 6))
	for k, p := range []graphtest.Pattern{graphtest.Grid(20, 2), graphtest.Grid(7, 3), graphtest.Random(400, 900, random)} {
		g, filled, exact := p.Graph(0), p.Dense(), 0
		left := graphtest.Natural(g.Free)
		for len(left) > 0 {
			v := slices.MinFunc(left, func(u, v int32) int { return filled.Degree(u) - filled.Degree(v) })
			exact += len(filled.Eliminate(v))
			left = slices.DeleteFunc(left, func(u int32) bool { return u == v })
		}
		if got := fill(g, ordering.NewCore(g).MinimumDegree()); got > exact+exact/20 {
			t.Errorf("graph %d: %d entries, against %d with exact degrees", k, got, exact)
		}
	}
}

func TestDissectionBeatsMinimumDegreeOnACube(t *testing.T) {
	g := graphtest.Grid(20, 3).Graph(0)
	core := ordering.NewCore(g)
	degree, order := symbolic.NewTree(g, core.MinimumDegree()).Flops(), core.Dissect(math.Inf(1))
	if !slices.Equal(order, core.Dissect(degree)) {
		t.Error("a second dissection differs")
	}
	if flops := symbolic.NewTree(g, order).Flops(); flops > 0.7*degree {
		t.Errorf("dissection takes %g flops, and minimum degree %g", flops, degree)
	}
	if core.Dissect(1000) != nil {
		t.Error("dissection went on after a separator that was too dear")
	}
}
