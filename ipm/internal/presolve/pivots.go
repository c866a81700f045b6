package presolve

import (
	"math"

	"github.com/dikin-solver/dikin/barrier"
	"github.com/dikin-solver/dikin/blas"
	"github.com/dikin-solver/dikin/conic"
	"github.com/dikin-solver/dikin/sparse"
)

const (
	// leastPivot is the least share of the largest entry of its row that a pivot has.
	leastPivot = 0.01
	// longestIntoCone is the most entries of an equality that is substituted into a small
	// cone, whose rows share one pattern in the Newton system.
	longestIntoCone = 8
	smallCone       = 5
	// largestShift keeps the right-hand sides and costs far from infinite.
	largestShift = conic.Infinity / 1e8
)

// pivot is an entry of an equality, by which the variable of its column is eliminated.
type pivot struct {
	row, column int
	value       float64
}

// candidate is what the choice of pivots knows of a column.
type candidate struct {
	reach   int  // the entries of all its rows
	inCone  bool // it meets a small cone
	barred  bool // it is in P, or in the row of a pivot
	isPivot bool
}

// countEqualities returns the rows of the leading zero cone of a reduced problem. It
// returns 0 if there is a semidefinite cone or a domain, whose variables the methods
// treat in ways of their own.
func countEqualities(p *conic.Canonical) int {
	count := 0
	for _, cone := range p.Cones {
		switch cone := cone.(type) {
		case barrier.Zero:
			count = int(cone)
		case barrier.PSD, barrier.Domain:
			return 0
		}
	}
	return count
}

// choosePivots returns pivots whose row or column has at most two entries, so that
// eliminating them adds no entry to A. None lies in the row or column of another.
func choosePivots(p *conic.Canonical, byRow *sparse.Matrix, equalities int) []pivot {
	candidates := surveyCandidates(p, byRow)
	pivots := make([]pivot, 0, equalities)
	for i := range equalities {
		columns, values := byRow.Column(i)
		best, least := pivot{column: -1}, leastPivot*blas.NormInf(values)
		for k, j := range columns {
			c := candidates[j]
			if c.isPivot {
				best.column = -1
				break
			}
			_, entries := p.A.Column(j)
			size := math.Abs(values[k])
			if c.barred || size < least || min(len(columns), len(entries)) > 2 || c.inCone && len(columns) > longestIntoCone ||
				best.column >= 0 && c.reach >= candidates[best.column].reach {
				continue
			}
			if max(math.Abs(p.B[i]), size)*max(math.Abs(p.C[j]), 1) < largestShift*size {
				best = pivot{i, j, values[k]}
			}
		}
		if best.column >= 0 {
			pivots, candidates[best.column].isPivot = append(pivots, best), true
			for _, j := range columns {
				candidates[j].barred = true
			}
		}
	}
	return pivots
}

func surveyCandidates(p *conic.Canonical, byRow *sparse.Matrix) []candidate {
	candidates := make([]candidate, len(p.C))
	first := 0
	for _, cone := range p.Cones {
		small := true
		switch cone := cone.(type) {
		case barrier.Zero, barrier.Nonnegative:
			small = false
		case barrier.SecondOrder:
			small = cone <= smallCone
		}
		end := first + cone.Dim()
		for i := first; i < end; i++ {
			columns, values := byRow.Column(i)
			for k, j := range columns {
				c := &candidates[j]
				c.reach += len(columns)
				c.inCone = c.inCone || small
				c.barred = c.barred || math.Abs(values[k]) > conic.Infinity/largestShift/100
			}
		}
		first = end
	}
	for j := range candidates {
		rows, _ := p.P.Column(j)
		for _, i := range rows {
			candidates[i].barred, candidates[j].barred = true, true
		}
	}
	return candidates
}
