package driver

import (
	"errors"
	"fmt"
	"math"
	"slices"

	"github.com/dikin-solver/dikin/barrier"
	"github.com/dikin-solver/dikin/blas"
	"github.com/dikin-solver/dikin/conic"
	"github.com/dikin-solver/dikin/ipm/internal/presolve"
)

// reduction is the problem that an attempt sees, and the way back from it.
type reduction struct {
	Problem     *conic.Canonical
	Restore     func(claim conic.Status, x, s, z, fullX, fullS, fullZ []float64)
	droppedHuge bool
}

func (r *run) reduce(o presolve.Options) *reduction {
	reduced := presolve.Reduce(r.problem, o)
	return &reduction{reduced.Problem, reduced.Restore, reduced.DroppedHuge > 0}
}

// unreduced serves a caller's start, which presolve cannot carry forwards.
func unreduced(p *conic.Canonical) *reduction {
	return &reduction{Problem: p, Restore: func(_ conic.Status, x, s, z, fullX, fullS, fullZ []float64) {
		copy(fullX, x)
		copy(fullS, s)
		copy(fullZ, z)
	}}
}

// needsNoPresolve reports whether the methods can take p as it is.
func needsNoPresolve(p *conic.Canonical) bool {
	return blas.NormInf(p.B) < conic.Infinity && !slices.ContainsFunc(p.Cones, func(cone barrier.Cone) bool {
		return cone.Dim() == 0 || featureOf(cone) != 0 && cone.Dim() > 3
	})
}

func checkStart(p *conic.Canonical, start *conic.Solution) error {
	switch {
	case start == nil:
		return nil
	case len(start.X) != len(p.C) || len(start.S) != len(p.B) || len(start.Z) != len(p.B):
		return fmt.Errorf("the start has X, S and Z of the lengths %d, %d and %d; the problem has %d variables and %d rows",
			len(start.X), len(start.S), len(start.Z), len(p.C), len(p.B))
	case !(blas.NormInf(start.X)+blas.NormInf(start.S)+blas.NormInf(start.Z) < math.Inf(1)):
		return errors.New("the start has a value that is not finite")
	}
	return nil
}
