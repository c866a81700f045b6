package stableset_test

import (
	"context"
	"fmt"
	"log"

	"github.com/dikin-solver/dikin/dnn"
	"github.com/dikin-solver/dikin/dnn/stableset"
)

// The pentagon has ϑ′ = √5, which proves that no three of its vertices are stable.
func ExampleSolve() {
	pentagon := stableset.Graph{Vertices: 5, Edges: [][2]int{{0, 1}, {1, 2}, {2, 3}, {3, 4}, {4, 0}}}
	result, err := stableset.Solve(context.Background(), pentagon, dnn.Settings{Tolerance: 1e-8})
	if err != nil {
		log.Fatal(err)
	}
	fmt.Printf("ϑ′ = %.6f\n", result.UpperBound)
	fmt.Println("stable set:", result.Set, "proved largest:", result.ProvedOptimal)
	// Output:
	// ϑ′ = 2.236068
	// stable set: [0 2] proved largest: true
}
