package stqp

import (
	"cmp"
	"context"
	"math"
	"slices"

	"gonum.org/v1/gonum/mat"

	"github.com/dikin-solver/dikin/blas"
)

// simplex is the program as a dnn.Origin, with a symmetric q.
type simplex struct{ q blas.Matrix }

// starts limits the descents of one rounding.
const starts = 40

// Round descends from the heaviest rows of y: if y mixes several xxᵀ, a row holds
// only the x that share its index. With no y it descends from the lowest vertices.
func (s simplex) Round(ctx context.Context, y mat.Symmetric) (best []float64) {
	n, least := s.q.Rows, math.Inf(1)
	order, keys := make([]int, n), make([]float64, n)
	for i := range n {
		if order[i], keys[i] = i, s.q.At(i, i); y != nil {
			keys[i] = -y.At(i, i)
		}
	}
	slices.SortFunc(order, func(i, j int) int { return cmp.Compare(keys[i], keys[j]) })
	for _, i := range order[:min(n, starts)] {
		if best != nil && ctx.Err() != nil {
			break
		}
		x := make([]float64, n)
		for j := 0; y != nil && j < n; j++ {
			x[j] = max(y.At(i, j), 0)
		}
		if sum := total(x); sum > 1e-6 && sum < 1e100 {
			blas.Scal(1/sum, x)
		} else {
			clear(x)
			x[i] = 1
		}
		s.descend(x)
		if cost := s.Cost(x); cost < least {
			best, least = x, cost
		}
	}
	return best
}

// descend moves weight from the index of the largest gradient to that of the least,
// as far as it pays, until they are equal.
func (s simplex) descend(x []float64) {
	gradient := make([]float64, len(x))
	for i := range x {
		gradient[i] = blas.Dot(s.q.Row(i), x)
	}
	for range 100 + 10*len(x) {
		to := slices.Index(gradient, slices.Min(gradient))
		from := to
		for i, weight := range x {
			if weight > 0 && gradient[i] > gradient[from] {
				from = i
			}
		}
		slope := gradient[from] - gradient[to]
		if slope <= 1e-14*math.Abs(gradient[to]) {
			break
		}
		step := x[from]
		if curvature := s.q.At(from, from) + s.q.At(to, to) - 2*s.q.At(from, to); curvature > 0 {
			step = min(step, slope/curvature)
		}
		x[from], x[to] = x[from]-step, x[to]+step
		blas.Axpy(step, s.q.Row(to), gradient)
		blas.Axpy(-step, s.q.Row(from), gradient)
	}
	blas.Scal(1/total(x), x)
}

// Cost allows the sum of x its rounding error.
func (s simplex) Cost(x []float64) (cost float64) {
	if len(x) != s.q.Rows || !(slices.Min(x) >= 0 && math.Abs(total(x)-1) <= float64(len(x))*0x1p-50) {
		return math.Inf(1)
	}
	for i, weight := range x {
		cost += weight * blas.Dot(s.q.Row(i), x)
	}
	return cost
}

// Ceil gains nothing, since the values are continuous.
func (simplex) Ceil(lower float64) float64 { return lower }

func total(x []float64) (sum float64) {
	for _, value := range x {
		sum += value
	}
	return sum
}
