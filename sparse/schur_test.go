package sparse

import (
	"context"
	"errors"
	"fmt"
	"maps"
	"math"
	"math/rand/v2"
	"runtime"
	"slices"
	"testing"

	"gonum.org/v1/gonum/mat"

	"github.com/dikin-solver/dikin/blas"
)

func schurAllKinds() (kinds []schurKind) {
	for _, name := range slices.Sorted(maps.Keys(schurKinds)) {
		kinds = append(kinds, schurKinds[name])
	}
	return kinds
}

// schurForced plans with the given formulas, on threads however small the work.
func schurForced(n int, a *Matrix, formula func(j int) schurFormula) *Schur {
	data := newSchurData(n, a)
	for j := range data.constraints {
		data.constraints[j].formula = formula(j)
	}
	s := data.plan()
	s.flops = math.Inf(1)
	return s
}

func schurIdentityPositions(count int) []int {
	position := make([]int, count)
	for j := range position {
		position[j] = j
	}
	return position
}

// checkSchur compares s with the definition under both scalings, in scattered
// rows of a matrix whose other entries must not change.
func checkSchur(t *testing.T, random *rand.Rand, s *Schur, constraints []*mat.SymDense) {
	t.Helper()
	const alpha, before = -0.75, 2.0
	position := random.Perm(len(constraints) + 5)[5:]
	slices.Sort(position)
	left := schurScaling(random, s.order)
	for _, right := range []blas.Matrix{schurScaling(random, s.order), left} {
		m := blas.NewMatrix(len(position)+5, len(position)+5)
		for k := range m.Data {
			m.Data[k] = before
		}
		for _, w := range s.workers {
			for k := range w.scratch {
				w.scratch[k] = math.NaN()
			}
		}
		if err := s.AddTo(t.Context(), blas.Engine{Threads: 3}, m, position, alpha, left, right); err != nil {
			t.Fatal(err)
		}
		want, norms := schurByDefinition(constraints, left, right), make([]float64, len(position))
		for i, row := range position {
			norms[i] = mat.Norm(constraints[i], 2)
			for j, col := range position[:i+1] {
				got := (m.At(row, col) - before) / alpha
				if !(math.Abs(got-want.At(i, j)) <= 1e-14*float64(s.order)*(1+norms[i]*norms[j])) {
					t.Fatalf("M[%d][%d] = %v, want %v", i, j, got, want.At(i, j))
				}
				m.Set(row, col, before)
			}
		}
		if k := slices.IndexFunc(m.Data, func(v float64) bool { return v != before }); k >= 0 {
			t.Fatalf("wrote outside the positions, at (%d, %d)", k/m.Stride, k%m.Stride)
		}
	}
}

func TestSchurEachFormulaOnEachKind(t *testing.T) {
	for name, kind := range schurKinds {
		for formula := range schurByProduct + 1 {
			t.Run(fmt.Sprint(name, "/", formula), func(t *testing.T) {
				random := rand.New(rand.NewPCG(1, 2))
				for _, size := range [][2]int{{1, 1}, {2, 9}, {7, 40}, {19, 13}} {
					n, constraints := size[0], schurDraw(random, size[0], size[1], kind)
					checkSchur(t, random, schurForced(n, schurColumns(n, constraints), func(int) schurFormula { return formula }), constraints)
				}
			})
		}
	}
}

func TestSchurMixtures(t *testing.T) {
	random := rand.New(rand.NewPCG(3, 4))
	for range 6 {
		n := 1 + random.IntN(24)
		constraints := schurDraw(random, n, 1+random.IntN(80), schurAllKinds()...)
		a := schurColumns(n, constraints)
		checkSchur(t, random, NewSchur(n, a), constraints)
		checkSchur(t, random, schurForced(n, a, func(int) schurFormula { return schurFormula(random.IntN(3)) }), constraints)
	}
}

func TestSchurEachProductMethod(t *testing.T) {
	const n = 15
	random := rand.New(rand.NewPCG(5, 6))
	constraints := schurDraw(random, n, 27, schurAllKinds()...)
	for _, method := range []schurMethod{{false, false}, {false, true}, {true, false}, {true, true}} {
		s := schurForced(n, schurColumns(n, constraints), func(int) schurFormula { return schurByProduct })
		for rank := range s.products.ranks {
			s.products.ranks[rank].method = method
		}
		s.phases[1].scratch += 4 * n * n
		checkSchur(t, random, s, constraints)
	}
}

func TestSchurChoosesByStructure(t *testing.T) {
	const n = 60
	random := rand.New(rand.NewPCG(7, 8))
	for name, want := range map[string]schurFormula{
		"single": schurByEntries, "few": schurByEntries, "arrow": schurByFactors, "rank one": schurByFactors,
		"rank three": schurByFactors, "clique": schurByProduct, "diagonal": schurByProduct, "dense": schurByProduct,
	} {
		data := newSchurData(n, schurColumns(n, schurDraw(random, n, 150, schurKinds[name])))
		data.chooseFormulas()
		for j, c := range data.constraints {
			if c.formula != want {
				t.Errorf("%s: constraint %d has formula %d, want %d", name, j, c.formula, want)
				break
			}
		}
	}
}

func TestSchurFlopsGrowWithThePairs(t *testing.T) {
	const n = 100
	single := func(count int) float64 {
		a := &Matrix{Rows: n * (n + 1) / 2, Cols: count, Start: schurIdentityPositions(count + 1)}
		a.Index, a.Value = a.Start[:count], slices.Repeat([]float64{1}, count)
		return NewSchur(n, a).Flops()
	}
	if ratio := single(4000) / single(2000); math.Abs(ratio-4) > 0.1 {
		t.Errorf("twice the constraints cost %v times as much", ratio)
	}
}

func TestSchurFindsOnlyExactLowRank(t *testing.T) {
	const n = 30
	graded := func(i int) float64 { return math.Pow(10, -float64(i)) }
	onDiagonal := func(i, j int, v float64) float64 {
		if i == j {
			return v
		}
		return 0
	}
	for name, c := range map[string]struct {
		entry func(i, j int) float64
		rank  int // zero for none
	}{
		"ones":             {func(int, int) float64 { return 0.3 }, 1},
		"graded":           {func(i, j int) float64 { return -graded(i) * graded(j) }, 1},
		"zero diagonal":    {func(i, j int) float64 { return float64((i + j) % 2) }, 2},
		"sums":             {func(i, j int) float64 { return float64(i + j + 1) }, 2},
		"nearly ones":      {func(i, j int) float64 { return 1 + onDiagonal(i, j, 1e-13) }, 0},
		"graded full rank": {func(i, j int) float64 { return graded(i) * graded(j) * (1 + onDiagonal(i, j, float64(i/20))) }, 0},
		"not a number":     {func(i, j int) float64 { return 1 + onDiagonal(i, j, math.NaN()) }, 0},
	} {
		got := 0
		if found := newSchurData(n, schurColumns(n, []*mat.SymDense{schurFilled(n, c.entry)})).constraints[0].lowRank; found != nil {
			got = len(found.weights)
		}
		if got != c.rank {
			t.Errorf("%s: found rank %d, want %d", name, got, c.rank)
		}
	}
}

// schurMixture returns a plan with every formula, and a call of it.
func schurMixture() (*Schur, blas.Matrix, func(ctx context.Context, threads int) error) {
	const n, count = 16, 120
	random := rand.New(rand.NewPCG(9, 10))
	s := schurForced(n, schurColumns(n, schurDraw(random, n, count, schurAllKinds()...)), func(j int) schurFormula { return schurFormula(j / 9 % 3) })
	m, position := blas.NewMatrix(count, count), schurIdentityPositions(count)
	left, right := schurScaling(random, n), schurScaling(random, n)
	return s, m, func(ctx context.Context, threads int) error {
		m.Zero()
		return s.AddTo(ctx, blas.Engine{Threads: threads}, m, position, 1, left, right)
	}
}

func TestSchurDoesNotDependOnThreads(t *testing.T) {
	_, m, assemble := schurMixture()
	var want []float64
	for threads := 1; threads <= 4; threads++ {
		if err := assemble(t.Context(), threads); err != nil {
			t.Fatal(err)
		}
		if threads == 1 {
			want = slices.Clone(m.Data)
		} else if !slices.Equal(m.Data, want) {
			t.Errorf("%d threads give other bits than one", threads)
		}
	}
}

// schurCountdown is cancelled once it has been asked so many times.
type schurCountdown struct {
	context.Context
	left int
}

func (c *schurCountdown) Err() error {
	if c.left--; c.left < 0 {
		return context.Canceled
	}
	return nil
}

func TestSchurStopsWhenCancelled(t *testing.T) {
	s, m, assemble := schurMixture()
	last := s.column[s.phases[1].tasks[0].from] // a constraint of the task that runs last
	for _, checks := range []int{0, 3, 30} {
		if err := assemble(&schurCountdown{t.Context(), checks}, 1); !errors.Is(err, context.Canceled) {
			t.Errorf("after %d checks the error is %v", checks, err)
		}
		if m.At(last, last) != 0 {
			t.Errorf("after %d checks the last task still ran", checks)
		}
	}
	if err := assemble(t.Context(), 1); err != nil || m.At(last, last) == 0 {
		t.Errorf("the next call gives %v and the entry %v", err, m.At(last, last))
	}
}

func TestSchurAllocatesOnce(t *testing.T) {
	const n, count = 4, 12
	random := rand.New(rand.NewPCG(11, 12))
	s := NewSchur(n, schurColumns(n, schurDraw(random, n, count, schurKinds["few"])))
	m, position, w := blas.NewMatrix(count, count), schurIdentityPositions(count), schurScaling(random, n)
	allocations := testing.AllocsPerRun(5, func() {
		if err := s.AddTo(t.Context(), blas.Engine{Threads: 1}, m, position, 1, w, w); err != nil {
			t.Fatal(err)
		}
	})
	if allocations != 0 || s.Bytes(1) > 4096 {
		t.Errorf("a tiny block allocates %v times a call and holds %d bytes", allocations, s.Bytes(1))
	}
}

func TestSchurBytesMatchTheHeap(t *testing.T) {
	heap := func() int64 {
		var stats runtime.MemStats
		runtime.GC()
		runtime.GC() // empties the pools of the dense kernels
		runtime.ReadMemStats(&stats)
		return int64(stats.HeapAlloc)
	}
	s, _, assemble := schurMixture()
	promised := s.Bytes(2)
	if err := assemble(t.Context(), 2); err != nil {
		t.Fatal(err)
	}
	with := heap()
	*s = Schur{}
	held := with - heap()
	runtime.KeepAlive(assemble)
	// The allocator rounds each size up by at most an eighth.
	if held > promised+promised/8 || held < promised/2 {
		t.Errorf("holds %d bytes, promised %d", held, promised)
	}
}

func TestSchurOfLargeEmptyBlock(t *testing.T) {
	const n = 50000
	a := &Matrix{Rows: n * (n + 1) / 2, Cols: 2, Start: []int{0, 1, 3}, Index: []int{0, 7, n*(n+1)/2 - 1}, Value: []float64{1, 2, 3}}
	if bytes := NewSchur(n, a).Bytes(8); bytes > 4096 {
		t.Errorf("three nonzeros take %d bytes", bytes)
	}
	if err := NewSchur(0, Zeros(0, 0)).AddTo(t.Context(), blas.Engine{}, blas.Matrix{}, nil, 1, blas.Matrix{}, blas.Matrix{}); err != nil {
		t.Error(err)
	}
}
