package lapack

import (
	"math"

	"gonum.org/v1/gonum/lapack/gonum"

	"github.com/dikin-solver/dikin/blas"
)

// Eigen computes A = Σᵢ λᵢ·vᵢ·vᵢᵀ for a symmetric A. It stores the λᵢ in values
// in ascending order, and overwrites all of row i of A with the unit vector vᵢ.
// Errors are a small multiple of ε·‖A‖.
//
// It returns false if an entry or an eigenvalue is not finite, or if an
// iteration fails to converge. The workspace is up to three matrices like A.
func Eigen(e blas.Engine, a blas.Matrix, values []float64) bool {
	return decompose(e, a, values, true)
}

// Eigenvalues is Eigen without the vectors and their workspace. It destroys the
// lower triangle of A.
func Eigenvalues(e blas.Engine, a blas.Matrix, values []float64) bool {
	return decompose(e, a, values, false)
}

// maxLibraryEigen keeps the size of dsyevd's workspace within LAPACK's integers.
const maxLibraryEigen = 32000

func decompose(e blas.Engine, a blas.Matrix, values []float64, vectors bool) bool {
	n := a.Rows
	requireShape(a, n)
	values = values[:n:len(values)]
	if n <= 1 {
		if n == 1 {
			values[0], a.Data[0] = a.Data[0], 1
		}
		return finite(blas.NormInf(values))
	}
	unit, ok := normalise(a)
	if !ok {
		return false
	}
	w := takeEigenSpace(n)
	defer w.release(n)
	if useLibrary(n) && n <= maxLibraryEigen {
		ok = libraryEigen(e, a, values, vectors, &w.library)
	} else {
		ok = w.decompose(e, a, values, vectors)
	}
	blas.Scal(unit, values)
	return ok && finite(blas.NormInf(values))
}

// normalise divides A by the power of two that brings its largest entry near 1,
// and returns that power. What follows can then square entries freely, and
// judge them against fixed tolerances. It fails if A is not finite.
func normalise(a blas.Matrix) (unit float64, ok bool) {
	var largest float64
	for i := range a.Rows {
		largest = max(largest, blas.NormInf(a.Row(i)[:i+1]))
	}
	if !finite(largest) {
		return 0, false
	}
	unit = powerOfTwo(largest)
	for i := range a.Rows {
		blas.Scal(1/unit, a.Row(i)[:i+1])
	}
	return unit, true
}

// powerOfTwo returns a power of two near x whose reciprocal is finite.
func powerOfTwo(x float64) float64 {
	_, exponent := math.Frexp(x)
	return math.Ldexp(1, min(max(exponent-1, -1022), 1022))
}

// decompose reduces A to a tridiagonal T, solves that, and carries T's
// eigenvectors back.
func (w *eigenSpace) decompose(e blas.Engine, a blas.Matrix, values []float64, vectors bool) bool {
	n := a.Rows
	w.subdiagonal = resize(w.subdiagonal, n)
	w.reflectors.tridiagonalise(e, a, values, w.subdiagonal)
	if !vectors {
		return tridiagonalValues(values, w.subdiagonal[:n-1])
	}
	t := &w.tree
	if !t.solve(e, values, w.subdiagonal) {
		return false
	}
	w.reflectors.transformBack(e, a, t.vectors)
	for i, source := range t.sorted(0, n) {
		values[i] = t.values[source]
		copy(a.Row(i), t.vectors.Row(source))
	}
	return true
}

// tridiagonalValues overwrites the diagonal d of a tridiagonal matrix, whose
// norm is about 1, with its eigenvalues. Gonum's Dsterf calls no BLAS, so the
// process-wide choice of one plays no part.
func tridiagonalValues(d, sub []float64) bool {
	// Dsterf panics when it rescales an unreduced block of tiny norm.
	for i, v := range sub {
		if math.Abs(v) < epsilon*epsilon {
			sub[i] = 0
		}
	}
	return gonum.Implementation{}.Dsterf(len(d), d, sub)
}
