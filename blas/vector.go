package blas

import (
	"math"

	"github.com/dikin-solver/dikin/blas/internal/simd"
)

// shortVector is the length below which a loop in Go beats a call.
const shortVector = 12

// Dot returns xᵀy over the length of x.
func Dot(x, y []float64) float64 {
	y = y[:len(x):len(y)]
	if len(x) >= shortVector && simd.Enabled() {
		return simd.Dot(x, y)
	}
	var s0, s1, s2, s3 float64
	for ; len(x) >= 4 && len(y) >= 4; x, y = x[4:], y[4:] {
		s0 += x[0] * y[0]
		s1 += x[1] * y[1]
		s2 += x[2] * y[2]
		s3 += x[3] * y[3]
	}
	for i, v := range x {
		s0 += v * y[i]
	}
	return (s0 + s1) + (s2 + s3)
}

// Axpy adds α·x to y over the length of x.
func Axpy(alpha float64, x, y []float64) {
	y = y[:len(x):len(y)]
	if len(x) >= shortVector && simd.Enabled() {
		simd.Axpy(alpha, x, y)
		return
	}
	for i, v := range x {
		y[i] += alpha * v
	}
}

// Scal multiplies x by α. A NaN stays one even if α is 0.
func Scal(alpha float64, x []float64) {
	if len(x) >= shortVector && simd.Enabled() {
		simd.Scale(alpha, x)
		return
	}
	for i := range x {
		x[i] *= alpha
	}
}

// scaleOutput is Scal by a β: zero clears even NaN.
func scaleOutput(beta float64, y []float64) {
	if beta == 0 {
		clear(y)
	} else if beta != 1 {
		Scal(beta, y)
	}
}

// Norm2 returns the Euclidean norm of x, without needless overflow or
// underflow. It is NaN if an entry is.
func Norm2(x []float64) float64 {
	// Above this bound, squares that underflowed are lost in rounding anyway.
	if squares := Dot(x, x); squares > 0x1p-900 && squares <= math.MaxFloat64 {
		return math.Sqrt(squares)
	}
	largest := NormInf(x)
	if largest == 0 || !(largest <= math.MaxFloat64) {
		return largest
	}
	var squares float64
	for _, v := range x {
		v /= largest
		squares += v * v
	}
	return largest * math.Sqrt(squares)
}

// NormInf returns the largest magnitude in x. It is NaN if an entry is.
func NormInf(x []float64) float64 {
	// Without the sign, the bits order as the magnitudes do, with NaN last.
	var even, odd uint64
	for ; len(x) >= 2; x = x[2:] {
		even = max(even, math.Float64bits(x[0])<<1)
		odd = max(odd, math.Float64bits(x[1])<<1)
	}
	if len(x) == 1 {
		even = max(even, math.Float64bits(x[0])<<1)
	}
	return math.Float64frombits(max(even, odd) >> 1)
}
