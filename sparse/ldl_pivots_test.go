package sparse

import (
	"context"
	"errors"
	"math"
	"slices"
	"testing"

	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/gonum/mat"

	"github.com/dikin-solver/dikin/blas"
)

// The matrix [4I a; aᵀ c] has the last pivot c − ‖a‖²/4 on the scale |c| + ‖a‖²/4.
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
				f := analyseWith(upper, negative, tail, limits).NewLDL(blas.Engine{Threads: 1})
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
		f := analyseWith(upper, []bool{false, true}, nil, limits).NewLDL(blas.Engine{})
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
		f := analyseWith(c.upper, c.negative, nil, limits).NewLDL(blas.Engine{Threads: 2})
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

// A pivot that is replaced reveals its scale, which must be |Kⱼⱼ| + Σₖ Lⱼₖ²|dₖ|
// whichever way the updates, of both signs, reach it.
func TestLDLScalesOfPivots(t *testing.T) {
	for _, c := range []ldlCase{
		randomCase(150, 900).withTail(30), bandedCase(120, 40, 1).withTail(5), leavesCase(20, 150, func(int) int { return 12 }).withTail(25),
	} {
		n := c.upper.Cols
		for path, limits := range ldlPaths {
			a := analyseWith(c.upper, c.negative, c.tail, limits)
			order, k := a.partition.Order, mat.DenseCopyOf(c.upper.CSC())
			l, d := mat.NewDense(n, n, nil), make([]float64, n)
			for j, v := range order {
				// With a floor of 2 every pivot is replaced, here by its whole scale.
				d[j] = math.Abs(k.At(int(v), int(v)))
				for p := range j {
					d[j] += l.At(j, p) * l.At(j, p) * math.Abs(d[p])
				}
				d[j] *= c.sign(int(v))
				for i := j + 1; i < n; i++ {
					sum := k.At(int(min(v, order[i])), int(max(v, order[i])))
					for p := range j {
						sum -= l.At(i, p) * d[p] * l.At(j, p)
					}
					l.Set(i, j, sum/d[j])
				}
			}
			f := a.NewLDL(blas.Engine{Threads: 1})
			replaced, err := f.Factor(t.Context(), c.upper.Value, 2, 1)
			x := make([]float64, n)
			x[order[n-1]] = 1
			f.Solve(x)
			if got := 1 / x[order[n-1]]; replaced != n || err != nil || !(math.Abs(got/d[n-1]-1) < 1e-12) {
				t.Errorf("%s, %s: the last pivot is %g, not %g; replaced %d, error %v", c.name, path, got, d[n-1], replaced, err)
			}
		}
	}
}
