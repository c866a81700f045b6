package doubly

import (
	"context"

	"github.com/dikin-solver/dikin/blas"
	"github.com/dikin-solver/dikin/lapack"
)

// search is a predictor-corrector method with the HKM direction. Its unknowns u are
// N on the entries, then λ, and S = Z − N − λI. The multiplier is Y ⪰ 0 of trace 1,
// and w ≥ 0, which is twice Y on the entries.
type search struct {
	engine  blas.Engine
	z       blas.Matrix
	entries []Entry

	u, w, du, dw         []float64
	s, y, ds, dy         blas.Matrix
	inverse, work, other blas.Matrix
	schur                blas.Matrix
}

// newSearch starts from a strictly feasible pair.
func newSearch(e blas.Engine, z blas.Matrix, entries []Entry) *search {
	n, k := z.Rows, len(entries)
	s := &search{
		engine: e, z: z, entries: entries, schur: blas.NewMatrix(k+1, k+1),
		u: make([]float64, k+1), w: make([]float64, k), du: make([]float64, k+1), dw: make([]float64, k),
	}
	for _, m := range []*blas.Matrix{&s.s, &s.y, &s.ds, &s.dy, &s.inverse, &s.work, &s.other} {
		*m = blas.NewMatrix(n, n)
	}
	for i := range s.y.Data {
		s.y.Data[i] = 0.5 / float64(n)
	}
	for i := range n {
		s.y.Set(i, i, 1/float64(n))
	}
	for i := range entries {
		s.u[i], s.w[i] = 1, 1/float64(n)
	}
	s.u[k] = -2 * float64(n)
	return s
}

// run reports whether Z − N became positive definite. It gives up when ⟨Z, Y⟩ < 0
// shows that these entries do not suffice, or when rounding stops it.
func (s *search) run() bool {
	const limit, fraction = 80, 0.9
	degree := float64(s.z.Rows + len(s.entries))
	for range limit {
		s.work.CopyFrom(s.z)
		if s.subtract(s.work, s.u, 0); lapack.Cholesky(s.engine, s.work) {
			return true
		}
		if bound, lambda := blas.Dot(s.z.Data, s.y.Data), s.u[len(s.entries)]; bound < lambda/2 || !s.factor() {
			return false
		}
		mu := (blas.Dot(s.s.Data, s.y.Data) + blas.Dot(s.u[:len(s.w)], s.w)) / degree
		s.dy.Zero()
		clear(s.dw)
		s.direct(0)
		left := 1 - min(1, s.reach(s.s, s.ds, s.u[:len(s.w)], s.du), s.reach(s.y, s.dy, s.w, s.dw))
		s.direct(max(left*left, 0.02) * mu)
		step := min(1, fraction*s.reach(s.s, s.ds, s.u[:len(s.w)], s.du))
		multiplierStep := min(1, fraction*s.reach(s.y, s.dy, s.w, s.dw))
		if !(step+multiplierStep > 0) {
			return false
		}
		blas.Axpy(step, s.du, s.u)
		blas.Axpy(multiplierStep, s.dy.Data, s.y.Data)
		blas.Axpy(multiplierStep, s.dw, s.w)
	}
	return false
}

// subtract takes λI and the N of u from m.
func (s *search) subtract(m blas.Matrix, u []float64, lambda float64) {
	for k, at := range s.entries {
		v := m.At(at.Row, at.Col) - u[k]
		m.Set(at.Row, at.Col, v)
		m.Set(at.Col, at.Row, v)
	}
	for i := range m.Rows {
		m.Set(i, i, m.At(i, i)-lambda)
	}
}

// adjoint writes the inner products of m with the matrices of the unknowns.
func (s *search) adjoint(dst []float64, m blas.Matrix) {
	trace := 0.0
	for i := range m.Rows {
		trace += m.At(i, i)
	}
	for k, at := range s.entries {
		dst[k] = m.At(at.Row, at.Col) + m.At(at.Col, at.Row)
	}
	dst[len(s.entries)] = trace
}

// factor sets S, its inverse and the factor of the Schur complement.
func (s *search) factor() bool {
	last := len(s.entries)
	s.s.CopyFrom(s.z)
	s.subtract(s.s, s.u, s.u[last])
	if s.inverse.CopyFrom(s.s); !lapack.Cholesky(s.engine, s.inverse) {
		return false
	}
	lapack.InvertCholesky(s.engine, s.inverse)
	s.inverse.Mirror()
	for k, a := range s.entries {
		row := s.schur.Row(k)
		yi, yj, vi, vj := s.y.Row(a.Row), s.y.Row(a.Col), s.inverse.Row(a.Row), s.inverse.Row(a.Col)
		for l, b := range s.entries[:k+1] {
			row[l] = yi[b.Row]*vj[b.Col] + yi[b.Col]*vj[b.Row] + yj[b.Row]*vi[b.Col] + yj[b.Col]*vi[b.Row]
		}
		row[k] += s.w[k] / s.u[k]
	}
	s.engine.Gemm(blas.NoTrans, blas.NoTrans, 1, s.y, s.inverse, 0, s.work)
	s.adjoint(s.schur.Row(last), s.work)
	// A pivot lost to rounding freezes its unknown for this step.
	_, err := lapack.SignedCholesky(context.Background(), s.engine, s.schur, lapack.Pivots{Floor: 1e-15, Boost: 1e8})
	return err == nil
}

// direct replaces the direction by that towards the central point of mu, with the
// second-order term of the one replaced.
func (s *search) direct(mu float64) {
	last := len(s.entries)
	target := s.other
	target.CopyFrom(s.inverse)
	s.engine.Gemm(blas.NoTrans, blas.NoTrans, 1, s.dy, s.ds, 0, s.work)
	s.engine.Gemm(blas.NoTrans, blas.NoTrans, -1, s.work, s.inverse, mu, target)
	for k := range s.dw {
		s.dw[k] = (mu - s.dw[k]*s.du[k]) / s.u[k]
	}
	s.adjoint(s.du, target)
	blas.Scal(-1, s.du)
	blas.Axpy(1, s.dw, s.du[:last])
	s.du[last]++
	s.engine.Trsv(blas.NoTrans, s.schur, s.du)
	s.engine.Trsv(blas.Trans, s.schur, s.du)

	s.ds.Zero()
	s.subtract(s.ds, s.du, s.du[last])
	s.engine.Gemm(blas.NoTrans, blas.NoTrans, 1, s.y, s.ds, 0, s.work)
	s.engine.Gemm(blas.NoTrans, blas.NoTrans, -1, s.work, s.inverse, 1, target)
	for i := range target.Rows {
		for j := range target.Cols {
			s.dy.Set(i, j, (target.At(i, j)+target.At(j, i))/2-s.y.At(i, j))
		}
	}
	for k, w := range s.w {
		s.dw[k] -= w + w*s.du[k]/s.u[k]
	}
}

// reach returns the longest step, up to 2, that keeps m semidefinite and v
// nonnegative, or 0 if m has no Cholesky factor.
func (s *search) reach(m, dm blas.Matrix, v, dv []float64) float64 {
	if s.work.CopyFrom(m); !lapack.Cholesky(s.engine, s.work) {
		return 0
	}
	s.other.CopyFrom(dm)
	s.engine.Trsm(blas.Left, blas.NoTrans, 1, s.work, s.other)
	s.engine.Trsm(blas.Right, blas.Trans, 1, s.work, s.other)
	values := s.work.Row(0)
	if !lapack.Eigenvalues(s.engine, s.other, values) {
		return 0
	}
	speed := max(0.5, -values[0])
	for k, value := range v {
		speed = max(speed, -dv[k]/value)
	}
	return 1 / speed
}
