package domain

import (
	"context"
	"math"

	"github.com/dikin-solver/dikin/blas"
	"github.com/dikin-solver/dikin/ipm/internal/driver"
)

// radius bounds each set's share of Ω after a long step.
const radius = 0.3

// steps lists the shares of 1/μ that a long step tries to remove.
var steps = [...]float64{
	0.9999, 0.999, 0.99, 0.97, 0.95, 0.9, 0.85, 0.8, 0.75, 0.7, 0.65, 0.6, 0.55, 0.5,
	0.4, 0.3, 0.2, 0.15, 0.1, 0.07, 0.05, 0.03, 0.02, 0.01, 0.005, 0.002, 0.001,
}

// longStep is the default mode. One factorisation gives a predictor, a corrector
// and a second-order term, and a search along a curve in their span takes the
// place of the paper's plane search.
type longStep struct {
	*solver
	predictor, corrector, bend *direction
	// The products of η∇²f(s) with the ds of the predictor and the corrector.
	predictorImage, correctorImage []float64
}

// followLong follows the path by long steps from a start with these margins.
func (m margins) followLong(ctx context.Context, job *driver.Job) {
	s := newSolver(job)
	l := &longStep{
		solver: s, predictor: s.newDirection(), corrector: s.newDirection(), bend: s.newDirection(),
		predictorImage: make([]float64, len(s.g)), correctorImage: make([]float64, len(s.g)),
	}
	if !l.start(ctx, m) {
		return
	}
	for step := 0.0; !l.done(ctx, step) && l.factor(ctx, l.predict); l.accept() {
		l.correct()
		l.secondOrder()
		if step = l.search(); step == 0 && !l.recentre() {
			return
		}
	}
}

// predict finds the direction for r = q, scaled to dμ = 1, and returns its error.
// On the central path it is the paper's predictor, and the tangent.
func (l *longStep) predict() float64 {
	l.border(1)
	copy(l.g, l.point.Z)
	err := l.solve(l.predictor, l.weight*l.point.eta())
	l.image(l.predictorImage, l.predictor)
	blas.Scal(1/l.predictor.mu, l.predictorImage)
	l.predictor.scale(1 / l.predictor.mu)
	return err
}

// correct finds Newton's direction for (18c) at the present μ.
func (l *longStep) correct() {
	for i, z := range l.point.Z {
		l.g[i] = -z - l.gradient[i]
	}
	l.solve(l.corrector, 0)
	l.image(l.correctorImage, l.corrector)
	blas.Axpy(-l.corrector.mu/l.predictor.mu, l.predictorImage, l.correctorImage)
	l.corrector.holdMu(l.predictor)
}

// image writes η∇²f(s)·ds for the direction that was found last, as its equation gives it.
func (l *longStep) image(dst []float64, d *direction) {
	for i, g := range l.g {
		dst[i] = g - d.Z[i] - d.tau*(l.point.Z[i]-l.gradient[i])
	}
}

// secondOrder finds the bend: the term of the central path's Taylor series that is
// bilinear in the predictor d and in e = d + 2·corrector. It has
//
//	r = −μ/2·(∇³F[d, e] + eμ·∇²F·d + dμ·∇²F·e).
//
// The series weights the corrector's part by α and the rest by α². To give both α² saves
// a solve, and on average costs no iterations. It overwrites the corrector's image.
func (l *longStep) secondOrder() {
	d, e, image, eta := l.predictor, l.bend, l.correctorImage, l.point.eta()
	e.clear()
	e.add(1, d)
	e.add(2, l.corrector)
	blas.Scal(2, image)
	blas.Axpy(1, l.predictorImage, image)

	a, b := e.mu/2-e.tau, d.mu/2-d.tau
	c := a*b - d.mu*e.mu/4
	l.sets.thirdDerivative(l.g, l.point.S, d.S, e.S)
	for i, third := range l.g {
		l.g[i] = -eta*third/2 - a*l.predictorImage[i] - b*image[i] - c*l.gradient[i]
	}
	gamma := blas.Dot(image, d.S) + eta*c*l.weight + a*blas.Dot(l.gradient, d.S) + b*blas.Dot(l.gradient, e.S)
	l.solve(l.bend, gamma)
	l.bend.holdMu(d)
}

// search leaves in the trial point the farthest point in the neighbourhood on
//
//	(1 − α)·p + α·predictor + corrector + α²·bend,
//
// divided by 1 − α. It returns α, or 0 if there is none.
func (l *longStep) search() float64 {
	for _, alpha := range steps {
		k := 1 / (1 - alpha)
		if l.trial.move(l.point, term{k * alpha, l.predictor}, term{k, l.corrector}, term{k * alpha * alpha, l.bend}) &&
			l.sets.proximity(l.trial, radius) < math.Inf(1) {
			return alpha
		}
	}
	return 0
}

// recentre leaves in the trial point a step along the corrector that lowers Ω,
// and reports whether it found one.
func (l *longStep) recentre() bool {
	before := l.sets.proximity(l.point, math.Inf(1))
	for step := 1.0; step > 1e-3; step *= 0.7 {
		if l.trial.move(l.point, term{step, l.corrector}) && l.sets.proximity(l.trial, math.Inf(1)) < 0.99*before {
			return true
		}
	}
	return false
}
