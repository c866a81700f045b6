package presolve_test

import (
	"math"
	"math/rand/v2"
	"slices"
	"testing"

	"github.com/dikin-solver/dikin"
	"github.com/dikin-solver/dikin/barrier"
	"github.com/dikin-solver/dikin/blas"
	"github.com/dikin-solver/dikin/conic"
	"github.com/dikin-solver/dikin/sparse"
)

// solve fails unless dikin.Solve, which presolves, proves the given status on p itself.
func solve(t *testing.T, seed uint64, p *conic.Canonical, want conic.Status) *conic.Solution {
	t.Helper()
	problem := &conic.Problem{P: p.P.CSC(), C: p.C, A: p.A.CSC(), B: p.B, Cones: p.Cones}
	s, err := dikin.Solve(t.Context(), problem, dikin.Settings{Threads: 1})
	if err != nil {
		t.Fatalf("seed %d: %v", seed, err)
	}
	if _, err := conic.Verify(problem, s, dikin.DefaultTolerance); err != nil || s.Status != want {
		t.Errorf("seed %d: %v after %d iterations (%v), want %v", seed, s.Status, s.Iterations, err, want)
	}
	return s
}

// extend appends rows and columns to p, whose entries in A the function adds.
func extend(p *conic.Canonical, b, c vector, add func(a *sparse.Builder)) {
	var a sparse.Builder
	p.A.CSC().DoNonZero(a.Add)
	add(&a)
	p.B, p.C, p.Cones = append(p.B, b...), append(p.C, c...), append(p.Cones, orthant(len(b)))
	p.A = a.Matrix(len(p.B), len(p.C))
	p.P.Rows, p.P.Cols = len(p.C), len(p.C)
	p.P.Start = append(p.P.Start, slices.Repeat([]int{len(p.P.Value)}, len(c))...)
}

func TestPlantedOptimaAreFound(t *testing.T) {
	for seed := range uint64(300) {
		p, solution := planted(seed)
		got, want := solve(t, seed, p, conic.Optimal).Objective, measure(p, solution, 1).objective
		if math.Abs(got-want) > 1e-6*(1+math.Abs(want)) {
			t.Errorf("seed %d: the objective is %g, want %g", seed, got, want)
		}
	}
}

func TestPlantedInfeasibilityIsCertified(t *testing.T) {
	for seed := range uint64(200) {
		// Every feasible x has zᵀAx ≤ zᵀb, for the planted z. The new row asks for more.
		p, solution := planted(seed)
		row := make(vector, len(p.C))
		p.A.MulTransVec(row, -1, solution.z)
		extend(p, vector{-blas.Dot(solution.z, p.B) - 1}, nil, func(a *sparse.Builder) {
			for j, v := range row {
				if !near(v, 0) {
					a.Add(len(p.B), j, v)
				}
			}
		})
		solve(t, seed, p, conic.PrimalInfeasible)
	}
}

func TestPlantedRaysAreCertified(t *testing.T) {
	for seed := range uint64(200) {
		// A new variable with a negative cost loosens a new row and a larger copy of it.
		p, _ := planted(seed)
		m, n := len(p.B), len(p.C)
		extend(p, vector{1, 50}, vector{-1}, func(a *sparse.Builder) {
			for k, scale := range []float64{1, 10} {
				a.Add(m+k, 0, scale)
				a.Add(m+k, n, -scale)
			}
		})
		solve(t, seed, p, conic.DualInfeasible)
	}
}

func TestSplitPowerConeKeepsItsOptimum(t *testing.T) {
	rng := rand.New(rand.NewPCG(9, 10))
	for _, dual := range []bool{false, true} {
		// With u ≤ cap, the largest sum of the 4 entries of w is twice the mean of cap.
		const weights = 21
		p := powerProblem(rng, weights, 4, dual)
		var alpha vector
		if cone, ok := p.Cones[0].(barrier.DualGenPower); ok {
			alpha = cone.Alpha
		} else {
			alpha = p.Cones[0].(barrier.GenPower).Alpha
		}
		caps, want := make(vector, weights), -2.0
		for i, a := range alpha {
			caps[i] = 0.5 + rng.Float64()
			if want *= math.Pow(caps[i], a); dual {
				want /= math.Pow(a, a)
			}
		}
		p.C = append(make(vector, weights), -1, -1, -1, -1)
		extend(p, caps, nil, func(a *sparse.Builder) {
			for i := range caps {
				a.Add(len(p.B)+i, i, 1)
			}
		})
		if got := solve(t, 0, p, conic.Optimal).Objective; math.Abs(got/want-1) > 1e-6 {
			t.Errorf("dual %v: the objective is %g, want %g", dual, got, want)
		}
	}
}

func TestHugeBoundThatBinds(t *testing.T) {
	p := build(vector{-1, 0}, cones{orthant(2)}, vector{1, -1, 1}, vector{0, 1, 1e11})
	if got := solve(t, 0, p, conic.Optimal).Objective; math.Abs(got/-1e11-1) > 1e-6 {
		t.Errorf("the objective is %g", got)
	}
}
