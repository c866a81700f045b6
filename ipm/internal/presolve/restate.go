package presolve

import "github.com/dikin-solver/dikin/conic"

// Restate expands the composite cones of p and drops its infinite bounds, and makes
// no reduction. A reduction may fix a variable at a bound, whereas here a point
// strictly inside the cones is restored to one that is strictly inside.
func Restate(p *conic.Canonical) *Reduction {
	expanded := expand(p)
	if expanded != nil {
		p = expanded.problem
	}
	r := newReducer(p)
	r.expansion = expanded
	r.assemble()
	return r.Reduction
}
