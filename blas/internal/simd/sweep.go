package simd

// sweep is the argument of the kernels that pass along one or four rows aᵢ of
// length n.
type sweep struct {
	a, x, y       *float64
	n, stride     int
	weights, sums [4]float64
}

// Dot returns xᵀy for a non-empty x.
func Dot(x, y []float64) float64 {
	s := sweep{a: &x[0], x: &y[0], n: len(x)}
	runDot(&s)
	return s.sums[0]
}

// Axpy adds α·x, which is not empty, to y.
func Axpy(alpha float64, x, y []float64) {
	s := sweep{a: &x[0], y: &y[0], n: len(x)}
	s.weights[0] = alpha
	runAxpy(&s)
}

// Scale multiplies a non-empty x by α.
func Scale(alpha float64, x []float64) {
	s := sweep{a: &x[0], n: len(x)}
	s.weights[0] = alpha
	runScale(&s)
}

// Dot4 returns aᵢᵀx for the four rows aᵢ that start at a[i*stride].
func Dot4(a []float64, stride int, x []float64) (s0, s1, s2, s3 float64) {
	if len(x) == 0 {
		return 0, 0, 0, 0
	}
	s := sweep{a: &a[0], stride: stride, x: &x[0], n: len(x)}
	runDot4(&s)
	return s.sums[0], s.sums[1], s.sums[2], s.sums[3]
}

// Axpy4 adds Σ wᵢ·aᵢ to y, with the rows as in Dot4.
func Axpy4(a []float64, stride int, w0, w1, w2, w3 float64, y []float64) {
	if len(y) == 0 {
		return
	}
	s := sweep{a: &a[0], stride: stride, y: &y[0], n: len(y)}
	s.weights[0], s.weights[1], s.weights[2], s.weights[3] = w0, w1, w2, w3
	runAxpy4(&s)
}

// DotAxpy4 does both Dot4 and Axpy4 in one pass over the rows.
func DotAxpy4(a []float64, stride int, x []float64, w0, w1, w2, w3 float64, y []float64) (s0, s1, s2, s3 float64) {
	if len(x) == 0 {
		return 0, 0, 0, 0
	}
	s := sweep{a: &a[0], stride: stride, x: &x[0], y: &y[0], n: len(x)}
	s.weights[0], s.weights[1], s.weights[2], s.weights[3] = w0, w1, w2, w3
	runDotAxpy4(&s)
	return s.sums[0], s.sums[1], s.sums[2], s.sums[3]
}
