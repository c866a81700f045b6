package lapack

import (
	"math"

	"github.com/dikin-solver/dikin/blas"
)

// implicitQL diagonalises the tridiagonal matrix with diagonal d and with sub[i]
// joining i and i+1, by the QL algorithm with Wilkinson's shift. The matrix is
// part of one whose norm is about 1. The eigenvalues replace d, in no order.
//
// Every rotation is also applied to the rows of z. If z starts as some columns
// of the identity, its row i ends as those entries of eigenvector i. The slice
// sub is as long as d, and is destroyed.
func implicitQL(d, sub []float64, z blas.Matrix) bool {
	n := len(d)
	for first, budget := 0, 40*n; first < n; {
		last := first
		for last < n-1 && math.Abs(sub[last]) > epsilon/2*(math.Abs(d[last])+math.Abs(d[last+1])+epsilon) {
			last++
		}
		if last == first {
			first++
			continue
		}
		if budget--; budget < 0 {
			return false
		}
		chase(d, sub, z, first, last)
	}
	return true
}

// chase is one QL step on the unreduced block [first, last]: it makes a bulge
// at the bottom and rotates it out at the top.
func chase(d, sub []float64, z blas.Matrix, first, last int) {
	half := (d[first+1] - d[first]) / 2
	squared := sub[first] * sub[first]
	shift := d[first] - squared/(half+math.Copysign(math.Sqrt(half*half+squared), half))

	// Each rotation turns (pivot, bulge) into (length, 0), and moves the amount
	// carried from one diagonal entry to the next.
	pivot, sine, cosine, carried := d[last]-shift, 1.0, 1.0, 0.0
	for i := last - 1; i >= first; i-- {
		bulge, coupling := sine*sub[i], cosine*sub[i]
		length := math.Sqrt(bulge*bulge + pivot*pivot)
		sub[i+1] = length
		if length < 0x1p-450 {
			// The block has split here, and the squares would soon underflow.
			d[i+1] -= carried
			sub[i+1], sub[last] = 0, 0
			return
		}
		sine, cosine = bulge/length, pivot/length
		lower := d[i+1] - carried
		r := (d[i]-lower)*sine + 2*cosine*coupling
		carried = sine * r
		d[i+1] = lower + carried
		pivot = cosine*r - coupling
		rotate(z.Data[i*z.Stride:][:z.Cols], z.Data[(i+1)*z.Stride:], cosine, sine)
	}
	d[first] -= carried
	sub[first], sub[last] = pivot, 0
}

// rotate sets (x, y) to (c·x − s·y, s·x + c·y).
func rotate(x, y []float64, c, s float64) {
	y = y[:len(x)]
	for i, v := range x {
		x[i], y[i] = c*v-s*y[i], s*v+c*y[i]
	}
}
