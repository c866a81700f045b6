package model

import (
	"math"

	"github.com/dikin-solver/dikin/sparse"
)

// geometric returns the factors of the rows and columns that minimise the sum of the
// squared logarithms of the scaled data (Curtis and Reid, 1972), and the root mean
// square of the decimal logarithms of A's entries before and after. Unlike Ruiz's
// iteration it undoes any scaling of the rows and columns, however extreme.
func (m *Model) geometric() (row, column []float64, before, after float64) {
	const sweeps = 20
	n := len(m.C)
	// b is the column n, and c the last row. They tie the pieces of A together.
	row, column = make([]float64, len(m.B)+1), make([]float64, n+1)
	logs := m.logarithms()
	sum, count := make([]float64, len(row)), make([]float64, len(row))
	for _, i := range logs.Index {
		count[i]++
	}
	m.sumWithinCones(count)
	before = m.spread(logs, row, column)
	for range sweeps {
		clear(sum)
		for j, shift := range column {
			rows, values := logs.Column(j)
			for k, i := range rows {
				sum[i] += values[k] + shift
			}
		}
		m.sumWithinCones(sum)
		for i := range row {
			row[i] = -sum[i] / max(1, count[i])
		}
		for j := range column {
			rows, values := logs.Column(j)
			total := 0.0
			for k, i := range rows {
				total += values[k] + row[i]
			}
			column[j] = -total / max(1, float64(len(rows)))
		}
	}
	after = m.spread(logs, row, column)
	for _, factors := range [][]float64{row, column} {
		for k, exponent := range factors {
			factors[k] = math.Pow(10, exponent)
		}
	}
	return row[:len(m.B)], column[:n], before, after
}

// logarithms returns the decimal logarithms of the magnitudes in [A b; cᵀ 0], without
// the bounds on single variables, which say nothing of their units.
func (m *Model) logarithms() *sparse.Matrix {
	bound := m.boundRows()
	logs := sparse.Zeros(len(m.B)+1, len(m.C)+1)
	put := func(i int, value float64) {
		if value != 0 && (i == len(bound) || !bound[i]) {
			logs.Index, logs.Value = append(logs.Index, i), append(logs.Value, math.Log10(math.Abs(value)))
		}
	}
	for j, cost := range m.C {
		rows, values := m.A.Column(j)
		for k, i := range rows {
			put(i, values[k])
		}
		put(len(m.B), cost)
		logs.Start[j+1] = len(logs.Index)
	}
	for i, b := range m.B {
		put(i, b)
	}
	logs.Start[len(m.C)+1] = len(logs.Index)
	return logs
}

// sumWithinCones gives each row of a cone that is not an orthant the sum over the cone.
func (m *Model) sumWithinCones(v []float64) {
	for k := range m.Blocks {
		if b := &m.Blocks[k]; b.Shape != Equality && b.Shape != Diagonal {
			total := 0.0
			for _, x := range b.Of(v) {
				total += x
			}
			for i := b.From; i < b.To; i++ {
				v[i] = total
			}
		}
	}
}

func (m *Model) spread(logs *sparse.Matrix, row, column []float64) float64 {
	squares, count := 0.0, 0.0
	for j := range m.C {
		rows, values := logs.Column(j)
		for k, i := range rows {
			if size := values[k] + row[i] + column[j]; i < len(m.B) {
				squares, count = squares+size*size, count+1
			}
		}
	}
	return math.Sqrt(squares / max(1, count))
}
