package blas

import "github.com/dikin-solver/dikin/blas/internal/simd"

// Each of these reads L once, by rows: the first len(x)%4 singly, and the rest
// four at a time with the triangle of order four written out.

// solveForward computes x = L⁻¹·x.
func solveForward(l Matrix, x []float64) {
	odd := len(x) % 4
	for i := range odd {
		x[i] = (x[i] - Dot(x[:i], l.Row(i))) / l.At(i, i)
	}
	for i := odd; i < len(x); i += 4 {
		s0, s1, s2, s3 := simd.Dot4(l.Data[i*l.Stride:], l.Stride, x[:i])
		r0, r1, r2, r3 := l.corner(i)
		v := (*[4]float64)(x[i:])
		v[0] = (v[0] - s0) / r0[0]
		v[1] = (v[1] - s1 - r1[0]*v[0]) / r1[1]
		v[2] = (v[2] - s2 - r2[0]*v[0] - r2[1]*v[1]) / r2[2]
		v[3] = (v[3] - s3 - r3[0]*v[0] - r3[1]*v[1] - r3[2]*v[2]) / r3[3]
	}
}

// solveBackward computes x = L⁻ᵀ·x.
func solveBackward(l Matrix, x []float64) {
	for i := len(x) - 4; i >= 0; i -= 4 {
		r0, r1, r2, r3 := l.corner(i)
		v := (*[4]float64)(x[i:])
		v[3] /= r3[3]
		v[2] = (v[2] - r3[2]*v[3]) / r2[2]
		v[1] = (v[1] - r3[1]*v[3] - r2[1]*v[2]) / r1[1]
		v[0] = (v[0] - r3[0]*v[3] - r2[0]*v[2] - r1[0]*v[1]) / r0[0]
		simd.Axpy4(l.Data[i*l.Stride:], l.Stride, -v[0], -v[1], -v[2], -v[3], x[:i])
	}
	for i := len(x)%4 - 1; i >= 0; i-- {
		x[i] /= l.At(i, i)
		Axpy(-x[i], l.Row(i)[:i], x)
	}
}

// multiplyLower computes x = L·x.
func multiplyLower(l Matrix, x []float64) {
	for i := len(x) - 4; i >= 0; i -= 4 {
		s0, s1, s2, s3 := simd.Dot4(l.Data[i*l.Stride:], l.Stride, x[:i])
		r0, r1, r2, r3 := l.corner(i)
		v := (*[4]float64)(x[i:])
		v[3] = s3 + r3[0]*v[0] + r3[1]*v[1] + r3[2]*v[2] + r3[3]*v[3]
		v[2] = s2 + r2[0]*v[0] + r2[1]*v[1] + r2[2]*v[2]
		v[1] = s1 + r1[0]*v[0] + r1[1]*v[1]
		v[0] = s0 + r0[0]*v[0]
	}
	for i := len(x)%4 - 1; i >= 0; i-- {
		x[i] = Dot(x[:i+1], l.Row(i))
	}
}

// multiplyUpper computes x = Lᵀ·x.
func multiplyUpper(l Matrix, x []float64) {
	odd := len(x) % 4
	for i := range odd {
		Axpy(x[i], l.Row(i)[:i], x)
		x[i] *= l.At(i, i)
	}
	for i := odd; i < len(x); i += 4 {
		r0, r1, r2, r3 := l.corner(i)
		v := (*[4]float64)(x[i:])
		simd.Axpy4(l.Data[i*l.Stride:], l.Stride, v[0], v[1], v[2], v[3], x[:i])
		v[0] = r0[0]*v[0] + r1[0]*v[1] + r2[0]*v[2] + r3[0]*v[3]
		v[1] = r1[1]*v[1] + r2[1]*v[2] + r3[1]*v[3]
		v[2] = r2[2]*v[2] + r3[2]*v[3]
		v[3] *= r3[3]
	}
}
