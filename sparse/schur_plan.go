package sparse

import (
	"cmp"
	"math/bits"
	"slices"
)

// plan lays the constraints out for the formulas that they were given.
func (d *schurData) plan() *Schur {
	s := &Schur{order: d.order, column: make([]int, len(d.constraints))}
	for j := range s.column {
		s.column[j] = j
	}
	slices.SortStableFunc(s.column, func(i, j int) int {
		return cmp.Compare(d.constraints[i].rankKey(), d.constraints[j].rankKey())
	})
	ranked := make([]*schurConstraint, len(s.column))
	var count [schurByProduct + 1]int
	for rank, j := range s.column {
		ranked[rank] = &d.constraints[j]
		count[ranked[rank].formula]++
		if rank+1 == len(ranked) || s.column[rank+1] < j {
			s.ascents = append(s.ascents, rank+1)
		}
	}
	firstFactors := count[schurByEntries]
	firstProduct := firstFactors + count[schurByFactors]

	s.planSweeps(d, ranked[:firstProduct])
	s.planEntryTasks(firstFactors)
	s.planFactorTasks(firstFactors, firstProduct)
	if firstProduct < len(ranked) {
		s.planProducts(d, ranked, firstProduct)
	}
	return s
}

// rankKey puts large constraints after small ones, whose entries are cheaper to
// visit. Its steps are coarse, because constraints that keep their order write
// along the rows of M.
func (c *schurConstraint) rankKey() int {
	return int(c.formula)<<8 | (bits.Len(uint(max(c.ownTerms(), 4)-1))+1)/2
}

// ownTerms returns the number of terms of c under its formula.
func (c *schurConstraint) ownTerms() int {
	if c.formula == schurByFactors {
		return c.vectors()
	}
	return len(c.terms)
}
