package driver

import (
	"errors"
	"fmt"
	"math"

	"github.com/dikin-solver/dikin/blas"
	"github.com/dikin-solver/dikin/conic"
	"github.com/dikin-solver/dikin/ipm/internal/chordal"
	"github.com/dikin-solver/dikin/ipm/internal/presolve"
)

// reduction is the problem that an attempt sees, and the ways to it and back.
type reduction struct {
	Problem     *conic.Canonical
	Restore     func(claim conic.Status, x, s, z, fullX, fullS, fullZ []float64)
	Project     func(fullX, fullS, fullZ []float64) (x, s, z []float64, ok bool)
	droppedHuge int
	substituted bool
	// cliques is nil, or the chordal decomposition that Problem comes from. Restoring is
	// then dear, and is only worth it for what passes screen, a checker of Problem.
	cliques *chordal.Decomposition
	screen  *conic.Checker
}

func (r *run) reduce(o presolve.Options) *reduction {
	var reduced *presolve.Reduction
	if r.method.Unreduced {
		reduced = presolve.Restate(r.problem)
	} else {
		reduced = presolve.Reduce(r.problem, o)
	}
	return &reduction{
		Problem: reduced.Problem, Restore: reduced.Restore, Project: reduced.Project,
		droppedHuge: reduced.DroppedHuge, substituted: reduced.Substituted(),
	}
}

// newVectors returns zero vectors of the lengths that p needs.
func newVectors(p *conic.Canonical) *conic.Solution {
	return &conic.Solution{X: make([]float64, len(p.C)), S: make([]float64, len(p.B)), Z: make([]float64, len(p.B))}
}

// project returns a caller's start in the vectors of the reduced problem, or nil if
// there is none that can be used.
func (r *reduction) project(start *conic.Solution) *conic.Solution {
	if start == nil {
		return nil
	}
	x, s, z, ok := r.Project(start.X, start.S, start.Z)
	if !ok {
		return nil
	}
	return &conic.Solution{X: x, S: s, Z: z}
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
