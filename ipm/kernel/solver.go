package kernel

import (
	"cmp"
	"context"
	"math"

	"github.com/dikin-solver/dikin/ipm/internal/driver"
	"github.com/dikin-solver/dikin/ipm/internal/model"
	"github.com/dikin-solver/dikin/ipm/internal/newton"
	"github.com/dikin-solver/dikin/ipm/internal/scaling"
)

// solver is the state of a solve.
type solver struct {
	Method // with its defaults filled in
	*driver.Job
	cones     *scaling.Spectrum
	system    *newton.System
	embedding *newton.Embedding

	point, direction *model.Point
	residuals        *model.Residuals
	mu               float64
	// lambda holds the eigenvalues of √μ·v, of which the embedding's is the last.
	lambda []float64
	// proximity is Ψ, and sigma is the length σ = ‖ψ′(v)‖ of the scaled direction.
	proximity, sigma float64
	// odds is where the last line search ended; see search.
	odds float64
	// countedGap is the gap at the last iteration that the monitor counted against
	// its patience, and excused the number of iterations since.
	countedGap float64
	excused    int

	values         []float64 // scratch, as long as lambda
	target, affine []float64
}

// newSolver returns a solver at x = 0 and s = z = e, which is the embedding's
// central point for μ = 1.
func newSolver(method Method, job *driver.Job) *solver {
	m := job.Model
	cones := scaling.New(m, job.Engine).NewSpectrum()
	rank := cones.Rank() + 1
	method.Function = forRank(byValue(method.Function), rank)
	method.Update = cmp.Or(method.Update, defaultUpdate)
	method.Threshold = cmp.Or(method.Threshold, float64(rank))
	s := &solver{
		Method: method, Job: job, cones: cones, system: job.NewSystem(cones.Scalings()),
		point: m.NewPoint(), direction: m.NewPoint(), residuals: m.NewResiduals(),
		mu: 1, lambda: make([]float64, rank), countedGap: math.Inf(1), values: make([]float64, rank),
		target: make([]float64, len(m.B)), affine: make([]float64, len(m.B)),
	}
	s.embedding = s.system.NewEmbedding()
	for k := range m.Blocks {
		m.Blocks[k].Centre(s.point, 1, 1)
	}
	s.point.Tau, s.point.Kappa = 1, 1
	return s
}

// follow follows the central path until the monitor ends the solve or no step can
// be made.
func (s *solver) follow(ctx context.Context) {
	for step, ok := 0.0, s.scale(); ok && !s.done(ctx, step) && s.lowerMu(); {
		step, ok = s.iterate(ctx)
	}
}

// done shows the point to the monitor. Inner iterations that mostly centre bring
// no verdict nearer, so the monitor's patience is spent only as the gap halves, or
// after a run of long steps that fails to halve it.
func (s *solver) done(ctx context.Context, step float64) bool {
	const longestRun = 5
	gap := s.point.Complementarity()
	if s.excused++; gap > s.countedGap/2 && (s.Theory || s.excused < longestRun) {
		s.Monitor.Excuse()
	} else {
		s.countedGap, s.excused = gap, 0
	}
	s.Model.Evaluate(s.residuals, s.point)
	return s.Monitor.Done(ctx, s.point, s.residuals, step)
}

// lowerMu makes the outer iterations that are due: it multiplies μ by the least
// power of 1 − θ that gives Ψ ≥ τ, and reports whether Ψ is then finite. As Ψ is
// convex in 1/√μ, the power can be found by bisection, however small θ is.
func (s *solver) lowerMu() bool {
	if s.proximity < s.Threshold {
		muAfter := func(updates float64) float64 { return s.mu * math.Exp(updates*math.Log1p(-s.Update)) }
		near := func(updates float64) bool { return s.measure(s.lambda, muAfter(updates)) < s.Threshold }
		few, enough := 0.0, 1.0
		for enough <= math.MaxFloat64 && near(enough) {
			few, enough = enough, 2*enough
		}
		for middle := math.Floor((few + enough) / 2); few < middle && middle < enough; middle = math.Floor((few + enough) / 2) {
			if near(middle) {
				few = middle
			} else {
				enough = middle
			}
		}
		s.mu = muAfter(enough)
		s.proximity = s.measure(s.lambda, s.mu)
	}
	return s.mu > 0 && s.proximity <= math.MaxFloat64
}

// iterate makes one inner iteration. In exact arithmetic it cannot fail.
func (s *solver) iterate(ctx context.Context) (step float64, ok bool) {
	if s.findDirection(ctx) != nil {
		return 0, false
	}
	ceiling := math.Inf(1)
	if s.Theory {
		step, ceiling = defaultStep(s.Function, s.sigma), s.proximity
	} else {
		step = s.longStep()
	}
	s.point.Add(step, s.direction)
	return step, step > 0 && s.scale() && s.proximity < ceiling
}

// scale finds the scaling, λ and Ψ at the point, and reports whether that is
// inside the cones.
func (s *solver) scale() bool {
	p := s.point
	if !(p.Tau > 0 && p.Kappa > 0) || !s.cones.Update(p) {
		return false
	}
	s.cones.Eigenvalues(s.lambda)
	s.lambda[len(s.lambda)-1] = math.Sqrt(p.Tau * p.Kappa)
	s.proximity = s.measure(s.lambda, s.mu)
	return true
}

// measure returns Ψ for the given eigenvalues of √μ·v.
func (s *solver) measure(lambda []float64, mu float64) float64 {
	sum, root := 0.0, math.Sqrt(mu)
	for _, l := range lambda {
		sum += s.Function.Value(l / root)
	}
	return sum
}
