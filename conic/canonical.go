package conic

import (
	"errors"
	"fmt"
	"math"
	"reflect"

	"gonum.org/v1/gonum/mat"

	"github.com/dikin-solver/dikin/barrier"
	"github.com/dikin-solver/dikin/sparse"
)

// Canonical returns p as a minimisation with canonical matrices. It never
// modifies p, and shares its storage where it can. Sizes that do not fit, an
// invalid cone, an asymmetric P and a number that is not finite are errors, but
// b may be +Inf in a nonnegative cone. Convexity is not checked. Messages count
// rows, columns and cones from 0.
func (p *Problem) Canonical() (*Canonical, error) {
	if p == nil {
		return nil, errors.New("the problem is nil")
	}
	if err := p.checkObjective(); err != nil {
		return nil, err
	}
	if err := p.checkRows(); err != nil {
		return nil, err
	}
	if isNil(p.A) && len(p.B) > 0 && len(p.C) > 0 {
		return nil, fmt.Errorf("the matrix A is nil, but b has %d entries", len(p.B))
	}
	a, err := readMatrix("A", p.A, len(p.B), len(p.C), "b and c")
	if err != nil {
		return nil, err
	}
	quadratic, err := readMatrix("P", p.P, len(p.C), len(p.C), "c")
	if err != nil {
		return nil, err
	}
	if quadratic, err = upperTriangle(quadratic); err != nil {
		return nil, err
	}
	c := &Canonical{P: quadratic, C: p.C, Constant: p.Constant, A: a, B: p.B, Cones: p.Cones, Sense: 1}
	if p.Maximise {
		// quadratic is a header of our own, so only its values need a copy.
		c.P.Value, c.C, c.Constant, c.Sense = negated(c.P.Value), negated(c.C), 0-c.Constant, -1
	}
	return c, nil
}

func (p *Problem) checkObjective() error {
	if j := firstNotFinite(p.C); j >= 0 {
		return fmt.Errorf("c[%d] is %v, not a finite number", j, p.C[j])
	}
	if !isFinite(p.Constant) {
		return fmt.Errorf("the objective's constant is %v, not a finite number", p.Constant)
	}
	return nil
}

// checkRows validates the cones, and b against them.
func (p *Problem) checkRows() error {
	rows := 0
	for k, cone := range p.Cones {
		if err := barrier.Validate(cone); err != nil {
			return fmt.Errorf("cone %d: %w", k, err)
		}
		if cone.Dim() > math.MaxInt-rows {
			return fmt.Errorf("the cones have too many rows to count, but b has %d entries", len(p.B))
		}
		rows += cone.Dim()
	}
	if rows != len(p.B) {
		return fmt.Errorf("the cones have %d rows, but b has %d entries", rows, len(p.B))
	}
	for cone, at := range blocks(p.Cones) {
		for i := at.from; i < at.to; i++ {
			if !isFinite(p.B[i]) && !isVacuous(cone, p.B[i]) {
				return fmt.Errorf("b[%d] is %v; it must be finite, or +Inf in a nonnegative cone", i, p.B[i])
			}
		}
	}
	return nil
}

// readMatrix returns m, or zeros for nil, in canonical form. The size comes
// from the vectors named in source.
func readMatrix(name string, m mat.Matrix, rows, cols int, source string) (*sparse.Matrix, error) {
	if isNil(m) {
		return sparse.Zeros(rows, cols), nil
	}
	r, c := m.Dims()
	if r == 0 && c == 0 && (rows == 0 || cols == 0) {
		// Gonum has no other empty matrix than 0 × 0.
		return sparse.Zeros(rows, cols), nil
	}
	if r != rows || c != cols {
		return nil, fmt.Errorf("%s is %d × %d, but must be %d × %d to fit %s", name, r, c, rows, cols, source)
	}
	s, err := sparse.From(m)
	if err != nil {
		return nil, fmt.Errorf("%s: %w", name, err)
	}
	for j := range cols {
		index, values := s.Column(j)
		if k := firstNotFinite(values); k >= 0 {
			return nil, fmt.Errorf("%s[%d, %d] is %v, not a finite number", name, index[k], j, values[k])
		}
	}
	return s, nil
}

func isNil(m mat.Matrix) bool {
	v := reflect.ValueOf(m)
	return m == nil || v.Kind() == reflect.Pointer && v.IsNil()
}

func isFinite(v float64) bool { return math.Abs(v) <= math.MaxFloat64 }

// firstNotFinite returns the position of the first NaN or infinity, or −1.
func firstNotFinite(v []float64) int {
	for i, value := range v {
		if !isFinite(value) {
			return i
		}
	}
	return -1
}

// negated returns a new vector −v, with no negative zero.
func negated(v []float64) []float64 {
	w := make([]float64, len(v))
	for i, value := range v {
		w[i] = 0 - value
	}
	return w
}
