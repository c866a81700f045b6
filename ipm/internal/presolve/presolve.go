// Package presolve shrinks a conic problem before an interior-point method sees
// it, and maps points and rays of the reduced problem back to the original.
//
// Presolve gives no verdict. Rows that cannot be met and columns along which the
// objective is unbounded stay in the reduced problem, for the method to certify.
//
// The reductions of linear rows and their dual recovery are the classical ones
// of Andersen and Andersen, "Presolving in linear programming" (1995).
package presolve

import (
	"cmp"

	"github.com/dikin-solver/dikin/conic"
)

// maxRounds bounds the sweeps over the whole problem, which keeps the time
// linear. Chains of singleton rows and fixed columns need no sweep and are
// followed to their end.
const maxRounds = 20

// Options adjusts Reduce.
type Options struct {
	// HugeRatio is how far the right-hand side of an inequality must exceed both its
	// row and the other right-hand sides to be left out as a stand-in for infinity.
	// 0 means 1e6.
	HugeRatio float64
	// Substitute eliminates variables by equalities, where that adds no entry to A.
	Substitute bool
}

// Reduction is a reduced problem and the way back from it.
type Reduction struct {
	// Problem has at most one zero cone, then at most one nonnegative cone, then
	// the others, and the same optimal value as the original. It may have no rows
	// or no columns, and it shares with the original the storage of whatever did
	// not change.
	Problem *conic.Canonical
	// DroppedHuge counts the finite inequalities left out in the hope that they
	// do not bind. If an answer violates one, reduce again with an infinite HugeRatio.
	DroppedHuge int

	substitutions []*substitution // in order, after all the other reductions

	expansion *expansion       // nil if there is none
	original  *conic.Canonical // after the expansion
	rows      selection        // the rows that stay
	columns   selection        // the columns that stay
	kind      []rowKind
	slackRows []int
	weight    map[int]float64 // the factor on a row that stands for larger parallel ones
	steps     []step
	constants []constantBlock
	powers    []block   // the generalised power cones that were split
	gradient  []float64 // workspace for Px + c
}

// Reduce expands the p-norm and doubly nonnegative cones of p, and applies the
// reductions until none applies. A domain keeps its rows, unless they are constant
// and lie in it. Reduce never modifies p.
func Reduce(p *conic.Canonical, o Options) *Reduction {
	expanded := expand(p)
	if expanded != nil {
		p = expanded.problem
	}
	r := newReducer(p)
	r.expansion = expanded
	r.dropHuge(cmp.Or(o.HugeRatio, 1e6))
	r.settle()
	for range maxRounds {
		// Only a fixed column can give the sweeps something new to find.
		before := r.fixedCount
		r.reduceBlocks()
		r.mergeParallelRows()
		r.applyForcingRows()
		if r.fixedCount == before {
			break
		}
	}
	r.splitPowerCones()
	r.assemble()
	if o.Substitute {
		r.substitute()
	}
	return r.Reduction
}
