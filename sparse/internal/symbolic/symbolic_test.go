package symbolic

import (
	"math/rand/v2"
	"slices"
	"testing"

	"github.com/dikin-solver/dikin/sparse/internal/graphtest"
	"github.com/dikin-solver/dikin/sparse/internal/ordering"
)

// forRandomTrees calls test with random graphs, in random orders.
func forRandomTrees(test func(p graphtest.Pattern, tree *Tree)) {
	random := rand.New(rand.NewPCG(1, 2))
	for range 200 {
		n := 1 + random.IntN(60)
		p := graphtest.Random(n, random.IntN(2*n), random)
		g := p.Graph(random.IntN(3) * random.IntN(n+1) / 2)
		order := graphtest.Natural(g.Free)
		random.Shuffle(len(order), func(i, j int) { order[i], order[j] = order[j], order[i] })
		test(p, NewTree(g, order))
	}
}

// eliminate returns the sorted rows of the first free columns of the factor.
func eliminate(p graphtest.Pattern, order []int32, free int) [][]int32 {
	d, columns := p.Dense(), make([][]int32, free)
	for j := range columns {
		for _, v := range d.Eliminate(order[j]) {
			if int(v) < free {
				v = int32(slices.Index(order, v))
			}
			columns[j] = append(columns[j], v)
		}
		slices.Sort(columns[j])
	}
	return columns
}

func TestTreeMatchesElimination(t *testing.T) {
	forRandomTrees(func(p graphtest.Pattern, tree *Tree) {
		for j, rows := range eliminate(p, tree.Order, len(tree.Order)) {
			parent := slices.Min(append(rows, int32(len(tree.Order))))
			if int(tree.Count[j]) != len(rows) || tree.Parent[j] != parent {
				t.Fatalf("column %d has the rows %v, but the count %d and the parent %d", j, rows, tree.Count[j], tree.Parent[j])
			}
		}
	})
}

func TestPatternCoversTheFactor(t *testing.T) {
	for _, limits := range []Thresholds{{}, {Short: 3, Fan: 2}, DefaultThresholds} {
		forRandomTrees(func(p graphtest.Pattern, tree *Tree) {
			start, index := p.Compressed()
			s := NewPattern(NewPartition(tree, limits), start, index)
			block := s.blockOfColumns()
			for j, rows := range eliminate(p, s.Order, len(p)-s.Tail) {
				// The last column of a block is never padded.
				end, below := s.First[block[j]+1], s.RowsBelow(int(block[j]))
				outside := slices.ContainsFunc(rows, func(i int32) bool { return i >= end && !slices.Contains(below, i) })
				if outside || int32(j) == end-1 && !slices.Equal(rows, below) {
					t.Fatalf("column %d has the rows %v, and its block %v", j, rows, below)
				}
			}
			if slots, updates := s.Bounds(); len(s.Slots) > slots || len(s.Updates) > updates {
				t.Fatalf("%d slots and %d updates exceed the bounds %d and %d", len(s.Slots), len(s.Updates), slots, updates)
			}
			if len(slices.Compact(slices.Sorted(slices.Values(s.Place)))) != len(index) {
				t.Fatal("two entries of the matrix share a place")
			}
		})
	}
}

// A supernode with padding that is too wide for one panel has rows in its last
// panel that its first lacks.
func TestPanelsHaveTheirOwnRows(t *testing.T) {
	const n = MaxWidth + 44
	p := append(graphtest.Clique(n), []int{n - 1})
	start, index := p.Compressed()
	s := NewPattern(NewPartition(NewTree(p.Graph(1), graphtest.Natural(n)), Thresholds{}), start, index)
	if s.Blocks() != 3 || !slices.Equal(s.RowsBelow(0), graphtest.Natural(n)[n/2:]) || !slices.Equal(s.RowsBelow(1), []int32{n}) {
		t.Errorf("the blocks start at %v and have the rows %v", s.First, s.Rows)
	}
}

func TestScheduleKeepsSpansIndependent(t *testing.T) {
	g := graphtest.Grid(150, 2).Graph(0)
	p := NewPartition(NewTree(g, ordering.NewCore(g).MinimumDegree()), DefaultThresholds)
	for threads := 1; threads <= 4; threads++ {
		s := NewSchedule(p, threads)
		if threads > 1 && min(len(s.Thin), len(s.Subtrees)) < threads {
			t.Errorf("%d threads share %d and %d spans", threads, len(s.Thin), len(s.Subtrees))
		}
		type slot struct{ stage, span int }
		slots, visits := make([]slot, p.Blocks()), make([]int, p.Blocks())
		for stage, spans := range [][]Span{s.Thin, s.Subtrees} {
			for k, span := range spans {
				for b := span.From; b < span.To; b++ {
					slots[b] = slot{stage, k}
					visits[b]++
				}
			}
		}
		for _, b := range s.Top {
			slots[b] = slot{stage: 2}
			visits[b]++
		}
		for b, parent := range p.Parent {
			if visits[b] != 1 || int(parent) < p.Blocks() && slots[parent] != slots[b] && slots[parent].stage <= slots[b].stage {
				t.Fatalf("%d threads: block %d is visited %d times, or not before its parent", threads, b, visits[b])
			}
		}
	}
}
