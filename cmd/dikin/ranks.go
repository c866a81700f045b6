package main

import (
	"cmp"
	"context"
	"os"

	"github.com/dikin-solver/dikin"
	"github.com/dikin-solver/dikin/internal/cluster"
	"github.com/dikin-solver/dikin/internal/memory"
)

// runOnRanks runs the command line, which under mpirun only rank 0 does.
func runOnRanks(ctx context.Context) int {
	return cluster.Run(ctx, os.Stderr, func(ctx context.Context) int { return run(ctx, os.Args[1:], os.Stdin, os.Stdout, os.Stderr) })
}

// memoryFields tells what a solve needs: in one process, and on each of the ranks if
// --ranks or mpirun gives more than one.
func (a *app) memoryFields(ctx context.Context, analysis *dikin.Analysis) []field {
	size := func(key string, bytes int64) field { return field{key, bytes, memory.Format(bytes)} }
	need, limit := analysis.Bytes, cmp.Or(a.maxMemory, memory.Available())
	fields := []field{size("memory", need)}
	if ranks := cmp.Or(a.ranks, cluster.From(ctx).Size()); ranks > 1 {
		need = int64(cluster.Bytes(float64(need), analysis.SchurOrder, ranks))
		fields = append(fields, field{"ranks", ranks, cluster.Describe(analysis.SchurOrder, ranks)}, size("memory_per_rank", need))
	}
	return append(fields, size("memory_limit", limit), truth("fits", need <= limit))
}
