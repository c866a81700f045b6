package sparse

import "github.com/dikin-solver/dikin/blas"

// schurFactors holds the vectors that extend the basis: index order+t stands
// for row t of V. A low-rank constraint is then diagonal, and one with a small
// cover is Σ e_a·v_aᵀ + v_a·e_aᵀ, so each vector takes one term. The entries
// formula applies with L replaced by [I; V]·L·[I; V]ᵀ, and R likewise. Each task
// forms only the rows of those matrices that it needs.
type schurFactors struct {
	count       int
	entries     []schurTerm // V[a][b] is the sum of these weights; dropped once V is formed
	vectors     blas.Matrix // V
	left, right blas.Matrix // L·Vᵀ and R·Vᵀ
}

// include adds the vectors of c and writes its terms in the extended basis.
func (f *schurFactors) include(terms []schurTerm, c *schurConstraint, d *schurData) {
	d.support.find(c.terms)
	rows, first := d.support.rows, int32(f.count)
	f.count += len(terms)
	for k := range terms {
		index := int32(d.order+k) + first
		if c.lowRank == nil {
			terms[k] = schurTerm{a: rows[k], b: index, weight: 1}
			continue
		}
		terms[k] = schurTerm{a: index, b: index, weight: c.lowRank.weights[k] / 2}
		for i, row := range rows {
			f.entries = append(f.entries, schurTerm{a: first + int32(k), b: row, weight: c.lowRank.values[k*len(rows)+i]})
		}
	}
	if c.lowRank == nil {
		for _, t := range c.terms {
			f.entries = append(f.entries, schurTerm{a: first + d.support.place[t.a], b: t.b, weight: t.weight})
		}
	}
}

func (f *schurFactors) bytes(order int) int { return schurBytes(f.entries) + 3*8*order*f.count }

func (f *schurFactors) allocate(order int) {
	if f.count == 0 {
		return
	}
	f.vectors = blas.NewMatrix(f.count, order)
	f.left, f.right = blas.NewMatrix(order, f.count), blas.NewMatrix(order, f.count)
	for _, t := range f.entries {
		f.vectors.Row(int(t.a))[t.b] += t.weight
	}
	f.entries = nil
}

func (f *schurFactors) update(e blas.Engine, call *schurCall) {
	if f.count == 0 {
		return
	}
	e.Gemm(blas.NoTrans, blas.Trans, 1, call.left, f.vectors, 0, f.left)
	if !call.same {
		e.Gemm(blas.NoTrans, blas.Trans, 1, call.right, f.vectors, 0, f.right)
	}
}

func (s *Schur) planFactorTasks(begin, end int) {
	const vectorsPerTask = 64 // enough rows to repay the packing of V
	start := s.sweeps.start
	for from, to := begin, begin; from < end; from = to {
		longest := 0
		for ; to < end && start[to]-start[from] < vectorsPerTask; to++ {
			longest = max(longest, start[to+1]-start[to])
		}
		width := s.order + start[to] - start[begin]
		s.addTask(schurTask{schurByFactors, from, to}, to+s.sweeps.longest+2*(start[to]-start[from]+longest)*width)
	}
}

// schurExtension is the part of [I; V]·L·[I; V]ᵀ that one task needs.
type schurExtension struct {
	base, cross blas.Matrix // L and L·Vᵀ
	own         blas.Matrix // the rows of the task's vectors
	first       int         // the index of the first of them
}

// extend forms the rows of the vectors from ≤ t < to, up to the column of the last.
func (f *schurFactors) extend(e blas.Engine, arena *schurArena, base, cross blas.Matrix, from, to int) schurExtension {
	n := base.Rows
	own := arena.matrix(to-from, n+to)
	head := own.Slice(0, to-from, 0, n)
	head.TransposeFrom(cross.Slice(0, n, from, to))
	e.Gemm(blas.NoTrans, blas.NoTrans, 1, f.vectors.Slice(from, to, 0, n), cross.Slice(0, n, 0, to), 0, own.Slice(0, to-from, n, n+to))
	return schurExtension{base, cross, own, n + from}
}

// row returns one row, which for a unit vector it puts together in the arena.
func (x *schurExtension) row(arena *schurArena, index int32) []float64 {
	i := int(index)
	if i >= x.first {
		return x.own.Row(i - x.first)
	}
	row := arena.matrix(1, x.own.Cols).Data
	copy(row[copy(row, x.base.Row(i)):], x.cross.Row(i))
	return row
}

func (s *Schur) addFactorRows(w *schurWorker, task schurTask) {
	f, call, arena := &s.factors, &s.call, w.scratch
	offset := len(s.sweeps.terms) - f.count
	from, to := s.sweeps.start[task.from]-offset, s.sweeps.start[task.to]-offset
	left := f.extend(call.engine, &arena, call.left, f.left, from, to)
	var right schurExtension
	if !call.same {
		right = f.extend(call.engine, &arena, call.right, f.right, from, to)
	}
	for rank := task.from; rank < task.to; rank++ {
		pairs, rest := w.pairs, arena
		for _, t := range s.sweeps.of(rank) {
			leftA, leftB := left.row(&rest, t.a), left.row(&rest, t.b)
			rightA, rightB := leftA, leftB
			if !call.same {
				rightA, rightB = right.row(&rest, t.a), right.row(&rest, t.b)
			}
			pairs = appendSchurPairs(pairs, t, call.same, leftA, leftB, rightA, rightB)
		}
		s.addSweptRow(rank, pairs, rest)
	}
}
