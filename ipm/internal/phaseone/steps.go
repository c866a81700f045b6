package phaseone

import (
	"math"

	"github.com/dikin-solver/dikin/blas"
)

// Move adds centring times Newton and shift times Shift to the iterate, and
// multiplies μ by the given factor. It reports whether the new point is inside.
func (w *Walker) Move(centring, shift, factor float64) bool {
	p := w.Point
	blas.Axpy(centring, w.Newton.X, p.X)
	blas.Axpy(centring, w.Newton.S, p.S)
	if w.Step = centring; shift != 0 {
		blas.Axpy(shift, w.Shift.X, p.X)
		blas.Axpy(shift, w.Shift.S, p.S)
		blas.Axpy(shift, w.Shift.Z, w.estimate)
		w.Step = shift
	}
	w.Mu *= factor
	w.doubly.read(p.S)
	return w.update()
}

// DampedStep returns the step along Newton that self-concordance proves to lower
// the function, by λ − log(1 + λ) for the decrement λ.
func (w *Walker) DampedStep() float64 { return 1 / (1 + w.Decrement) }

// BestStep returns about the step along Newton that lowers the function most.
func (w *Walker) BestStep() float64 {
	const (
		quadratic = 0.3  // below this decrement the full step is as good
		fraction  = 0.85 // of the way to the boundary
		longest   = 100
		sections  = 7
	)
	if w.Decrement < quadratic {
		return 1
	}
	// The slope of the whole function is −λ², which gives that of its linear part
	// without the cancellation in ⟨c, dx⟩/μ.
	s, ds := w.Point.S, w.Newton.S
	slope := -w.Decrement*w.Decrement - blas.Dot(w.gradient, ds)
	value := func(logStep float64) float64 {
		step := math.Exp(logStep)
		copy(w.t, s)
		blas.Axpy(step, ds, w.t)
		return w.Barrier.ValueAt(w.t) + step*slope
	}
	high := fraction * w.Barrier.Reach(ds, longest)
	return math.Exp(goldenSection(value, math.Log(min(w.DampedStep(), high)), math.Log(high), sections))
}

// goldenSection returns about the minimiser of a unimodal f between low and high.
func goldenSection(f func(float64) float64, low, high float64, sections int) float64 {
	left, right := high-(high-low)/math.Phi, low+(high-low)/math.Phi
	atLeft, atRight := f(left), f(right)
	for range sections {
		if atRight < atLeft {
			low, left, atLeft = left, right, atRight
			right = low + (high-low)/math.Phi
			atRight = f(right)
		} else {
			high, right, atRight = right, left, atLeft
			left = high - (high-low)/math.Phi
			atLeft = f(left)
		}
	}
	if atRight < atLeft {
		return right
	}
	return left
}

// Room returns the longest step α ≤ limit along Shift after which s is still at
// least share·(1 − α) times what it is, in the order of the cones.
func (w *Walker) Room(share, limit float64) float64 {
	copy(w.t, w.Shift.S)
	blas.Axpy(share, w.Point.S, w.t)
	return (1 - share) * w.Barrier.Reach(w.t, limit/(1-share))
}
