package sparse_test

import (
	"slices"
	"testing"

	"github.com/dikin-solver/dikin/sparse"
)

func TestEliminationOrdersLeaveTheHubOfAStarToTheEnd(t *testing.T) {
	const n = 50
	var star sparse.Builder
	all := make([]int, n)
	for j := range n {
		star.Add(0, j, 1)
		all[j] = j
	}
	orders := sparse.EliminationOrders(star.Matrix(n, n))
	if len(orders) == 0 {
		t.Fatal("there is no order")
	}
	for _, order := range orders {
		if !slices.Equal(slices.Sorted(slices.Values(order)), all) || slices.Index(order, 0) < n-2 {
			t.Errorf("the order is %v", order)
		}
	}
}
