package sparse

import (
	"testing"

	"github.com/dikin-solver/dikin/blas"
)

func BenchmarkLDL(b *testing.B) {
	for _, problem := range []struct {
		name string
		make func() ldlCase
	}{
		{"band-1e5", func() ldlCase { return bandedCase(1e5, 4, 0) }},
		{"band-1e6", func() ldlCase { return bandedCase(1e6, 4, 0) }},
		{"arrow-1e5", func() ldlCase { return bandedCase(1e5, 2, 3) }},
		{"arrow-1e6", func() ldlCase { return bandedCase(1e6, 2, 3) }},
		{"square-300", func() ldlCase { return meshCase(300, 300, 1) }},
		{"cube-35", func() ldlCase { return meshCase(35, 35, 35) }},
		{"dense-5000x300", func() ldlCase { return leavesCase(300, 5000, func(int) int { return 300 }) }},
		{"schur-3000", func() ldlCase { return schurCase(3000, 4500, 30) }},
	} {
		b.Run(problem.name, func(b *testing.B) { benchmarkLDL(b, problem.make()) })
	}
}

func benchmarkLDL(b *testing.B, c ldlCase) {
	a := analyse(c.upper, c.negative, c.tail)
	factor := func(b *testing.B, f *LDL) {
		if c.tail != nil {
			b.StopTimer()
			f.Tail().Zero()
			b.StartTimer()
		}
		if _, err := f.Factor(b.Context(), c.upper.Value, 1e-13, 1e-7); err != nil {
			b.Fatal(err)
		}
	}
	b.Run("analyse", func(b *testing.B) {
		b.ReportAllocs()
		for b.Loop() {
			analyse(c.upper, c.negative, c.tail).NewLDL(blas.Engine{})
		}
		b.ReportMetric(float64(a.Entries), "entries")
	})
	b.Run("factor", func(b *testing.B) {
		b.ReportAllocs()
		f := a.NewLDL(blas.Engine{})
		factor(b, f)
		for b.Loop() {
			factor(b, f)
		}
		b.ReportMetric(a.Flops*float64(b.N)/float64(b.Elapsed().Nanoseconds()), "GFLOP/s")
	})
	b.Run("solve", func(b *testing.B) {
		f := a.NewLDL(blas.Engine{})
		factor(b, f)
		rhs, x := normalVector(c.upper.Cols), make([]float64, c.upper.Cols)
		for b.Loop() {
			copy(x, rhs)
			f.Solve(x)
		}
	})
}
