package sparse

import (
	"math"
	"math/rand/v2"
)

// ldlCase is a quasi-definite matrix with the arguments of its analysis.
type ldlCase struct {
	name     string
	upper    *Matrix
	negative []bool
	tail     []int
}

// newLDLCase gives random values to the edges that connect lists. Within each
// sign the matrix is diagonally dominant, and so definite.
func newLDLCase(name string, n int, negative func(i int) bool, connect func(edge func(i, j int))) ldlCase {
	random := rand.New(rand.NewPCG(uint64(n), 1))
	c := ldlCase{name: name}
	if negative != nil {
		c.negative = make([]bool, n)
		for i := range n {
			c.negative[i] = negative(i)
		}
	}
	var b Builder
	diagonal := make([]float64, n)
	connect(func(i, j int) {
		if i == j {
			return
		}
		v := random.NormFloat64()
		b.Add(min(i, j), max(i, j), v)
		if c.sign(i) == c.sign(j) {
			diagonal[i] += math.Abs(v)
			diagonal[j] += math.Abs(v)
		}
	})
	for i, d := range diagonal {
		b.Add(i, i, c.sign(i)*(d+1+random.Float64()))
	}
	c.upper = b.Matrix(n, n)
	return c
}

func (c ldlCase) sign(i int) float64 {
	if c.negative != nil && c.negative[i] {
		return -1
	}
	return 1
}

// withTail puts count indices, in no order, in the tail.
func (c ldlCase) withTail(count int) ldlCase {
	c.name += " with a tail"
	c.tail = rand.New(rand.NewPCG(2, 3)).Perm(c.upper.Cols)[:count]
	return c
}

func everyThird(i int) bool { return i%3 == 0 }

func randomCase(n, edges int) ldlCase {
	random := rand.New(rand.NewPCG(uint64(edges), 4))
	return newLDLCase("random", n, everyThird, func(edge func(i, j int)) {
		for range edges {
			edge(random.IntN(n), random.IntN(n))
		}
	})
}

// meshCase is the positive definite seven-point stencil on a box.
func meshCase(nx, ny, nz int) ldlCase {
	return newLDLCase("mesh", nx*ny*nz, nil, func(edge func(i, j int)) {
		for i := range nx * ny * nz {
			if i%nx > 0 {
				edge(i, i-1)
			}
			if i/nx%ny > 0 {
				edge(i, i-nx)
			}
			if i >= nx*ny {
				edge(i, i-nx*ny)
			}
		}
	})
}

// bandedCase is a band, bordered by some full rows at the start.
func bandedCase(n, bandwidth, fullRows int) ldlCase {
	return newLDLCase("banded", n, everyThird, func(edge func(i, j int)) {
		for i := range n {
			for j := max(fullRows, i-bandwidth); j < i; j++ {
				edge(i, j)
			}
			for j := range min(i, fullRows) {
				edge(i, j)
			}
		}
	})
}

// blocksCase is block diagonal, with full blocks of the orders 1 to count.
func blocksCase(count int) ldlCase {
	return newLDLCase("disconnected", count*(count+1)/2, everyThird, func(edge func(i, j int)) {
		for order := 1; order <= count; order++ {
			first := order * (order - 1) / 2
			for k := range order * order {
				edge(first+k/order, first+k%order)
			}
		}
	})
}

// leavesCase is the KKT matrix of constraints with length(i) entries in row i.
func leavesCase(variables, rows int, length func(i int) int) ldlCase {
	random := rand.New(rand.NewPCG(5, 6))
	return newLDLCase("leaves", variables+rows, func(i int) bool { return i >= variables }, func(edge func(i, j int)) {
		for i := range rows {
			for j := range variables {
				if length(i) > 1 && random.IntN(variables) < length(i) {
					edge(variables+i, j)
				}
			}
			edge(variables+i, i%variables)
		}
	})
}

// schurCase has the shape of an SDP's system: its variables are the tail, and
// every period-th constraint is long.
func schurCase(variables, rows, period int) ldlCase {
	c := leavesCase(variables, rows, func(i int) int {
		if i%period != 0 {
			return 1
		}
		return variables >> (i / period % 7)
	})
	c.name = "schur"
	for j := range variables {
		c.tail = append(c.tail, j)
	}
	return c
}

// patchworkCase is a random mixture of scattered entries, hubs, full blocks and
// a band, half of the time with a tail.
func patchworkCase(random *rand.Rand, largest int) ldlCase {
	n, period := 1+random.IntN(largest), 1+random.IntN(5)
	c := newLDLCase("patchwork", n, func(i int) bool { return i%period == 0 }, func(edge func(i, j int)) {
		for range random.IntN(2 * n) {
			edge(random.IntN(n), random.IntN(n))
		}
		for range random.IntN(3) * random.IntN(50) {
			hub := random.IntN(n)
			for range random.IntN(n) {
				edge(hub, random.IntN(n))
			}
		}
		for range random.IntN(5) {
			i, j, columns := random.IntN(n), random.IntN(n), 1+random.IntN(40)
			for k := range columns * random.IntN(300) {
				edge((i+k/columns)%n, (j+k%columns)%n)
			}
		}
		for k := range n * random.IntN(3) {
			edge(k%n, (k+1+k/n*period)%n)
		}
	})
	if random.IntN(2) == 0 {
		return c.withTail(random.IntN(min(n, 300) + 1))
	}
	return c
}
