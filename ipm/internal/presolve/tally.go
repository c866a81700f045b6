package presolve

import (
	"math"
	"slices"
)

const (
	// rounding is the error of a short sum relative to the magnitude of its terms.
	// Two bounds this close meet.
	rounding = 4e-15
	// leeway is the relative violation that is blamed on the printed digits of the
	// data. It may exceed rounding because it never removes a feasible point, and
	// no certificate of so slight an infeasibility would survive its own rounding.
	leeway = 1e-10
)

// crosses reports whether a difference of terms of the given size, which ought to
// be nonnegative, is negative beyond doubt.
func crosses(difference, size float64) bool { return difference < -leeway*size }

// meets reports whether such a difference is zero as far as the data can tell.
func meets(difference, size float64) bool {
	return difference <= rounding*size && !crosses(difference, size)
}

// tally is a vector that takes updates and remembers how large they were. It
// shares the storage it was given until the first one.
type tally struct {
	value []float64
	terms []float64 // the sum of the magnitudes of all terms, for the entries updated
}

// size is the magnitude against which the rounding of entry i is measured.
func (t *tally) size(i int) float64 {
	if t.terms != nil && t.terms[i] != 0 {
		return t.terms[i]
	}
	return math.Abs(t.value[i])
}

// add adds term to entry i. A sum that cancels to rounding becomes exactly zero,
// because whatever is derived from it could not tell the noise from data.
func (t *tally) add(i int, term float64) {
	if term == 0 {
		return
	}
	if t.terms == nil {
		t.value, t.terms = slices.Clone(t.value), make([]float64, len(t.value))
	}
	t.terms[i] = t.size(i) + math.Abs(term)
	t.value[i] += term
	if math.Abs(t.value[i]) <= rounding*t.terms[i] {
		t.value[i] = 0
	}
}
