package driver

import (
	"context"
	"math"

	"github.com/dikin-solver/dikin/blas"
	"github.com/dikin-solver/dikin/conic"
	"github.com/dikin-solver/dikin/ipm"
	"github.com/dikin-solver/dikin/ipm/internal/model"
)

// Monitor is the stopping test. It watches the iterates of one attempt, logs
// them and keeps the best. Its own cheap estimates only decide when to ask the
// checker, and when to give up.
type Monitor struct {
	// Patience is the number of iterations without progress after which an
	// attempt that is far from any verdict is given up.
	Patience int

	run *run
	job *Job
	// x, s and z are vectors of the presolved problem, and full of the caller's.
	x, s, z []float64
	full    conic.Solution

	normB, normC float64
	started      bool

	best      *model.Point
	bestClaim conic.Status
	bestError float64
	// records holds for each claim its least error at the last progress, and idle
	// counts the iterations since then.
	records [len(claims)]float64
	idle    int
	stalled bool // its patience has run out
	drift   drift
	// deferredGap is the gap of the last iterate that went unchecked, +Inf before the
	// first, and 0 once the checks have begun.
	deferredGap float64
	measured    conic.Accuracy // by the last check of a point
}

// farOff is the error of a point that says nothing of the end, as a start whose gap
// happens to be zero.
const farOff = 0.1

var claims = [...]conic.Status{conic.Optimal, conic.PrimalInfeasible, conic.DualInfeasible}

func newMonitor(r *run, job *Job) *Monitor {
	reduced, inf := job.reduction.Problem, math.Inf(1)
	m := &Monitor{
		Patience: 40, run: r, job: job,
		x: make([]float64, len(reduced.C)), s: make([]float64, len(reduced.B)), z: make([]float64, len(reduced.B)),
		normB: blas.NormInf(job.Model.B), normC: blas.NormInf(job.Model.C),
		best: job.Model.NewPoint(), bestClaim: conic.Optimal, bestError: inf, records: [...]float64{inf, inf, inf},
	}
	m.best.Tau, m.deferredGap = 1, inf
	return m
}

// Done takes an iterate, its residuals and the length of the step that led to
// it, and reports whether the attempt is over. Every call but the first counts as
// an iteration.
func (m *Monitor) Done(ctx context.Context, p *model.Point, r *model.Residuals, step float64) bool {
	if m.started {
		m.run.solution.Iterations++
	}
	m.started = true
	m.idle++
	estimate := m.estimate(p, r)
	m.run.log.iteration(m.run.solution.Iterations, estimate, p.Kappa/p.Tau, step)
	if observe := m.run.settings.Observer; observe != nil {
		observe(ipm.Iterate{Iteration: m.run.solution.Iterations, Accuracy: estimate, Vectors: func() (x, s, z []float64) {
			m.restore(conic.Optimal, p)
			return m.full.X, m.full.S, m.full.Z
		}})
	}

	near := math.Sqrt(m.run.settings.Tolerance)
	m.drift.observe(m.job, p.Tau, estimate.Gap)
	errs := [...]float64{worst(estimate), primalRayError(p, r), dualRayError(p, r)}
	deferred := estimate.Gap <= near && errs[0] < farOff && m.defers(p, estimate, near)
	for k, claim := range claims {
		if claim == conic.Optimal && deferred {
			continue
		}
		if claim == conic.Optimal && estimate.Gap <= near || claim != conic.Optimal && errs[k] <= near {
			if errs[k] = m.check(claim, p); m.full.Status.Conclusive() && (claim != conic.Optimal || m.settled(p, r)) {
				return true
			}
			m.full.Status = conic.Unknown
		}
		if errs[k] < m.bestError && (claim == conic.Optimal || errs[k] <= near) {
			m.best.CopyFrom(p)
			m.bestClaim, m.bestError = claim, errs[k]
		}
		if errs[k] < 0.8*m.records[k] {
			m.records[k], m.idle = errs[k], 0
		}
	}
	patienceWhenNear := 6
	if m.Drifts() {
		patienceWhenNear = 3
	}
	m.stalled = m.idle >= m.Patience || m.bestError <= near && m.idle >= min(m.Patience, patienceWhenNear)
	return m.stalled || m.run.limit(ctx) != conic.Unknown
}

// defers reports whether an iterate near an optimum can go unchecked, and then keeps it
// as the best. It can while the gap is plainly too large and has fallen at every step.
func (m *Monitor) defers(p *model.Point, estimate conic.Accuracy, near float64) bool {
	gap := math.Abs(estimate.Objective-estimate.DualObjective) / (1 + math.Abs(estimate.Objective))
	falls := gap < m.deferredGap && m.bestClaim == conic.Optimal
	if falls && gap > 2*m.run.settings.Tolerance {
		if gap < 0.8*m.deferredGap {
			m.idle = 0
		}
		m.best.CopyFrom(p)
		m.deferredGap, m.bestError = gap, max(worst(estimate), 2*near)
		return true
	}
	if !falls && m.bestClaim == conic.Optimal && m.deferredGap > 0 && m.deferredGap < math.Inf(1) {
		m.bestError = m.check(conic.Optimal, m.best)
		m.full.Status = conic.Unknown
	}
	m.deferredGap = 0
	return false
}

// Gauge has the checker measure p for the sake of Leeway, if p went unchecked near an
// optimum and no point has been measured yet.
func (m *Monitor) Gauge(p *model.Point) {
	if m.deferredGap > 0 && m.deferredGap < math.Inf(1) && m.measured == (conic.Accuracy{}) {
		m.restore(conic.Optimal, p)
		m.measured = m.run.checker.Measure(m.full.X, m.full.S, m.full.Z)
	}
}

// Leeway returns the factors by which the primal and the dual residual were smaller than
// the worst error, when the checker last measured a point. Before that they are 1.
func (m *Monitor) Leeway() (primal, dual float64) {
	largest := worst(m.measured)
	if !(largest > 0 && largest < math.Inf(1)) {
		return 1, 1
	}
	return largest / m.measured.PrimalResidual, largest / m.measured.DualResidual
}

// Excuse keeps the next iteration from counting against the monitor's patience.
// It is for a step that is not expected to bring a verdict nearer.
func (m *Monitor) Excuse() { m.idle-- }

// Suspects returns the claim that the best iterate is nearest to.
func (m *Monitor) Suspects() conic.Status { return m.bestClaim }

// Accepts reports whether p, which need not be an iterate, proves the claim. If so,
// the attempt is over.
func (m *Monitor) Accepts(claim conic.Status, p *model.Point) bool {
	m.check(claim, p)
	return m.full.Status.Conclusive()
}

// estimate measures p on the model.
func (m *Monitor) estimate(p *model.Point, r *model.Residuals) conic.Accuracy {
	model, sense := m.job.Model, m.run.problem.Sense
	quadratic := r.Quadratic / (2 * p.Tau)
	primal := model.Unit * (r.Cost + quadratic) / p.Tau
	dual := model.Unit * (-r.Support - quadratic) / p.Tau
	return conic.Accuracy{
		Objective: sense * (model.Constant + primal), DualObjective: sense * (model.Constant + dual),
		PrimalResidual: blas.NormInf(r.Primal) / (p.Tau*max(1, m.normB) + blas.NormInf(p.S)),
		DualResidual:   blas.NormInf(r.Dual) / (p.Tau*max(1, m.normC) + r.NormAz + r.NormPx),
		Gap:            math.Abs(primal-dual) / (1 + min(math.Abs(primal), math.Abs(dual), math.Abs(model.Constant+primal))),
	}
}

// settled reports whether the gap is small in the model's unit too. Where the columns
// are badly scaled, the checker's unit can be far larger than the objective.
func (m *Monitor) settled(p *model.Point, r *model.Residuals) bool {
	const slack = 100
	gap := r.Cost + r.Support + r.Quadratic/p.Tau
	return m.job.Model.Unit >= 1 || math.Abs(gap) <= slack*m.run.settings.Tolerance*(p.Tau+math.Abs(r.Cost))
}

// primalRayError estimates how far z is from proving primal infeasibility.
func primalRayError(p *model.Point, r *model.Residuals) float64 {
	if !(r.Support < 0) {
		return math.Inf(1)
	}
	return r.NormAz / min(-r.Support, blas.NormInf(p.Z))
}

// dualRayError estimates how far x and s are from proving dual infeasibility.
func dualRayError(p *model.Point, r *model.Residuals) float64 {
	if !(r.Cost < 0) {
		return math.Inf(1)
	}
	return max(r.NormAxs, r.NormPx) / min(-r.Cost, blas.NormInf(p.X))
}

// check returns the checker's error of p as a proof of the claim, and leaves a
// verdict in full if p earns one.
func (m *Monitor) check(claim conic.Status, p *model.Point) float64 {
	if miss, passes := m.screen(claim, p); !passes {
		return miss
	}
	m.restore(claim, p)
	if claim == conic.Optimal {
		accuracy := m.run.checker.Measure(m.full.X, m.full.S, m.full.Z)
		if worst(accuracy) < farOff {
			m.measured = accuracy
		}
		if !(worst(accuracy) <= m.run.settings.Tolerance) {
			return worst(accuracy)
		}
	}
	m.judge(claim)
	return worst(m.full.Accuracy)
}

// screen reports whether p may prove the claim, as far as a decomposed problem can
// tell, and if not returns its error there.
func (m *Monitor) screen(claim conic.Status, p *model.Point) (miss float64, passes bool) {
	checker, tolerance := m.job.reduction.screen, m.run.settings.Tolerance
	if checker == nil {
		return 0, true
	}
	m.job.Model.Recover(p, claim != conic.Optimal, m.x, m.s, m.z)
	if claim == conic.Optimal {
		miss = worst(checker.Measure(m.x, m.s, m.z))
		return miss, miss <= tolerance
	}
	status, accuracy, _ := checker.Judge(claim, m.x, m.s, m.z, tolerance)
	return worst(accuracy), status.Conclusive()
}

// restore writes the caller's vectors for p. A certificate is scaled so that
// bᵀz or cᵀx is −1, and what is no part of it is zero.
func (m *Monitor) restore(claim conic.Status, p *model.Point) {
	full, problem := &m.full, m.run.problem
	if full.X == nil {
		*full = *newVectors(problem)
	}
	m.job.Model.Recover(p, claim != conic.Optimal, m.x, m.s, m.z)
	m.job.reduction.Restore(claim, m.x, m.s, m.z, full.X, full.S, full.Z)
	switch claim {
	case conic.PrimalInfeasible:
		blas.Scal(1/math.Abs(supportOf(problem, full.Z)), full.Z)
		clear(full.X)
		clear(full.S)
	case conic.DualInfeasible:
		cost := math.Abs(blas.Dot(problem.C, full.X))
		blas.Scal(1/cost, full.X)
		blas.Scal(1/cost, full.S)
		clear(full.Z)
	}
}

func (m *Monitor) judge(claim conic.Status) {
	// The error only words what the status Unknown already says.
	m.full.Status, m.full.Accuracy, _ = m.run.checker.Judge(claim, m.full.X, m.full.S, m.full.Z, m.run.settings.Tolerance)
}

// nearOptimum returns the vectors of the reduced problem that result left, if
// they are those of a point with a few correct digits.
func (m *Monitor) nearOptimum() *conic.Solution {
	if m.bestClaim != conic.Optimal || !(m.bestError < 1e-2) {
		return nil
	}
	return &conic.Solution{X: m.x, S: m.s, Z: m.z}
}

// result returns the verdict, or else the best iterate with what the checker
// grants it. An attempt that a limit cut short is granted nothing.
func (m *Monitor) result(cutShort bool) *conic.Solution {
	if m.full.Status.Conclusive() {
		return &m.full
	}
	if !cutShort {
		m.restore(m.bestClaim, m.best)
		if m.judge(m.bestClaim); m.full.Status != conic.Unknown {
			return &m.full
		}
	}
	m.restore(conic.Optimal, m.best)
	m.full.Status, m.full.Accuracy = conic.Unknown, m.run.checker.Measure(m.full.X, m.full.S, m.full.Z)
	return &m.full
}
