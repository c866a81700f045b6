package augmented

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"math"

	"gonum.org/v1/gonum/floats"

	"github.com/dikin-solver/dikin/blas"
)

// form is the quadratic term of an augmented barrier, with the means to solve its
// Newton system.
type form interface {
	// multiply sets the image of x.
	multiply(ctx context.Context, x pair) error
	// factor prepares the solves at x. It may rid the image of rounding errors.
	factor(ctx context.Context, x pair) error
	// solve writes the d with (Q + ∇²F(x))·d = g, to the given relative accuracy.
	solve(ctx context.Context, d pair, g []float64, accuracy float64)
}

// pair is a vector with its image under Q.
type pair struct{ vector, image []float64 }

func (f *product) pair() pair { return pair{f.vector(), f.vector()} }

func (p pair) add(alpha float64, d pair) {
	blas.Axpy(alpha, d.vector, p.vector)
	blas.Axpy(alpha, d.image, p.image)
}

func (p pair) copyFrom(q pair) {
	copy(p.vector, q.vector)
	copy(p.image, q.image)
}

// problem is an augmented barrier, scaled so that Q is of the order of ∇²F(x̂).
type problem struct {
	cone *product
	q    form
	// gamma is the γᵤ of (3.3), or 0 if none is known.
	gamma float64
	// horizon is the multiple of x̂ beyond which rounding errors hide Qx, so that a
	// centre there cannot be told from none.
	horizon float64
	// disproves is nil, or reports whether x proves that there is no centre.
	disproves func(x pair) bool
}

// path follows the minimisers of ψₜ(x) = Φ(x) − t·∇Φ(x₀)ᵀx from t = 1 to the centre
// at t = 0. Damped Newton is the case in which t is 0 from the start.
type path struct {
	problem
	Settings
	Report

	x pair
	t float64
	// origin is ∇Φ(x₀), and gauge is −∇F(x̂)/ν, which measures x in multiples of x̂.
	origin, gauge []float64
	// slope is Qx − t·∇Φ(x₀), the gradient of the quadratic part of ψₜ. On the path
	// it equals −∇F(x).
	slope []float64
	// descent is −∇ψₜ(x), and newton the Newton step for ψₜ. The step for (1 − Δ)t
	// is newton + Δ·tangent.
	descent                      []float64
	newton, tangent, bend, trial pair
	rhs, work                    []float64
	// stride is the last α of a long step.
	stride float64
}

var errStalled = errors.New("rounding errors stopped the search for the centre")

// start returns the path at x₀ = ρx̂.
func (b problem) start(ctx context.Context, s Settings) (*path, error) {
	f := b.cone
	p := &path{
		problem: b, Settings: s, x: pair{f.interior(), f.vector()}, t: 1, stride: 1,
		origin: f.vector(), gauge: f.vector(), slope: f.vector(), descent: f.vector(), rhs: f.vector(), work: f.vector(),
		newton: f.pair(), tangent: f.pair(), bend: f.pair(), trial: f.pair(),
	}
	if err := b.q.multiply(ctx, p.x); err != nil {
		return nil, err
	}
	f.mirror(p.gauge, p.x.vector)
	rho := p.radius()
	blas.Scal(rho, p.x.vector)
	blas.Scal(rho, p.x.image)
	floats.AddScaledTo(p.origin, p.x.image, -1/rho, p.gauge)
	blas.Scal(1/f.nu, p.gauge)
	if s.DampedNewton {
		p.t = 0
	}
	p.slopeAt(p.slope, p.x, p.t)
	return p, nil
}

// radius returns ρ: that of Theorem 3 or 4 in theory, and otherwise the minimiser
// of Φ on the ray of x̂.
func (p *path) radius() float64 {
	switch nu := p.cone.nu; {
	case !p.Theory || p.gamma == 0:
		return min(math.Sqrt(nu/math.Abs(blas.Dot(p.x.vector, p.x.image))), 2*p.horizon)
	case p.DampedNewton:
		return 1 / math.Sqrt(nu*p.gamma)
	}
	return 1 / math.Sqrt(p.gamma)
}

func (p *path) slopeAt(dst []float64, x pair, t float64) {
	floats.AddScaledTo(dst, x.image, -t, p.origin)
}

// centre returns the minimiser of Φ with its image.
func (b problem) centre(ctx context.Context, s Settings) (pair, Report, error) {
	p, err := b.start(ctx, s)
	if err != nil {
		return pair{}, Report{}, err
	}
	for {
		size := blas.Dot(p.gauge, p.x.vector)
		if size > p.horizon || p.disproves != nil && p.disproves(p.x) {
			return pair{}, p.Report, ErrNoCentre
		}
		switch arrived, err := p.step(ctx); {
		case arrived:
			return p.x, p.Report, nil
		case errors.Is(err, errStalled) && size > storedHorizon:
			return pair{}, p.Report, ErrNoCentre
		case err != nil:
			return pair{}, p.Report, err
		}
	}
}

// step makes one iteration, unless x is within the tolerance of the centre.
func (p *path) step(ctx context.Context) (arrived bool, err error) {
	before := p.Decrement
	if err := p.linearise(ctx); err != nil {
		return false, err
	}
	if p.t == 0 {
		// In the quadratic region only rounding keeps a step from halving the decrement.
		stuck := before > 0 && before < quadraticRegion && p.Decrement > before/2
		switch {
		case p.Decrement <= min(p.Tolerance, quadraticRegion):
			p.x.add(1, p.newton) // it is paid for, and gains digits
			return true, nil
		case stuck && p.Decrement <= math.Sqrt(p.Tolerance):
			return true, nil
		case stuck:
			return false, errStalled
		}
	}
	if p.Iterations == p.MaxIterations {
		return false, fmt.Errorf("the centre was not reached in %d iterations", p.Iterations)
	}
	p.Iterations++
	switch {
	case p.t == 0 || !p.Theory && p.Decrement > centred:
		err = p.descend()
	case p.Theory:
		p.shortStep(ctx)
	default:
		err = p.longStep(ctx)
	}
	p.slopeAt(p.slope, p.x, p.t)
	return false, err
}

// linearise finds the Newton step and the decrement of ψₜ.
func (p *path) linearise(ctx context.Context) error {
	if err := p.q.factor(ctx, p.x); err != nil {
		return cmp.Or(ctx.Err(), errStalled)
	}
	p.slopeAt(p.slope, p.x, p.t)
	p.cone.mirror(p.descent, p.x.vector)
	blas.Axpy(-1, p.slope, p.descent)
	p.solve(ctx, p.newton, p.descent)
	p.Decrement = math.Sqrt(math.Abs(blas.Dot(p.descent, p.newton.vector)))
	if ctx.Err() == nil && !(p.Decrement < math.Inf(1)) {
		return errStalled
	}
	return ctx.Err()
}

// solve is content with a rough direction only for long steps, which stay near the path.
func (p *path) solve(ctx context.Context, d pair, g []float64) {
	accuracy := 1e-3
	if p.Theory || p.DampedNewton {
		accuracy = 1e-10
	}
	p.q.solve(ctx, d, g, accuracy)
}

// findTangent leaves its right-hand side −t·∇Φ(x₀) in rhs.
func (p *path) findTangent(ctx context.Context) {
	floats.ScaleTo(p.rhs, -p.t, p.origin)
	p.solve(ctx, p.tangent, p.rhs)
}
