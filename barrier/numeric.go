package barrier

import "math"

// epsilon is the spacing of the floating-point numbers at 1.
const epsilon = 0x1p-52

// A scalar Newton iteration ends after a relative step below newtonTolerance,
// since the error left is of the order of its square. newtonLimit only ends the
// iteration for an argument outside the domain.
const (
	newtonTolerance = 1e-8
	newtonLimit     = 60
)

func finite(v float64) bool { return math.Abs(v) <= math.MaxFloat64 }

// positive reports whether v is positive and finite.
func positive(v float64) bool { return v > 0 && v <= math.MaxFloat64 }

func allPositive(x []float64) bool {
	for _, v := range x {
		if !positive(v) {
			return false
		}
	}
	return true
}

func fill(dst []float64, value float64) {
	for i := range dst {
		dst[i] = value
	}
}

// dot is short enough to inline, which blas.Dot is not; most cones are tiny.
func dot(x, y []float64) float64 {
	sum := 0.0
	for i, v := range x {
		sum += v * y[i]
	}
	return sum
}

// norm returns ‖x‖ without overflow or underflow.
func norm(x []float64) float64 {
	if len(x) == 1 {
		return math.Abs(x[0])
	}
	if sum := dot(x, x); sum > 1e-280 && sum < 1e280 {
		return math.Sqrt(sum)
	}
	length := 0.0
	for _, v := range x {
		length = math.Hypot(length, v)
	}
	return length
}
