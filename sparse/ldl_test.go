package sparse

import (
	"context"
	"errors"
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
	cases := []ldlCase{
		randomCase(0, 0), randomCase(1, 0), randomCase(30, 0), randomCase(12, 20), randomCase(300, 400), randomCase(700, 5000),
		randomCase(1, 0).withTail(1), randomCase(60, 200).withTail(60), randomCase(200, 500).withTail(1),
		randomCase(700, 2000).withTail(300), meshCase(40, 40, 1), meshCase(11, 11, 11), meshCase(130, 130, 1), meshCase(30, 30, 1).withTail(40),
		bandedCase(500, 1, 0), bandedCase(500, 30, 0), bandedCase(900, 0, 1), bandedCase(900, 3, 4), bandedCase(300, 300, 0),
		blocksCase(40), leavesCase(15, 500, func(int) int { return 15 }), leavesCase(280, 450, func(i int) int { return i % 200 }),
		schurCase(420, 900, 3),
	}
	for k, c := range cases {
		want := normalVector(c.upper.Cols)
		b := c.multiply(want)
		for path, limits := range ldlPaths {
			t.Run(fmt.Sprintf("%d %s/%s", k, c.name, path), func(t *testing.T) {
				a := analyseLDL(c.upper, c.negative, c.tail, limits)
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
			f := analyseLDL(c.upper, c.negative, c.tail, limits).NewLDL(blas.Engine{Threads: 1 + n%4})
			if x := c.solve(t, f, b); !floats.EqualApprox(x, want.RawVector().Data, 1e-11) {
				t.Errorf("order %d, %s: got %v, want %v", n, path, x, want.RawVector().Data)
			}
		}
	}
}

// The matrix [I A; Aᵀ c] has the last pivot c − ‖A‖² on the scale |c| + ‖A‖²,
// whichever way the updates reach it.
func TestLDLReplacesPivotsOnTheirScale(t *testing.T) {
	const leaves, boost = 100, 0.25
	for _, test := range []struct {
		corner, floor, pivot float64
		negative             bool
		replaced             int
	}{
		{corner: 101, floor: 0.004, pivot: 1},
		{corner: 101, floor: 0.005, pivot: boost * 201, replaced: 1},
		{corner: 100, pivot: boost * 200, replaced: 1},
		{corner: 60, pivot: boost * 160, replaced: 1},
		{corner: 60, negative: true, pivot: -40},
		{corner: 140, negative: true, pivot: -boost * 240, replaced: 1},
	} {
		var b Builder
		for i := range leaves {
			b.Add(i, i, 4)
			b.Add(i, leaves, 2)
		}
		b.Add(leaves, leaves, test.corner)
		upper, negative := b.Matrix(leaves+1, leaves+1), make([]bool, leaves+1)
		negative[leaves] = test.negative
		for path, limits := range ldlPaths {
			for _, tail := range [][]int{nil, {leaves}} {
				f := analyseLDL(upper, negative, tail, limits).NewLDL(blas.Engine{Threads: 1})
				replaced, err := f.Factor(t.Context(), upper.Value, test.floor, boost)
				x := make([]float64, leaves+1)
				x[leaves] = 1
				f.Solve(x)
				if err != nil || replaced != test.replaced || !(math.Abs(x[leaves]*test.pivot-1) < 1e-12) {
					t.Errorf("%+v, %s, tail %v: pivot %g, replaced %d, error %v", test, path, tail, 1/x[leaves], replaced, err)
				}
			}
		}
	}
}

func TestLDLReplacesZeroPivots(t *testing.T) {
	upper := &Matrix{Rows: 2, Cols: 2, Start: []int{0, 1, 2}, Index: []int{0, 1}, Value: []float64{0, 0}}
	for path, limits := range ldlPaths {
		f := analyseLDL(upper, []bool{false, true}, nil, limits).NewLDL(blas.Engine{})
		replaced, err := f.Factor(t.Context(), upper.Value, 1e-13, 0.25)
		x := []float64{1, 1}
		f.Solve(x)
		if replaced != 2 || err != nil || !slices.Equal(x, []float64{4, -4}) {
			t.Errorf("%s: x = %v, replaced %d, error %v", path, x, replaced, err)
		}
	}
}

func TestLDLFailsAndRecovers(t *testing.T) {
	c := randomCase(150, 700)
	want := normalVector(c.upper.Cols)
	cancelled, cancel := context.WithCancel(t.Context())
	cancel()
	for path, limits := range ldlPaths {
		f := analyseLDL(c.upper, c.negative, nil, limits).NewLDL(blas.Engine{Threads: 2})
		if _, err := f.Factor(cancelled, c.upper.Value, 0, 1); !errors.Is(err, context.Canceled) {
			t.Errorf("%s: a cancelled context gives the error %v", path, err)
		}
		if _, err := f.Factor(t.Context(), c.upper.Value[1:], 0, 1); err == nil {
			t.Errorf("%s: too few values are accepted", path)
		}
		for k := 0; k < len(c.upper.Value); k += 37 {
			values := slices.Clone(c.upper.Value)
			values[k] = []float64{math.NaN(), math.Inf(1), math.Inf(-1)}[k%3]
			if _, err := f.Factor(t.Context(), values, 1e-13, 1e-7); err == nil {
				t.Errorf("%s: %g in entry %d is accepted", path, values[k], k)
			}
		}
		if x := c.solve(t, f, c.multiply(want)); !floats.EqualApprox(x, want, 1e-10) {
			t.Errorf("%s: after the failures the error is %g", path, floats.Distance(x, want, 2))
		}
	}
}
