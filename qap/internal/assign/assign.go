// Package assign solves the linear assignment problem.
package assign

import (
	"math"

	"github.com/dikin-solver/dikin/blas"
)

// Solve returns a permutation p that minimises Σ cost[i][p(i)], up to rounding,
// and a number that is not above the exact sum of any permutation. It takes
// O(n³) operations, by shortest augmenting paths. The costs must be finite, and
// small enough for sums of them not to overflow.
func Solve(cost blas.Matrix) (p []int, bound float64) {
	n := cost.Rows
	m := matching{
		cost: cost, columnOf: make([]int, n), rowOf: make([]int, n), price: make([]float64, n),
		distance: make([]float64, n), via: make([]int, n), settled: make([]bool, n),
	}
	for j := range m.rowOf {
		m.rowOf[j] = -1
	}
	for i := range n {
		m.augment(i)
	}
	return m.columnOf, m.dualBound()
}

// matching keeps each matched row in a column that minimises cost − price.
type matching struct {
	cost            blas.Matrix
	columnOf, rowOf []int
	price           []float64

	distance []float64
	via      []int // the row before each column on its shortest path
	settled  []bool
}

// augment matches one more row, along the shortest path to a free column.
func (m *matching) augment(start int) {
	for j := range m.distance {
		m.distance[j], m.settled[j] = math.Inf(1), false
	}
	end := m.relax(start, 0)
	for m.rowOf[end] >= 0 {
		m.settled[end] = true
		row := m.rowOf[end]
		end = m.relax(row, m.distance[end]-(m.cost.At(row, end)-m.price[end]))
	}
	for j, settled := range m.settled {
		if settled {
			m.price[j] += m.distance[j] - m.distance[end]
		}
	}
	for row := -1; row != start; {
		row = m.via[end]
		m.rowOf[end] = row
		m.columnOf[row], end = end, m.columnOf[row]
	}
}

// relax extends the paths through a row, and returns the nearest open column.
func (m *matching) relax(row int, offset float64) (nearest int) {
	nearest = -1
	for j, cost := range m.cost.Row(row) {
		if m.settled[j] {
			continue
		}
		if distance := offset + cost - m.price[j]; distance < m.distance[j] {
			m.distance[j], m.via[j] = distance, row
		}
		if nearest < 0 || m.distance[j] < m.distance[nearest] {
			nearest = j
		}
	}
	return nearest
}

// dualBound is Σⱼ price[j] + Σᵢ minⱼ (cost[i][j] − price[j]), which is a bound
// for any prices, less twice what rounding can add.
func (m *matching) dualBound() float64 {
	var sum, size float64
	for i, price := range m.price {
		least := math.Inf(1)
		for j, cost := range m.cost.Row(i) {
			least = min(least, cost-m.price[j])
		}
		sum += price + least
		size += math.Abs(price) + math.Abs(least)
	}
	return sum - float64(len(m.price)+3)*0x1p-52*size
}
