package sparse

import (
	"math"
	"runtime"
	"testing"

	"github.com/dikin-solver/dikin/blas"
)

// allocated returns the bytes that run allocates.
func allocated(run func()) float64 {
	var before, after runtime.MemStats
	runtime.ReadMemStats(&before)
	run()
	runtime.ReadMemStats(&after)
	return float64(after.TotalAlloc - before.TotalAlloc)
}

func TestAnalyseLDLChooses(t *testing.T) {
	for _, test := range []struct {
		ldlCase
		ordering   string
		supernodal bool
	}{
		{bandedCase(2000, 3, 2), "minimum degree", false},
		{meshCase(40, 40, 1), "minimum degree", true},
		{meshCase(18, 18, 18), "nested dissection", true},
		{leavesCase(12, 400, func(int) int { return 12 }), "minimum degree", true},
		{randomCase(9, 9).withTail(9), "dense", true},
	} {
		if a := analyse(test.upper, test.negative, test.tail); a.Ordering != test.ordering || a.Supernodal != test.supernodal {
			t.Errorf("%s of order %d: %s, supernodal %t", test.name, test.upper.Cols, a.Ordering, a.Supernodal)
		}
	}
}

func TestAnalyseLDLCountsAFullMatrix(t *testing.T) {
	const n = 300
	for _, tail := range []int{0, 100, n} {
		c := bandedCase(n, n, 0).withTail(tail)
		if a := analyse(c.upper, c.negative, c.tail); a.Entries != n*(n+1)/2 || a.Flops != n*(n+1)*(2*n+1)/6 {
			t.Errorf("tail of %d: %d entries and %g flops", tail, a.Entries, a.Flops)
		}
	}
}

func TestAnalyseLDLStoresNothingOfTheFactorsSize(t *testing.T) {
	const n = 30000
	c := bandedCase(n, 1, 0).withTail(n - 100)
	var a *LDLAnalysis
	if bytes := allocated(func() { a = analyse(c.upper, c.negative, c.tail) }); bytes > 200*n {
		t.Errorf("the analysis took %g bytes", bytes)
	}
	if triangle := 4.0 * n * n; math.Abs(float64(a.Bytes)/triangle-1) > 0.03 {
		t.Errorf("the estimate is %d bytes, for a triangle of %g", a.Bytes, triangle)
	}
}

func TestLDLBytesAreNearWhatIsKept(t *testing.T) {
	live := func() float64 {
		var stats runtime.MemStats
		runtime.GC()
		runtime.GC() // the first leaves what is in pools
		runtime.ReadMemStats(&stats)
		return float64(stats.HeapAlloc)
	}
	for _, c := range []ldlCase{bandedCase(20000, 4, 1), meshCase(100, 100, 1), randomCase(2000, 8000)} {
		before := live()
		a := analyse(c.upper, c.negative, nil)
		f := a.NewLDL(blas.Engine{Threads: 1})
		if ratio := float64(a.Bytes) / (live() - before); ratio < 0.9 || ratio > 1.4 {
			t.Errorf("%s: the estimate is %.2f times the memory", c.name, ratio)
		}
		runtime.KeepAlive(f)
		runtime.KeepAlive(c)
	}
}

func TestLDLGrowsLinearlyOnBorderedBands(t *testing.T) {
	measure := func(n int) (setUp, steady float64) {
		c := bandedCase(n, 3, 3)
		var f *LDL
		setUp = allocated(func() { f = analyse(c.upper, c.negative, nil).NewLDL(blas.Engine{Threads: 1}) })
		x := make([]float64, n)
		return setUp, testing.AllocsPerRun(3, func() {
			if _, err := f.Factor(t.Context(), c.upper.Value, 0, 1); err != nil {
				t.Error(err)
			}
			f.Solve(x)
		})
	}
	small, smallSteady := measure(3000)
	large, largeSteady := measure(30000)
	if large > 11*small || largeSteady > smallSteady {
		t.Errorf("set-up grows from %g to %g bytes, and an iteration from %g to %g allocations", small, large, smallSteady, largeSteady)
	}
}
