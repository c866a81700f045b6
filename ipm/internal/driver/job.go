package driver

import (
	"context"
	"math"

	"github.com/dikin-solver/dikin/barrier"
	"github.com/dikin-solver/dikin/blas"
	"github.com/dikin-solver/dikin/conic"
	"github.com/dikin-solver/dikin/ipm"
	"github.com/dikin-solver/dikin/ipm/internal/model"
	"github.com/dikin-solver/dikin/ipm/internal/newton"
)

// Job is what an attempt works on.
type Job struct {
	Model   *model.Model
	Engine  blas.Engine
	Monitor *Monitor
	// Start is nil, or a point to start near, which may lie outside the cones.
	Start *model.Point

	plan      *newton.Plan
	systems   []*newton.System
	reduction *reduction
}

// NewSystem returns the model's Newton system over the given scalings.
func (j *Job) NewSystem(scalings []newton.Scaling) *newton.System {
	j.systems = append(j.systems, j.plan.NewSystem(j.Engine, scalings))
	return j.systems[len(j.systems)-1]
}

// Plan returns the plan of the Newton system, whose model is that of Method.Reshape.
func (j *Job) Plan() *newton.Plan { return j.plan }

// operations estimates the work of an iteration.
func (j *Job) operations() float64 {
	return j.plan.Flops() + scalingOperations(j.reduction.Problem)
}

func scalingOperations(p *conic.Canonical) (sum float64) {
	for _, cone := range p.Cones {
		if order, ok := cone.(barrier.PSD); ok {
			sum += 10 * math.Pow(float64(order), 3)
		}
	}
	return sum
}

// newJob takes a start in the vectors of the reduced problem, or nil.
func (r *run) newJob(ctx context.Context, reduced *reduction, attempt Attempt, start *conic.Solution) (*Job, error) {
	m := model.New(reduced.Problem, attempt.Form)
	planned := m
	if reshape := r.method.Reshape; reshape != nil {
		var err error
		if planned, err = reshape(m, r.settings.MaxMemory); err != nil {
			return nil, err
		}
	}
	plan, err := newton.NewPlan(ctx, planned, r.settings.MaxMemory)
	if err != nil {
		return nil, err
	}
	job := &Job{Model: m, Engine: r.engine, plan: plan, reduction: reduced}
	if start != nil {
		job.Start = m.Adopt(start.X, start.S, start.Z)
	}
	return job, nil
}

func (r *run) analysis(job *Job) *ipm.Analysis {
	// The data exist as given, presolved, scaled and transposed, and the vectors
	// as iterate and as best result, before and after presolve.
	data := 64*int64(len(r.problem.A.Index)+len(r.problem.P.Index)) + 96*int64(len(r.problem.B)+len(r.problem.C))
	best, _ := job.Model.PointBytes()
	decomposition := ""
	if d := job.reduction.cliques; d != nil {
		decomposition, data = d.String(), data+d.Bytes()
	}
	return &ipm.Analysis{
		Variables: len(job.reduction.Problem.C), Rows: len(job.reduction.Problem.B), Decomposition: decomposition,
		Factorisation: job.plan.String(), Order: job.plan.Order(), SchurOrder: job.plan.SchurOrder(),
		Entries: job.plan.Entries(), Flops: job.plan.Flops(),
		Bytes: data + best + (1+r.method.ExtraSystems)*job.plan.Bytes(r.engine.Threads) + r.method.Bytes(job.Model),
	}
}
