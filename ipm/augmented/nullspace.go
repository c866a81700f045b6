package augmented

import (
	"context"
	"math"

	"gonum.org/v1/gonum/floats"

	"github.com/dikin-solver/dikin/blas"
)

// nullSpace is the subspace Ax = 0 in the metric Q, or with an anchor in that of
// the anchor, when Q must be 0.
type nullSpace struct {
	kernel *kernel
	// dual is the dual cone, and x is scratch.
	dual   *product
	anchor *anchor
	x      []float64
	// plain reports that Q is factored with a vanishing multiple of the Hessian.
	plain bool
}

func (l *nullSpace) metric(dst, v []float64) {
	if l.anchor != nil {
		l.anchor.metric(dst, v)
	} else {
		l.kernel.times(dst, v)
	}
}

// separates reports whether w − Gv, which is orthogonal to the subspace, lies inside
// the dual cone. The subspace then meets the cone in 0 alone. A margin of one
// interior point is far above the rounding errors.
func (l *nullSpace) separates(w pair) bool {
	l.metric(l.x, w.image)
	blas.Axpy(1, l.dual.interior(), l.x)
	return l.dual.value(floats.SubTo(l.x, w.vector, l.x)) < math.Inf(1)
}

func (l *nullSpace) factor(ctx context.Context, w pair) error {
	const vanishing = 1e-30 // a weight that leaves Q alone
	k, point, weight := l.kernel, w.vector, 1.0
	l.plain = l.anchor == nil && point == nil
	if l.anchor != nil {
		point = l.anchor.shift(point)
	} else if l.plain {
		point, weight = l.dual.interior(), vanishing
	}
	l.dual.mirror(l.x, point)
	if err := k.factorAt(ctx, l.x, point, weight); err != nil || w.image == nil {
		return err
	}
	k.model.A.MulVec(k.rz, -1, w.image)
	clear(k.rz[k.equalities:])
	k.solve(nil)
	blas.Axpy(1, k.d.S[k.equalities:], w.image)
	return nil
}

func (l *nullSpace) project(v, y, g []float64) {
	k := l.kernel
	if l.plain { // the last line of the system would divide g by the vanishing weight
		copy(k.rx, g)
		k.solve(nil)
		copy(v, k.d.X)
		copy(y, g)
		k.model.P.MulSymVec(y, -1, v)
		return
	}
	copy(v, k.step(g))
	copy(y, k.d.Z[k.equalities:])
	k.model.P.MulSymVec(y, -1, k.d.X)
}
