package conic

import (
	"fmt"
	"math"
	"slices"

	"github.com/dikin-solver/dikin/sparse"
)

// asymmetry is how far P[i, j] and P[j, i] may differ, relative to the larger
// of them or to √|P[i, i]·P[j, j]|, which bounds the terms of a product MᵀM.
const asymmetry = 1e-10

// upperTriangle returns the upper triangle of a symmetric matrix given in full
// or by either triangle.
func upperTriangle(p *sparse.Matrix) (*sparse.Matrix, error) {
	var above, below bool
	for j := range p.Cols {
		if rows, _ := p.Column(j); len(rows) > 0 {
			above, below = above || rows[0] < j, below || rows[len(rows)-1] > j
		}
	}
	switch {
	case !below:
		return p, nil
	case !above:
		return p.Transpose(), nil
	}
	root := make([]float64, p.Cols)
	for j := range root {
		root[j] = math.Sqrt(math.Abs(entry(p, j, j)))
	}
	var upper sparse.Builder
	for j := range p.Cols {
		rows, values := p.Column(j)
		for k, i := range rows {
			v, mirror := values[k], entry(p, j, i)
			if math.Abs(v-mirror) > asymmetry*max(math.Abs(v), root[i]*root[j]) {
				return nil, fmt.Errorf("the matrix P is neither symmetric nor a triangle: P[%d, %d] is %v, but P[%d, %d] is %v",
					i, j, v, j, i, mirror)
			}
			if i <= j || mirror == 0 {
				upper.Add(min(i, j), max(i, j), v+(mirror-v)/2)
			}
		}
	}
	return upper.Matrix(p.Rows, p.Cols), nil
}

func entry(m *sparse.Matrix, i, j int) float64 {
	rows, values := m.Column(j)
	if k, found := slices.BinarySearch(rows, i); found {
		return values[k]
	}
	return 0
}
