package sparse

import "github.com/dikin-solver/dikin/blas"

// schurMethod says how the product formula treats one constraint.
type schurMethod struct {
	denseMultiply bool // its nonzero rows are multiplied as a dense matrix
	denseEvaluate bool // all of L·A·R + R·A·L is formed
}

// planSchurMethod also returns the most outer products, and the workspace, that
// evaluate needs for c at so many positions.
func planSchurMethod(order int, c *schurConstraint, positions int) (m schurMethod, pairs, scratch int) {
	n := float64(order)
	byTerms, dense := schurCostMultiply(n, float64(len(c.terms)), float64(c.cover), float64(c.rows))
	m.denseMultiply = dense < byTerms
	swept, dense := schurCostEvaluate(n, float64(c.cover), float64(positions))
	m.denseEvaluate = dense < swept

	pairs = min(2*c.cover, c.rows)
	if m.denseMultiply {
		scratch = c.rows * (pairs + order)
	}
	if m.denseEvaluate {
		scratch = max(scratch, order*order)
	}
	return m, pairs, scratch + 2*pairs*order
}

// evaluate sets values to L·A·R + R·A·L at the given positions, for the A with
// these terms.
func (m schurMethod) evaluate(values []float64, positions, terms []schurTerm, call *schurCall, w *schurWorker, arena schurArena) {
	x, y := m.thinFactors(terms, call, &w.support, &arena)
	if m.denseEvaluate {
		n := x.Cols
		whole := arena.matrix(n, n)
		call.engine.Syr2k(blas.Trans, 1, x, y, 0, whole)
		for k, t := range positions {
			values[k] = whole.Data[int(t.a)*n+int(t.b)]
		}
		clear(values[len(positions):])
		return
	}
	pairs := w.pairs
	for k := range x.Rows {
		pairs = append(pairs, schurPair{x.Row(k), y.Row(k), 1})
	}
	clear(values)
	sweepSchurPairs(values, positions, pairs)
}

// thinFactors returns X and Y with XᵀY + YᵀX = L·A·R + R·A·L, and as few rows as
// it can. Let A = U + Uᵀ, where U is zero outside the rows of the cover. Then
// XᵀY is 2·L·U·L if L = R, and otherwise L·U·R + R·U·L or L·A·R.
func (m schurMethod) thinFactors(terms []schurTerm, call *schurCall, support *schurSupport, arena *schurArena) (x, y blas.Matrix) {
	cover := support.find(terms)
	rows, n := len(support.rows), call.left.Rows
	p := schurMultiplier{terms: terms, support: support, dense: m.denseMultiply, engine: call.engine, scale: 1}
	switch {
	case call.same:
		x, y = arena.matrix(cover, n), arena.matrix(cover, n)
		p.scale = 2
		p.apply(x, y, call.left, call.right, *arena)
	case 2*cover < rows:
		x, y = arena.matrix(2*cover, n), arena.matrix(2*cover, n)
		p.apply(x.Slice(0, cover, 0, n), y.Slice(0, cover, 0, n), call.left, call.right, *arena)
		p.apply(x.Slice(cover, 2*cover, 0, n), y.Slice(cover, 2*cover, 0, n), call.right, call.left, *arena)
	default:
		x, y = arena.matrix(rows, n), arena.matrix(rows, n)
		p.symmetric = true
		p.apply(x, y, call.left, call.right, *arena)
	}
	return x, y
}

// schurMultiplier is the matrix B = scale·U, or scale·(U + Uᵀ) if symmetric.
type schurMultiplier struct {
	terms            []schurTerm
	support          *schurSupport
	engine           blas.Engine
	scale            float64
	symmetric, dense bool
}

// apply sets x and y to the rows of left and of B·right in which B is not zero.
func (p *schurMultiplier) apply(x, y, left, right blas.Matrix, arena schurArena) {
	p.support.copyRows(x, left)
	place := p.support.place
	if !p.dense {
		y.Zero()
		for _, t := range p.terms {
			blas.Axpy(p.scale*t.weight, right.Row(int(t.b)), y.Row(int(place[t.a])))
			if p.symmetric {
				blas.Axpy(p.scale*t.weight, right.Row(int(t.a)), y.Row(int(place[t.b])))
			}
		}
		return
	}
	rows := len(p.support.rows)
	b, used := arena.matrix(y.Rows, rows), arena.matrix(rows, y.Cols)
	clear(b.Data)
	for _, t := range p.terms {
		i, j := int(place[t.a]), int(place[t.b])
		b.Data[i*rows+j] = t.weight
		if p.symmetric {
			b.Data[j*rows+i] += t.weight
		}
	}
	p.support.copyRows(used, right)
	p.engine.Gemm(blas.NoTrans, blas.NoTrans, p.scale, b, used, 0, y)
}

// copyRows fills dst with the first of the listed rows of src.
func (s *schurSupport) copyRows(dst, src blas.Matrix) {
	for k, row := range s.rows[:dst.Rows] {
		copy(dst.Row(k), src.Row(int(row)))
	}
}
