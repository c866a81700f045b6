package sparse

import (
	"context"
	"slices"
	"unsafe"

	"github.com/dikin-solver/dikin/blas"
	"github.com/dikin-solver/dikin/internal/parallel"
)

// Schur assembles the Schur complement Mᵢⱼ = tr(Aᵢ·L·Aⱼ·R) of one semidefinite
// block, for fixed symmetric constraint matrices Aⱼ and changing symmetric L
// and R. A cost model gives each constraint one of three formulas:
//
//   - entries: Mᵢⱼ is summed over the pairs of nonzeros of Aᵢ and Aⱼ;
//   - factors: a matrix of low rank, or one whose nonzeros lie in a few rows and
//     their columns, has few nonzeros once its own vectors join the basis, and
//     level-3 products extend L and R to that basis;
//   - product: L·Aᵢ·R is formed from thin factors, whole or only where some Aⱼ
//     has a nonzero, and multiplied into the Aⱼ.
//
// The constraints are ranked by formula and then by size, and each computes its
// entries of M against those of lower rank. An entry thus has one writer, and
// its value does not depend on how the work falls to the threads.
//
// A Schur keeps its workspace between calls and is not safe for concurrent use.
type Schur struct {
	order    int
	column   []int // the constraint of each rank
	ascents  []int // the ends of the stretches of ranks over which column increases
	sweeps   schurSweeps
	factors  schurFactors
	products *schurProducts // nil if no constraint has that formula
	tasks    []schurTask
	flops    float64
	scratch  int // the most numbers that a task needs
	pairs    int // the most outer products in the row of one constraint

	call    schurCall
	target  []int32 // the row of M of each rank
	workers []schurWorker
	body    func(worker, task int)
}

// schurTask is a block of rows of M: the ranks from ≤ r < to, of one formula.
type schurTask struct {
	formula  schurFormula
	from, to int
}

// schurCall holds the arguments of AddTo while it runs.
type schurCall struct {
	ctx            context.Context
	engine         blas.Engine // for the products inside one task
	m, left, right blas.Matrix
	alpha          float64
	same           bool // L = R
}

// schurWorker is the workspace of one thread.
type schurWorker struct {
	scratch schurArena
	pairs   []schurPair
	support schurSupport
}

// schurArena hands out matrices from its front. A copy of it starts again from
// the same place.
type schurArena []float64

func (a *schurArena) matrix(rows, cols int) blas.Matrix {
	size := rows * cols
	m := blas.Matrix{Rows: rows, Cols: cols, Stride: cols, Data: (*a)[:size:size]}
	*a = (*a)[size:]
	return m
}

// NewSchur plans the assembly for a block of the given order. Column j of a is
// svec(Aⱼ), so a has order·(order+1)/2 rows. The plan takes memory in proportion
// to the order and to the nonzeros of a, and does not refer to a afterwards.
func NewSchur(order int, a *Matrix) *Schur {
	data := newSchurData(order, a)
	flops := data.chooseFormulas()
	s := data.plan()
	s.flops = flops
	return s
}

// Flops estimates the time of one AddTo, as the number of operations that a
// large matrix product performs in that time.
func (s *Schur) Flops() float64 { return s.flops }

// Bytes bounds the memory that s holds once AddTo has run on so many threads.
func (s *Schur) Bytes(threads int) int64 {
	workers, _ := s.split(threads)
	worker := int(unsafe.Sizeof(schurWorker{})) + 8*s.scratch + s.pairs*int(unsafe.Sizeof(schurPair{}))
	total := int(unsafe.Sizeof(*s)) + schurBytes(s.column) + 4*len(s.column) + schurBytes(s.ascents) + schurBytes(s.tasks) +
		s.sweeps.bytes() + s.factors.bytes(s.order)
	if s.products != nil {
		worker += 8 * s.order
		total += s.products.bytes()
	}
	return int64(total) + int64(workers)*int64(worker)
}

func schurBytes[T any](s []T) int {
	var element T
	return cap(s) * int(unsafe.Sizeof(element))
}

// split divides the threads between the tasks and the products inside them.
// Tasks with a large workspace run few at a time.
func (s *Schur) split(threads int) (workers, inner int) {
	const (
		worthThreads = 1e7     // flops
		sharedLimit  = 1 << 24 // numbers in all workspaces together
	)
	if s.flops < worthThreads {
		return 1, 1
	}
	threads = parallel.Workers(threads)
	workers = max(1, min(threads, len(s.tasks), sharedLimit/max(1, s.scratch)))
	return workers, threads / workers
}

// AddTo adds alpha·tr(Aᵢ·left·Aⱼ·right) to m[position[i]][position[j]] for
// j ≤ i. The positions increase strictly, so only the lower triangle of m is
// touched. Both triangles of the symmetric left and right must be filled. When
// they share their storage, as under Nesterov–Todd scaling, up to half of the
// work is saved. The only error is that of ctx, which leaves m partly updated.
func (s *Schur) AddTo(ctx context.Context, e blas.Engine, m blas.Matrix, position []int, alpha float64, left, right blas.Matrix) error {
	if err := ctx.Err(); err != nil || len(s.tasks) == 0 {
		return err
	}
	workers, inner := s.split(e.Threads)
	s.allocate(workers)
	for rank, j := range s.column {
		s.target[rank] = int32(position[j])
	}
	s.call = schurCall{
		ctx: ctx, engine: blas.Engine{Threads: inner}, m: m, left: left, right: right, alpha: alpha,
		same: &left.Data[0] == &right.Data[0] && left.Stride == right.Stride,
	}
	s.factors.update(e, &s.call)
	parallel.For(workers, len(s.tasks), s.body)
	s.call = schurCall{}
	return ctx.Err()
}

func (s *Schur) allocate(workers int) {
	if s.body == nil {
		s.body, s.target = s.run, make([]int32, len(s.column))
		s.factors.allocate(s.order)
		if s.products != nil {
			s.products.allocate()
		}
	}
	s.workers = slices.Grow(s.workers, max(0, workers-len(s.workers)))
	for len(s.workers) < workers {
		w := schurWorker{scratch: make(schurArena, s.scratch), pairs: make([]schurPair, 0, s.pairs)}
		if s.products != nil {
			w.support = newSchurSupport(s.order)
		}
		s.workers = append(s.workers, w)
	}
}

// run performs one task. The highest ranks have the longest rows and go first.
func (s *Schur) run(worker, index int) {
	if s.call.ctx.Err() != nil {
		return
	}
	w := &s.workers[worker]
	switch task := s.tasks[len(s.tasks)-1-index]; task.formula {
	case schurByEntries:
		s.addEntryRows(w, task)
	case schurByFactors:
		s.addFactorRows(w, task)
	case schurByProduct:
		s.addProductRows(w, task)
	}
}
