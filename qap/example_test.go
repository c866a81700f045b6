package qap_test

import (
	"context"
	"fmt"
	"log"

	"gonum.org/v1/gonum/mat"

	"github.com/dikin-solver/dikin/qap"
)

// Four workshops go to four sites along a road, so as to move the least freight.
func ExampleSolve() {
	flow := mat.NewDense(4, 4, []float64{
		0, 1, 8, 2,
		1, 0, 3, 9,
		8, 3, 0, 5,
		2, 9, 5, 0,
	})
	distance := mat.NewDense(4, 4, []float64{
		0, 1, 3, 7,
		1, 0, 2, 6,
		3, 2, 0, 4,
		7, 6, 4, 0,
	})
	result, err := qap.Solve(context.Background(), qap.Instance{A: flow, B: distance}, qap.Settings{})
	if err != nil {
		log.Fatal(err)
	}
	fmt.Println("sites:", result.Permutation)
	fmt.Println("cost:", result.UpperBound)
	fmt.Println("no layout costs less than", result.IntegerBound)
	fmt.Println("proved optimal:", result.ProvedOptimal)
	// Output:
	// sites: [3 0 2 1]
	// cost: 158
	// no layout costs less than 158
	// proved optimal: true
}

// A branch and bound fixes one assignment at each level, and starts each child from
// its parent. This is one such level.
func ExampleSolve_branch() {
	in := qap.Instance{
		A: mat.NewDense(4, 4, []float64{0, 1, 8, 2, 1, 0, 3, 9, 8, 3, 0, 5, 2, 9, 5, 0}),
		B: mat.NewDense(4, 4, []float64{0, 1, 3, 7, 1, 0, 2, 6, 3, 2, 0, 4, 7, 6, 4, 0}),
	}
	parent, err := qap.Solve(context.Background(), in, qap.Settings{})
	if err != nil {
		log.Fatal(err)
	}
	for site := range 4 {
		in.Fixed = map[int]int{0: site}
		child, err := qap.Solve(context.Background(), in, qap.Settings{Start: parent})
		if err != nil {
			log.Fatal(err)
		}
		fmt.Printf("with workshop 0 at site %d, no layout costs less than %v\n", site, child.IntegerBound)
	}
	// Output:
	// with workshop 0 at site 0, no layout costs less than 170
	// with workshop 0 at site 1, no layout costs less than 180
	// with workshop 0 at site 2, no layout costs less than 198
	// with workshop 0 at site 3, no layout costs less than 158
}
