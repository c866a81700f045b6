package dnn

import "github.com/dikin-solver/dikin/conic"

// formulation is a Formulation that answers in the packing and the units of data.
type formulation interface {
	Size() (order, bytes float64)
	Problem() *conic.Problem
	// recover returns nil vectors if it has none.
	recover(x, z []float64) (y, multipliers, w []float64)
}

// given is the formulation of a client.
type given struct {
	Formulation
	*data
}

func (g given) recover(x, z []float64) (y, multipliers, w []float64) {
	matrix, theirs, entries := g.Recover(x, z)
	if matrix == nil || entries == nil || matrix.SymmetricDim() != g.order || entries.SymmetricDim() != g.order ||
		len(theirs) != len(g.set.Equalities) {
		return nil, nil, nil
	}
	for k, e := range g.set.Equalities {
		multipliers = append(multipliers, theirs[k]/g.unit*e.Unit)
	}
	return g.pack(matrix, 1), multipliers, g.pack(entries, 1/g.unit)
}
