package dnn

import (
	"context"
	"errors"
	"fmt"
	"math"
	"time"

	"gonum.org/v1/gonum/mat"

	"github.com/dikin-solver/dikin"
	"github.com/dikin-solver/dikin/conic"
)

const (
	defaultTolerance = 1e-7
	proofTolerance   = 1e-10
	progressPeriod   = time.Second
)

// run is what the two paths share in one solve: the bounds, the latest iterate
// and the rules for stopping.
type run struct {
	*data
	settings    Settings
	origin      Origin
	formulation formulation
	workspace   *certifier

	method string
	// iterations includes the earlier ones, from a checkpoint.
	iterations, earlier int
	// lower is certified, and upper is the cost of point. The estimate is a guess
	// at the value of the program, from above.
	lower, upper, estimate float64
	point                  []float64
	// y and slack are packed, or nil. The slack and the penalty are in the unit of c.
	y, slack []float64
	penalty  float64
	// conic holds the vectors of the Schur path, if that ran last.
	conic *conic.Solution

	digest               [32]byte
	began, logged, saved time.Time
}

func (r *run) certifier() *certifier {
	if r.workspace == nil {
		r.workspace = newCertifier(r.data)
	}
	return r.workspace
}

// tolerance returns the accuracy at which the solve stops. Costs of many digits
// need more than the default for a proof, which is worth having if the bounds all
// but meet.
func (r *run) tolerance() float64 {
	switch {
	case r.settings.Tolerance > 0:
		return r.settings.Tolerance
	case r.stopsEarly() && r.ceiling() > r.lower && r.gap(r.lower, r.upper) <= 10*defaultTolerance:
		return proofTolerance
	case r.settings.Method == autoName || r.settings.Method == splitName:
		return defaultTolerance
	}
	return dikin.DefaultTolerance
}

// limit returns the limit that has been reached, or Unknown.
func (r *run) limit(ctx context.Context) conic.Status {
	switch err := ctx.Err(); {
	case errors.Is(err, context.DeadlineExceeded):
		return conic.TimeLimit
	case err != nil:
		return conic.Interrupted
	case r.settings.MaxIterations > 0 && r.iterations-r.earlier >= r.settings.MaxIterations:
		return conic.IterationLimit
	}
	return conic.Unknown
}

func (r *run) raise(lower float64) {
	if lower > r.lower {
		r.lower = lower
	}
}

// gap is relative to the bounds, or to a typical term of the objective if that
// is more.
func (r *run) gap(lower, upper float64) float64 {
	if !isFinite(lower) || !isFinite(upper) {
		return math.Inf(1)
	}
	term := r.unit * r.leastSize / math.Sqrt(float64(r.order))
	return (upper - lower) / max(math.Abs(lower), math.Abs(upper), term)
}

// ceiling returns the lower bound as the origin rounds it.
func (r *run) ceiling() float64 {
	if r.origin == nil || !isFinite(r.lower) {
		return r.lower
	}
	return r.origin.Ceil(r.lower)
}

// stopsEarly reports whether the caller has left the accuracy open.
func (r *run) stopsEarly() bool {
	return r.origin != nil && r.settings.Method == autoName && r.settings.Tolerance == 0
}

// isSettled reports whether the solve may stop because the origin's bounds meet,
// or because its lower bound can no longer improve.
func (r *run) isSettled() bool {
	if !r.stopsEarly() {
		return false
	}
	ceiling := r.ceiling()
	if ceiling >= r.upper || ceiling > r.lower && ceiling >= r.estimate {
		return true
	}
	return r.gap(r.lower, r.upper) <= r.tolerance()
}

// round has the origin round the latest iterate, unless nothing is left to gain.
func (r *run) round(ctx context.Context) {
	if r.origin != nil && r.y != nil && r.order > 0 && r.ceiling() < r.upper {
		r.offer(ctx, symmetric(r.certifier().first, r.y, 1))
	}
}

func (r *run) offer(ctx context.Context, y mat.Symmetric) {
	if r.origin != nil {
		r.consider(r.origin.Round(ctx, y))
	}
}

func (r *run) consider(point []float64) {
	if r.origin == nil || point == nil {
		return
	}
	if cost := r.origin.Cost(point); cost < r.upper {
		r.point, r.upper = append([]float64{}, point...), cost
	}
}

func (r *run) printf(format string, args ...any) {
	if r.settings.Log != nil {
		fmt.Fprintf(r.settings.Log, format, args...)
	}
}

// progress logs the bounds. Unless it must, it waits for a second, or for a
// twentieth of the time so far. It seldom breaks into the log of the Schur path.
func (r *run) progress(must bool) {
	r.notify()
	elapsed := time.Since(r.began)
	period := max(progressPeriod, min(elapsed/20, time.Minute))
	if r.method != splitName {
		period = max(period, 30*progressPeriod)
	}
	if r.settings.Log == nil || !must && time.Since(r.logged) < period {
		return
	}
	r.logged = time.Now()
	line := fmt.Sprintf("iteration %5d  lower %-16.10g", r.iterations, r.lower)
	if r.origin != nil {
		line += fmt.Sprintf(" upper %-12.10g gap %-8.1e", r.upper, r.gap(r.lower, r.upper))
	}
	r.printf("%s relaxation gap %-8.1e %.1f s\n", line, math.Abs(r.gap(r.lower, min(r.estimate, r.upper))), elapsed.Seconds())
}

func (r *run) result(status conic.Status) *Result {
	result := &Result{
		Status: status, LowerBound: r.lower, Objective: math.NaN(), Point: r.point, UpperBound: r.upper,
		Iterations: r.iterations, Method: r.method, CheckpointErr: r.save(),
	}
	if r.y != nil && r.order > 0 {
		c := r.certifier()
		result.Iterate = Iterate{symmetric(c.first, r.y, 1), symmetric(c.second, r.slack, r.unit), r.penalty * r.unit}
	}
	if r.y != nil {
		result.Objective = r.objective(r.y)
	}
	r.progress(true)
	result.Elapsed = time.Since(r.began)
	return result
}
