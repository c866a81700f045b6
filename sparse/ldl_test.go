package sparse

import (
	"fmt"
	"math"
	"math/rand/v2"
	"slices"
	"testing"

	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/gonum/mat"

	"github.com/dikin-solver/dikin/blas"
	"github.com/dikin-solver/dikin/sparse/internal/symbolic"
)

var ldlPaths = map[string]symbolic.Thresholds{
	"default":    symbolic.DefaultThresholds,
	"simplicial": {Short: math.MaxInt32, Fan: math.MaxInt32},
	"supernodal": {},
}

// tailTerm is the entry (i, j) of a positive semidefinite term of rank one on
// the indices of the tail that have positive pivots.
func (c ldlCase) tailTerm(i, j int) float64 {
	if c.sign(c.tail[i]) < 0 || c.sign(c.tail[j]) < 0 {
		return 0
	}
	return float64(1+i%3) * float64(1+j%3) / 8
}

// aboveTail is what lies above the diagonal of the tail, and must stay there.
const aboveTail = 12345

func (c ldlCase) fillTail(f *LDL) {
	for i := range c.tail {
		for j := range c.tail {
			f.Tail().Set(i, j, aboveTail)
			if j <= i {
				f.Tail().Set(i, j, c.tailTerm(i, j))
			}
		}
	}
}

func (c ldlCase) multiply(x []float64) []float64 {
	y := make([]float64, len(x))
	c.upper.MulSymVec(y, 1, x)
	for i, row := range c.tail {
		for j, column := range c.tail {
			y[row] += c.tailTerm(i, j) * x[column]
		}
	}
	return y
}

// solve factors the case and returns K⁻¹b.
func (c ldlCase) solve(t *testing.T, f *LDL, b []float64) []float64 {
	t.Helper()
	c.fillTail(f)
	if replaced, err := f.Factor(t.Context(), c.upper.Value, 1e-13, 1e-7); replaced != 0 || err != nil {
		t.Fatalf("replaced %d pivots, with the error %v", replaced, err)
	}
	for i := range c.tail {
		if slices.ContainsFunc(f.Tail().Row(i)[i+1:], func(v float64) bool { return v != aboveTail }) {
			t.Fatalf("row %d of the tail was written above the diagonal", i)
		}
	}
	x := slices.Clone(b)
	f.Solve(x)
	return x
}

func normalVector(n int) []float64 {
	random, x := rand.New(rand.NewPCG(7, 8)), make([]float64, n)
	for i := range x {
		x[i] = random.NormFloat64()
	}
	return x
}

func TestLDLSolves(t *testing.T) {
	const largeCase = 20000 // entries, from which the other paths only cost time
	cases := []ldlCase{
		randomCase(0, 0), randomCase(1, 0), randomCase(30, 0), randomCase(12, 20), randomCase(300, 400), randomCase(500, 4000),
		randomCase(1, 0).withTail(1), randomCase(60, 200).withTail(60), randomCase(200, 500).withTail(1),
		randomCase(700, 2000).withTail(300), meshCase(40, 40, 1), meshCase(11, 11, 11), meshCase(130, 130, 1), meshCase(30, 30, 1).withTail(40),
		bandedCase(500, 1, 0), bandedCase(500, 30, 0), bandedCase(900, 0, 1), bandedCase(900, 3, 4), bandedCase(300, 300, 0),
		blocksCase(40), leavesCase(15, 500, func(int) int { return 15 }), leavesCase(280, 450, func(i int) int { return i % 200 }),
		schurCase(420, 900, 3),
	}
	random := rand.New(rand.NewPCG(9, 10))
	for k := range 24 {
		cases = append(cases, patchworkCase(random, 30<<(k%6)))
	}
	for k, c := range cases {
		want := normalVector(c.upper.Cols)
		b := c.multiply(want)
		for path, limits := range ldlPaths {
			if path != "default" && len(c.upper.Value) > largeCase {
				continue
			}
			t.Run(fmt.Sprintf("%d %s/%s", k, c.name, path), func(t *testing.T) {
				a := analyseWith(c.upper, c.negative, c.tail, limits)
				for _, threads := range []int{1, 2 + k%3} {
					f := a.NewLDL(blas.Engine{Threads: threads})
					x := c.solve(t, f, b)
					if !floats.EqualApprox(x, want, 1e-10) {
						t.Errorf("%d threads: the error is %g", threads, floats.Distance(x, want, 2))
					}
					if threads > 1 && !slices.Equal(x, c.solve(t, f, b)) {
						t.Errorf("%d threads: factoring again gives other bits", threads)
					}
				}
			})
		}
	}
}

func TestLDLAgreesWithDenseLU(t *testing.T) {
	for n := 1; n <= 70; n++ {
		c := randomCase(n, n*(n%7)).withTail(n % 4 * n / 4)
		k, unit := mat.NewDense(n, n, nil), make([]float64, n)
		for j := range n {
			unit[j] = 1
			k.SetCol(j, c.multiply(unit))
			unit[j] = 0
		}
		b := normalVector(n)
		var want mat.VecDense
		if err := want.SolveVec(k, mat.NewVecDense(n, b)); err != nil {
			t.Fatal(err)
		}
		for path, limits := range ldlPaths {
			f := analyseWith(c.upper, c.negative, c.tail, limits).NewLDL(blas.Engine{Threads: 1 + n%4})
			if x := c.solve(t, f, b); !floats.EqualApprox(x, want.RawVector().Data, 1e-11) {
				t.Errorf("order %d, %s: got %v, want %v", n, path, x, want.RawVector().Data)
			}
		}
	}
}
