package report

import (
	"math"
	"testing"
)

func TestCostModelIsRecovered(t *testing.T) {
	want, orders := costModel{2e-11, 3e-8}, []int{qapOrder(8), qapOrder(10), qapOrder(12)}
	var seconds []float64
	for _, order := range orders {
		seconds = append(seconds, want.seconds(order, 2))
	}
	got, ok := fitCost(orders, seconds, 2)
	if !ok || math.Abs(got.cubic/want.cubic-1) > 1e-9 || math.Abs(got.quadratic/want.quadratic-1) > 1e-9 {
		t.Errorf("the model is %v, want %v", got, want)
	}
	if _, ok := fitCost(orders, []float64{1, 1, 1}, 2); ok {
		t.Error("times that do not grow fit the model")
	}
}
