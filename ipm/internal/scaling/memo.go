package scaling

import (
	"math"
	"slices"

	"github.com/dikin-solver/dikin/blas"
)

// memo remembers the last few arguments and values of a linear map. All solves of an
// iteration scale a multiple of one residual, and need do so only once.
type memo struct {
	// The most recently used are first, and the first count are valid.
	pairs [4]struct{ x, value []float64 }
	count int
}

func (m *memo) forget() { m.count = 0 }

// apply writes the map's value at x, which compute finds unless it is known.
func (m *memo) apply(dst, x []float64, compute func(dst, x []float64)) {
	for k, pair := range m.pairs[:m.count] {
		if ratio, ok := multipleOf(x, pair.x); ok {
			copy(dst, pair.value)
			blas.Scal(ratio, dst)
			m.promote(k)
			return
		}
	}
	m.count = min(m.count+1, len(m.pairs))
	m.promote(m.count - 1)
	pair := &m.pairs[0]
	pair.x = append(pair.x[:0], x...)
	compute(dst, x)
	pair.value = append(pair.value[:0], dst...)
}

func (m *memo) promote(k int) {
	pair := m.pairs[k]
	copy(m.pairs[1:k+1], m.pairs[:k])
	m.pairs[0] = pair
}

// multipleOf reports whether each entry of x is that of ratio·y, but for rounding.
func multipleOf(x, y []float64) (ratio float64, ok bool) {
	k := slices.IndexFunc(y, func(v float64) bool { return v != 0 })
	if k < 0 {
		return 0, false
	}
	ratio = x[k] / y[k]
	for i, v := range x {
		if !(math.Abs(v-ratio*y[i]) <= 0x1p-50*math.Abs(v)) {
			return 0, false
		}
	}
	return ratio, true
}
