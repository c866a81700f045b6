package qap

import (
	"fmt"
	"maps"
	"math"
	"slices"

	"github.com/dikin-solver/dikin/blas"
)

// subproblem is what the fixed assignments leave of an instance: a smaller one,
// whose linear term has taken in the pairs of a free and a fixed assignment.
type subproblem struct {
	*data
	whole *data
	// fixed holds p(i), or −1 where i is free.
	fixed []int
	// rows and columns give the index in the whole instance of each free one.
	rows, columns []int
	// The exact cost of a permutation here, plus constant, is at most that of its
	// completion, and differs from it only by rounding error.
	constant float64
}

func newSubproblem(in Instance) (*subproblem, error) {
	d, err := newData(in)
	if err != nil {
		return nil, err
	}
	s := &subproblem{data: d, whole: d, fixed: slices.Repeat([]int{-1}, d.n)}
	owner := slices.Repeat([]int{-1}, d.n)
	for _, i := range slices.Sorted(maps.Keys(in.Fixed)) {
		a := in.Fixed[i]
		if min(i, a) < 0 || max(i, a) >= d.n {
			return nil, fmt.Errorf("the fixed assignment of %d to %d is outside 0 … %d", i, a, d.n-1)
		}
		if owner[a] >= 0 {
			return nil, fmt.Errorf("both %d and %d are fixed to %d", owner[a], i, a)
		}
		s.fixed[i], owner[a] = a, i
	}
	for i := range d.n {
		if s.fixed[i] < 0 {
			s.rows = append(s.rows, i)
		}
		if owner[i] < 0 {
			s.columns = append(s.columns, i)
		}
	}
	if len(in.Fixed) > 0 {
		s.data = &data{len(s.rows), submatrix(d.a, s.rows, s.rows), submatrix(d.b, s.columns, s.columns), submatrix(d.linear, s.rows, s.columns)}
		s.fold()
	}
	return s, nil
}

func submatrix(m blas.Matrix, rows, columns []int) blas.Matrix {
	sub := blas.NewMatrix(len(rows), len(columns))
	for k, i := range rows {
		for l, j := range columns {
			sub.Set(k, l, m.At(i, j))
		}
	}
	return sub
}

// fold moves the terms of the fixed assignments to the linear term and the constant.
func (s *subproblem) fold() {
	d := s.whole
	for j, b := range s.fixed {
		if b < 0 {
			continue
		}
		s.constant += d.linear.At(j, b)
		for i, a := range s.fixed {
			if a >= 0 {
				s.constant += d.a.At(i, j) * d.b.At(a, b)
			}
		}
		for k, i := range s.rows {
			for l, a := range s.columns {
				s.linear.Row(k)[l] += d.a.At(i, j)*d.b.At(a, b) + d.a.At(j, i)*d.b.At(b, a)
			}
		}
	}
	// A permutation meets fewer than that many terms, and no sum is longer.
	terms := float64(d.n*d.n + d.n)
	s.constant -= terms * (terms*epsilon*d.largestTerm() + math.SmallestNonzeroFloat64)
}

// complete returns the permutation of the whole instance that p stands for.
func (s *subproblem) complete(p []int) []int {
	whole := slices.Clone(s.fixed)
	for k, i := range s.rows {
		whole[i] = s.columns[p[k]]
	}
	return whole
}

// nearest returns the permutation here that results when exchanges give a
// permutation of the whole instance the fixed assignments.
func (s *subproblem) nearest(whole []int) []int {
	whole = slices.Clone(whole)
	for i, a := range s.fixed {
		if j := slices.Index(whole, a); j >= 0 {
			whole[i], whole[j] = a, whole[i]
		}
	}
	p := make([]int, s.n)
	for k, i := range s.rows {
		p[k] = slices.Index(s.columns, whole[i])
	}
	return p
}
