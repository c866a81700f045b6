package barrier_test

import (
	"fmt"
	"go/ast"
	"go/parser"
	"go/token"
	"math"
	"math/rand/v2"
	"path/filepath"
	"slices"
	"strings"
	"testing"

	"github.com/dikin-solver/dikin/barrier"
)

// A random direction seldom comes near the bound |∇³f[u, u, u]| ≤ 2, so this climbs
// to the worst one by the power method. The semidefinite barrier attains the bound at
// every point, and the search must find that.
func TestSelfConcordanceInTheWorstDirection(t *testing.T) {
	eachCone(t, slices.Concat(builtIn, composite, allDomains), func(t *testing.T, c barrier.Cone, rng *rand.Rand) {
		worst := 0.0
		for _, distance := range []float64{0.9, 0.5, 0.1, 1e-2, 1e-4} {
			centre := interior(c)
			point, way := boundaryWithin(rng, centre, 5*max(centre[0], 1), c.Contains)
			l := local{barrier.Complete(c), plus(point, -distance, way)}
			u := l.direction(rng)
			for range 12 {
				u = l.inverse(l.third(u, u))
				size := l.norm(u)
				small(t, fmt.Sprint("self-concordance at ", l.x), size, 2+1e-5)
				worst, u = max(worst, size), times(1/size, u)
			}
		}
		if _, tight := c.(barrier.PSD); tight {
			small(t, "the worst direction", worst-2, 1e-6)
		}
	})
}

// The identities hold for any barrier, so these values tie each to its published formula.
func TestPublishedFormulas(t *testing.T) {
	const r = math.Sqrt2
	for _, test := range []struct {
		set     barrier.Cone
		point   []float64
		product float64 // of the arguments of the logarithms
	}{
		{barrier.Exponential{}, []float64{1, 2, 6}, (2*math.Log(3) - 1) * 2 * 6},
		{barrier.Power{Alpha: 0.25}, []float64{81, 16, -20}, (24*24 - 20*20) * 27 * 2},
		{barrier.NesterovPower{Alpha: 0.25}, []float64{81, 16, -20}, (24*24 - 20*20) * 81 * 16},
		// By symmetry the lifting has y = (4, 4).
		{barrier.PNorm{P: 2, NormDim: 2}, []float64{8, 3, -3}, (32 - 9) * (32 - 9) * 32},
		{barrier.ExpEpigraph{}, []float64{5, 1}, (math.Log(5) - 1) * 5},
		{barrier.EntropyEpigraph{}, []float64{5, 3}, (5 - 3*math.Log(3)) * 3},
		{barrier.PowerEpigraph{P: 3}, []float64{27, -2}, (9 - 4) * 27 * 27},
		{barrier.MatrixEpigraph{Rows: 2, Cols: 1}, []float64{4, 3 * r, 9, 1, 2}, 3*5 - 1},
		{barrier.QuantumEntropy{Order: 2}, []float64{5, 2, r, 2}, (5 - 3*math.Log(3)) * 3},
	} {
		small(t, fmt.Sprint(test.set), test.set.Value(test.point)+math.Log(test.product), 1e-13)
	}
}

func TestEveryBarrierIsOnATestList(t *testing.T) {
	unlisted := exportedBarriers(t)
	if len(unlisted) == 0 {
		t.Fatal("the source declares no barrier")
	}
	delete(unlisted, "barrier.Zero") // which has no interior
	for _, c := range slices.Concat(builtIn, composite, domains) {
		delete(unlisted, fmt.Sprintf("%T", c))
	}
	if len(unlisted) > 0 {
		t.Errorf("the identities are not tested on %v", unlisted)
	}
}

// exportedBarriers returns the exported types of the package with a method Parameter.
func exportedBarriers(t *testing.T) map[string]bool {
	paths, _ := filepath.Glob("*.go")
	types := map[string]bool{}
	for _, path := range slices.DeleteFunc(paths, func(p string) bool { return strings.HasSuffix(p, "_test.go") }) {
		file, err := parser.ParseFile(token.NewFileSet(), path, nil, 0)
		if err != nil {
			t.Fatal(err)
		}
		for _, declaration := range file.Decls {
			if f, ok := declaration.(*ast.FuncDecl); ok && f.Recv != nil && f.Name.Name == "Parameter" {
				if name, ok := f.Recv.List[0].Type.(*ast.Ident); ok && name.IsExported() {
					types["barrier."+name.Name] = true
				}
			}
		}
	}
	return types
}
