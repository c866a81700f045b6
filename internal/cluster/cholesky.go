package cluster

import (
	"context"
	"errors"
	"math"
	"slices"

	"github.com/dikin-solver/dikin/blas"
	"github.com/dikin-solver/dikin/lapack"
)

// panelWidth is a multiple of every size of block.
const panelWidth = 512

var errPivot = errors.New("a pivot of the Schur complement is not finite")

// factor is lapack.SignedCholesky on the spread matrix, with the rest added.
//
// One call of pdpotrf could not be interrupted, takes no negative pivots, and near an
// optimum stops at a pivot that rounding has spoilt, with the matrix overwritten. So it
// gets the diagonal block of one panel at a time, of which a copy is kept.
func (p *part) factor(ctx context.Context, r *rest) error {
	r.share(p.team)
	err := p.team.together(ctx, func(ctx context.Context) {
		p.addEntries(&r.upper)
		p.subtractColumns(ctx, &r.columns, r.pivots)
	})
	space := make([]float64, min(panelWidth, p.Order)*min(panelWidth, p.Order))
	for from := 0; from < p.Order && err == nil; from += panelWidth {
		to := min(from+panelWidth, p.Order)
		pivots := lapack.Pivots{Negative: p.negative[from:to], Scale: p.sumScales(from, to), Floor: r.floor, Boost: r.boost}
		saved := blas.Matrix{Rows: to - from, Cols: to - from, Stride: to - from, Data: space[:(to-from)*(to-from)]}
		clear(saved.Data)
		p.eachEntry(from, to, func(i, j int, a *float64) { saved.Set(i, j, *a) })
		if !p.factorDefinite(from, saved, pivots) && !p.factorRepairing(from, saved, pivots) {
			return errPivot
		}
		p.eliminate(from, to)
		_, err = p.team.poll(ctx, false)
	}
	return err
}

// sumScales returns the scales of the pivots of a panel, with the terms of the panels
// before it.
func (p *part) sumScales(from, to int) []float64 {
	for r := p.Rows.Before(from); r < p.Rows.Before(to); r++ {
		l := p.span(r, 0, from)
		p.scale[p.Rows.Index(r)] += blas.Dot(l, l)
	}
	p.team.world.Sum(p.scale[from:to])
	return p.scale[from:to]
}

// eachEntry visits this rank's entries of a diagonal block, by their places in it.
func (p *part) eachEntry(from, to int, visit func(i, j int, a *float64)) {
	var columns []int
	for c := p.Columns.Before(from); c < p.Columns.Before(to); c++ {
		columns = append(columns, p.Columns.Index(c)-from)
	}
	for r := p.Rows.Before(from); r < p.Rows.Before(to); r++ {
		i, entries := p.Rows.Index(r)-from, p.span(r, from, to)
		for c := range entries {
			visit(i, columns[c], &entries[c])
		}
	}
}

// commonSign returns the sign of the pivots from ≤ j < to, or 0 if they differ.
func (p *part) commonSign(from, to int) float64 {
	if slices.Contains(p.negative[from:to], !p.negative[from]) {
		return 0
	}
	return 1 - 2*count(p.negative[from])
}

// factorDefinite factors a diagonal block by pdpotrf, and reports whether its pivots
// are of one sign and need no repair.
func (p *part) factorDefinite(from int, saved blas.Matrix, pivots lapack.Pivots) bool {
	to := from + saved.Rows
	sign := p.commonSign(from, to)
	if sign == 0 {
		return false
	}
	if sign < 0 {
		p.eachEntry(from, to, func(_, _ int, a *float64) { *a = -*a })
	}
	faults := []float64{count(!p.matrix.Cholesky(p.engine.Threads, from, to))}
	for k, scale := range pivots.Scale {
		if root := p.entry(from+k, from+k); root != nil {
			// The terms from within the block are what the pivot has lost in it.
			d := *root * *root
			faults[0] += count(!(d > pivots.Floor*(scale+math.Abs(saved.At(k, k))-d)))
		}
	}
	p.team.world.Sum(faults)
	return faults[0] == 0
}

// factorRepairing has rank 0 factor a diagonal block from the saved parts, as a single
// process would.
func (p *part) factorRepairing(from int, saved blas.Matrix, pivots lapack.Pivots) (ok bool) {
	p.team.world.Sum(saved.Data)
	if p.team.Rank == 0 {
		_, err := lapack.SignedCholesky(context.Background(), p.engine, saved, pivots)
		ok = err == nil
	}
	share(p.team, &ok)
	fill(p.team, saved.Data)
	p.eachEntry(from, from+saved.Rows, func(i, j int, a *float64) { *a = saved.At(i, j) })
	return ok
}

// eliminate finishes a panel whose diagonal block is factored. With Y = A₂₁·L₁₁⁻ᵀ its
// columns are Y·D and its terms are Y·D·Yᵀ: one update for each run of equal signs.
func (p *part) eliminate(from, to int) {
	if to == p.Order {
		return
	}
	p.matrix.Divide(p.engine.Threads, from, to)
	for first, end := from, from; first < to; first = end {
		for end < to && p.negative[end] == p.negative[first] {
			end++
		}
		sign := p.commonSign(first, end)
		p.matrix.Subtract(p.engine.Threads, first, end, to, sign)
		for r := p.Rows.Before(to); sign < 0 && r < p.local.Rows; r++ {
			blas.Scal(-1, p.span(r, first, end))
		}
	}
}
