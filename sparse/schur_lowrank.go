package sparse

import (
	"math"
	"slices"

	"github.com/dikin-solver/dikin/blas"
)

// schurLowRank is the matrix Σₜ weights[t]·vₜ·vₜᵀ. The vectors follow each
// other in values, restricted to the rows that schurSupport lists.
type schurLowRank struct {
	weights, values []float64
}

// schurRankFinder holds the workspace of the search for low rank.
type schurRankFinder struct {
	found    schurLowRank
	residual blas.Matrix // lower triangle
	size     []float64   // size[i]² = Σₜ |weights[t]|·vₜ[i]²
	storage  []float64
}

// factor returns a factorisation of c that is exact to rounding and much shorter
// than its cover, or nil. It applies Wedderburn's rank-reducing step
// A ← A − (Ax)(Ax)ᵀ/xᵀAx until nothing is left.
func (f *schurRankFinder) factor(c *schurConstraint, support *schurSupport) *schurLowRank {
	const (
		minTerms = 16 // fewer are cheap under any formula
		maxRank  = 8  // bounds the work wasted on a matrix of full rank
	)
	limit := min(maxRank, c.cover/3)
	if limit == 0 || len(c.terms) < minTerms || 8*len(c.terms) < c.rows*c.rows {
		return nil
	}
	f.load(c.terms, support)
	for range limit {
		if !f.reduce() {
			return nil
		}
		if f.onlyRoundingLeft() {
			return &schurLowRank{slices.Clone(f.found.weights), slices.Clone(f.found.values)}
		}
	}
	return nil
}

func (f *schurRankFinder) load(terms []schurTerm, support *schurSupport) {
	n := len(support.rows)
	f.storage = slices.Grow(f.storage[:0], n*n+n)[:n*n+n]
	clear(f.storage)
	arena := schurArena(f.storage)
	f.residual, f.size = arena.matrix(n, n), arena
	f.found.weights, f.found.values = f.found.weights[:0], f.found.values[:0]
	for _, t := range terms {
		i, j := int(support.place[t.a]), int(support.place[t.b])
		if i == j {
			t.weight *= 2
		}
		f.residual.Set(max(i, j), min(i, j), t.weight)
	}
}

func (f *schurRankFinder) at(i, j int) float64 { return f.residual.At(max(i, j), min(i, j)) }

// pivot picks x = e_p + sign·e_q with |xᵀAx| near the largest entry or above it,
// which bounds the growth. The sign is zero where a diagonal entry will do.
func (f *schurRankFinder) pivot() (p, q int, sign, largest float64) {
	diagonal := 0
	for i := range f.residual.Rows {
		if norm := blas.NormInf(f.residual.Row(i)[:i+1]); norm > largest {
			p, largest = i, norm
		}
		if math.Abs(f.at(i, i)) > math.Abs(f.at(diagonal, diagonal)) {
			diagonal = i
		}
	}
	if 2*math.Abs(f.at(diagonal, diagonal)) >= largest {
		return diagonal, diagonal, 0, largest
	}
	for q < p && math.Abs(f.at(p, q)) != largest {
		q++
	}
	return p, q, math.Copysign(1, f.at(p, q)) * math.Copysign(1, f.at(p, p)+f.at(q, q)), largest
}

// reduce moves one term from the residual to the factors. It fails where the
// numbers leave the range of floating point.
func (f *schurRankFinder) reduce() bool {
	p, q, sign, largest := f.pivot()
	weight := f.at(p, p) + sign*(2*f.at(p, q)+sign*f.at(q, q))
	if !(largest > 1e-290 && largest < 1e290) {
		return false
	}
	for i := range f.size {
		f.found.values = append(f.found.values, (f.at(i, p)+sign*f.at(i, q))/weight)
	}
	f.found.weights = append(f.found.weights, weight)
	v := f.found.values[len(f.found.values)-len(f.size):]
	for i, vi := range v {
		blas.Axpy(-weight*vi, v[:i+1], f.residual.Row(i)[:i+1])
		f.size[i] = math.Hypot(f.size[i], vi*math.Sqrt(math.Abs(weight)))
	}
	return true
}

// onlyRoundingLeft judges each entry by the terms that were subtracted from it,
// not by the norm, so that the small rows of a badly scaled matrix count too.
func (f *schurRankFinder) onlyRoundingLeft() bool {
	tolerance := 0x1p-49 * float64(len(f.found.weights))
	for i, size := range f.size {
		for j, r := range f.residual.Row(i)[:i+1] {
			if !(math.Abs(r) <= tolerance*size*f.size[j]) {
				return false
			}
		}
	}
	return true
}
