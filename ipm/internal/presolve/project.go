package presolve

import "slices"

// Project returns the vectors of the reduced problem that stand for a point of the
// original one. It undoes Restore exactly, and for any other point loses the
// multipliers of the rows that were dropped. It fails if a cone was expanded or
// split, as the point says nothing of the variables that this added.
func (r *Reduction) Project(fullX, fullS, fullZ []float64) (x, s, z []float64, ok bool) {
	if r.expansion != nil || len(r.powers) > 0 {
		return nil, nil, nil, false
	}
	s, z = slices.Clone(fullS), slices.Clone(fullZ)
	for _, st := range r.steps {
		if st.action == joinRows {
			z[st.row] += z[st.index] / st.factor
		}
	}
	for i, w := range r.weight {
		s[i], z[i] = s[i]*w, z[i]/w
	}
	x, s, z = r.columns.gather(fullX), r.rows.gather(s), r.rows.gather(z)
	for _, u := range r.substitutions {
		x, s, z = u.columns.gather(x), u.rows.gather(s), u.rows.gather(z)
	}
	return x, s, z, true
}
