package qap

import (
	"math"

	"github.com/dikin-solver/dikin/barrier"
	"github.com/dikin-solver/dikin/blas"
	"github.com/dikin-solver/dikin/conic"
	"github.com/dikin-solver/dikin/internal/svec"
	"github.com/dikin-solver/dikin/sparse"
)

// model is the doubly nonnegative relaxation on its face. The matrix Y that
// stands for xxᵀ is T·R·Tᵀ, where R ⪰ 0 stands for rrᵀ: its corner is 1, its
// first column equals its diagonal, and it is zero at the conflicts. The unknowns
// are the deviations of its other entries from the mean of all permutations,
// which is strictly feasible.
type model struct {
	*face
	cost    *cost
	problem *conic.Problem
	// unknown gives the unknown at each position of svec(R), or −1.
	unknown []int
	// entries lists the entry of Y behind each row before the semidefinite block.
	entries [][2]int
	// objectiveUnit is the cost of the instance that the problem counts as 1.
	objectiveUnit float64
}

// modelBytes estimates the memory of a solve: a triangle of the Schur complement
// with its equalities, and a number of matrices of the size of Y.
func modelBytes(n int) int64 {
	const copiesOfY = 300
	k := float64(n - 1)
	order := k*k + k*k*(k-1)*(k-1)/2 + k*(k-1) - 1
	return byteCount(4*order*(order+1) + 8*copiesOfY*math.Pow(float64(n), 4))
}

// newModel needs n ≥ 3.
func newModel(c *cost, e blas.Engine) *model {
	m := &model{face: newFace(c.n, e), cost: c, objectiveUnit: 1}
	unknowns := m.numberUnknowns()
	equalities := m.listEntries()
	rows := len(m.entries) + len(m.unknown)
	m.problem = &conic.Problem{
		C: make([]float64, unknowns), Constant: c.mean, B: make([]float64, rows),
		Cones: []barrier.Cone{barrier.Zero(equalities), barrier.Nonnegative(len(m.entries) - equalities), barrier.PSD(m.order())},
	}
	var a sparse.Builder
	m.addEntryRows(&a)
	m.addSemidefiniteRows(&a)
	m.problem.A = a.Matrix(rows, unknowns).CSC()
	return m
}

func (m *model) numberUnknowns() (count int) {
	m.unknown = make([]int, svec.Len(m.order()))
	for k := range m.unknown {
		switch p, q := svec.Entry(k); {
		case p == 0 || q > 0 && conflict(m.n, m.assignmentOf(p), m.assignmentOf(q)):
			m.unknown[k] = -1
		case p == q:
			m.unknown[k] = m.unknown[svec.Index(p, 0)]
		default:
			m.unknown[k] = count
			count++
		}
	}
	return count
}

// listEntries lists the conflicts that the form of R does not imply, returns
// their number, and goes on to the entries with a sign constraint.
func (m *model) listEntries() (equalities int) {
	n, last := m.n, m.n-1
	for i := range last {
		for j := range i {
			m.entries = append(m.entries, [2]int{i*n + last, j*n + last}, [2]int{last*n + i, last*n + j})
		}
	}
	// Those of the last column and those of the last row have the same sum.
	m.entries = m.entries[1:]
	equalities = len(m.entries)
	for u := range n * n {
		for v := range u {
			if !conflict(n, u, v) {
				m.entries = append(m.entries, [2]int{u, v})
			}
		}
	}
	return equalities
}

// meanOf returns Y[u][v] at the mean of all permutations.
func (m *model) meanOf(u, v int) float64 {
	switch {
	case u == v:
		return 1 / float64(m.n)
	case conflict(m.n, u, v):
		return 0
	}
	return 1 / float64(m.n*(m.n-1))
}

func (m *model) addEntryRows(a *sparse.Builder) {
	nonzeros := make([][]int, m.integer.Rows)
	for u := range nonzeros {
		for p, t := range m.integer.Row(u) {
			if t != 0 {
				nonzeros[u] = append(nonzeros[u], p)
			}
		}
	}
	for row, entry := range m.entries {
		u, v := entry[0], entry[1]
		m.problem.B[row] = m.meanOf(u, v)
		for _, p := range nonzeros[u] {
			for _, q := range nonzeros[v] {
				if j := m.unknown[svec.Index(p, q)]; j >= 0 {
					a.Add(row, j, -m.integer.At(u, p)*m.integer.At(v, q))
				}
			}
		}
	}
}

// addSemidefiniteRows also writes the objective ⟨TᵀCT, R⟩.
func (m *model) addSemidefiniteRows(a *sparse.Builder) {
	first := len(m.entries)
	objective := m.restrict(m.cost.matrix, m.integer)
	m.problem.B[first] = 1
	for k, j := range m.unknown {
		if j < 0 {
			continue
		}
		p, q := svec.Entry(k)
		weight, copies := math.Sqrt2, 2.0
		if p == q {
			weight, copies = 1, 1
		}
		u := m.assignmentOf(p)
		v := u
		if q > 0 {
			v = m.assignmentOf(q)
		}
		a.Add(first+k, j, -weight)
		m.problem.B[first+k] = weight * m.meanOf(u, v)
		m.problem.C[j] += copies * m.cost.unit * objective.At(p, q)
	}
}

// scaleObjective takes the cost of a good permutation. The solver measures the
// gap relative to the objective, or to 1 if that is more, so the objective keeps
// the instance's own unit unless its numbers are all below 1 or are huge.
func (m *model) scaleObjective(good float64) {
	const huge = 0x1p50
	size := max(math.Abs(good), m.cost.unit)
	_, exponent := math.Frexp(size)
	switch {
	case size < 1:
		m.objectiveUnit = math.Ldexp(1, exponent-1)
	case size > huge:
		m.objectiveUnit = math.Ldexp(1/huge, exponent)
	}
	blas.Scal(1/m.objectiveUnit, m.problem.C)
	m.problem.Constant /= m.objectiveUnit
}

// assignment returns the doubly stochastic matrix of the unknowns x, if they
// are all there and finite.
func (m *model) assignment(x []float64) (blas.Matrix, bool) {
	if len(x) != len(m.problem.C) {
		return blas.Matrix{}, false
	}
	r := make([]float64, m.order())
	r[0] = 1
	for p := 1; p < len(r); p++ {
		r[p] = 1/float64(m.n) + x[m.unknown[svec.Index(p, 0)]]
	}
	weights := blas.NewMatrix(m.n, m.n)
	m.engine.Gemv(blas.NoTrans, 1, m.integer, r, 0, weights.Data)
	return weights, blas.NormInf(weights.Data) < largestIterate
}
