package qap

import (
	"context"
	"math"
	"math/rand/v2"
	"slices"

	"github.com/dikin-solver/dikin/blas"
)

// search returns the best permutation that a robust tabu search, after Taillard,
// meets in some moves from start. Once ctx is done it stops at the next local minimum.
func search(ctx context.Context, d *data, start []int, moves int, random *rand.Rand) []int {
	n := d.n
	t := newTabu(d, start)
	best, least := slices.Clone(start), d.cost(start)
	current := least
	for move := 1; move <= moves; move++ {
		r, s := t.choose(move, least-current)
		change := t.delta.At(r, s)
		if change >= 0 && ctx.Err() != nil {
			break
		}
		t.forbidden[r*n+t.p[r]] = move + 1 + random.IntN(2*n)
		t.forbidden[s*n+t.p[s]] = move + 1 + random.IntN(2*n)
		t.exchange(r, s)
		// The running cost drifts with fractional data, so a record is checked.
		if current += change; current < least {
			if current = d.cost(t.p); current < least {
				least = current
				copy(best, t.p)
			}
		}
	}
	return best
}

// tabu is the state of a search over exchanges of two assignments.
type tabu struct {
	*data
	p         []int
	delta     blas.Matrix // the change in cost from exchanging r and s, for r > s
	forbidden []int       // the move up to which i may not return to a, at i·n + a

	// With A transposed, and B renumbered by p and transposed, every sum runs along rows.
	aT, placed, placedT blas.Matrix
	differences         [][4]float64 // between the rows and the columns that a move exchanges
}

func newTabu(d *data, start []int) *tabu {
	t := &tabu{
		data: d, p: slices.Clone(start), delta: blas.NewMatrix(d.n, d.n),
		forbidden: make([]int, d.n*d.n), differences: make([][4]float64, d.n),
		aT: blas.NewMatrix(d.n, d.n), placed: submatrix(d.b, start, start), placedT: blas.NewMatrix(d.n, d.n),
	}
	t.aT.TransposeFrom(d.a)
	t.placedT.TransposeFrom(t.placed)
	for r := range d.n {
		for s := range r {
			t.delta.Set(r, s, t.change(r, s))
		}
	}
	return t
}

// choose returns the cheapest exchange of the most urgent kind. First come those
// that set a record, by a change below the one given, or that make an assignment
// long unseen; then those that are not forbidden; then the rest.
func (t *tabu) choose(move int, record float64) (bestR, bestS int) {
	n := t.n
	stale := move - 2*n*n
	highest, least := -1, math.Inf(1)
	for r := range n {
		for s, change := range t.delta.Row(r)[:r] {
			urgency := 0
			if until := min(t.forbidden[r*n+t.p[s]], t.forbidden[s*n+t.p[r]]); change < record || until < stale {
				urgency = 2
			} else if until < move {
				urgency = 1
			}
			if urgency > highest || urgency == highest && change < least {
				bestR, bestS, highest, least = r, s, urgency, change
			}
		}
	}
	return bestR, bestS
}

// change computes the change in cost from exchanging r and s, in O(n).
func (t *tabu) change(r, s int) float64 {
	ar, as, br, bs := t.a.Row(r), t.a.Row(s), t.placed.Row(r), t.placed.Row(s)
	lr, ls, pr, ps := t.linear.Row(r), t.linear.Row(s), t.p[r], t.p[s]
	sum := lr[ps] + ls[pr] - lr[pr] - ls[ps] + (ar[r]-as[s])*(bs[s]-br[r]) + (ar[s]-as[r])*(bs[r]-br[s])
	aTr, aTs, bTr, bTs := t.aT.Row(r), t.aT.Row(s), t.placedT.Row(r), t.placedT.Row(s)
	for k := range ar {
		if k != r && k != s {
			sum += (aTr[k]-aTs[k])*(bTs[k]-bTr[k]) + (ar[k]-as[k])*(bs[k]-br[k])
		}
	}
	return sum
}

// renumber exchanges two rows of m, and the same two columns.
func renumber(m blas.Matrix, r, s int) {
	first, second := m.Row(r), m.Row(s)
	for k := range first {
		first[k], second[k] = second[k], first[k]
	}
	for k := range m.Rows {
		row := m.Row(k)
		row[r], row[s] = row[s], row[r]
	}
}

// exchange makes a move. The change from a disjoint exchange follows in O(1).
func (t *tabu) exchange(r, s int) {
	t.p[r], t.p[s] = t.p[s], t.p[r]
	renumber(t.placed, r, s)
	renumber(t.placedT, r, s)
	for which, m := range [4]blas.Matrix{t.a, t.placed, t.aT, t.placedT} {
		second := m.Row(s)
		for k, value := range m.Row(r) {
			t.differences[k][which] = value - second[k]
		}
	}
	for i := range t.n {
		row, x := t.delta.Row(i), &t.differences[i]
		for j := range i {
			if i == r || i == s || j == r || j == s {
				row[j] = t.change(i, j)
			} else {
				y := &t.differences[j]
				row[j] -= (x[0]-y[0])*(x[1]-y[1]) + (x[2]-y[2])*(x[3]-y[3])
			}
		}
	}
}
