package lifting

import "math"

// lift makes the primal-dual point (3.5), and returns its proximity. The primal
// part moves against the Newton step, which makes z = μF″(u)·s exact.
func (p *path) lift() float64 {
	p.lifted.copyFrom(&p.point)
	p.lifted.addPrimal(-1, &p.step)
	p.lifted.addDual(1, &p.step)
	return p.proximity(&p.lifted)
}

// sense is the sign of a step along the affine-scaling direction.
type sense float64

const (
	// forward is the prediction (5.1), which closes the gap.
	forward sense = -1
	// backward is the prediction (6.3) of Phase I, which opens it.
	backward sense = 1
)

// aim finds the affine-scaling direction (4.2) at the lifted point, on the
// factorisation of the Newton step. A full step forward also removes the residuals
// for the model's own data, which on a feasible path are rounding errors.
func (p *path) aim(towards sense) {
	if towards == forward {
		p.setResiduals(&p.lifted)
	} else {
		clear(p.rx)
		clear(p.rz)
	}
	copy(p.g, p.lifted.Z)
	p.solve(&p.affine, p.lifted.multiplier)
}

// predict moves from the lifted point along the affine-scaling direction until the
// proximity has grown to limit, and takes the penalty from the gap there. It
// returns the length α of the step, which is 0 if none can be made.
func (p *path) predict(towards sense, limit float64, r rule) float64 {
	// The search is over the logarithm of the factor 1 ± α by which the gap changes.
	signed := func(logarithm float64) float64 { return math.Expm1(float64(towards) * logarithm) }
	logarithm := lastWithin(func(logarithm float64) bool {
		alpha := signed(logarithm)
		p.trial.setAlong(&p.lifted, alpha, &p.affine)
		return p.proximity(&p.trial) <= limit && p.clears(&p.trial, r.clearance*min(1, 1+alpha))
	}, r.precision)

	alpha := signed(logarithm)
	p.point.setAlong(&p.lifted, alpha, &p.affine)
	p.mu = p.point.gap() / p.degree()
	return math.Abs(alpha)
}

// clears reports whether the primal part of z, less share times that of the lifted
// point, is inside the cone. It overwrites z.
func (p *path) clears(z *pair, share float64) bool {
	if share == 0 {
		return true
	}
	z.addPrimal(-share, &p.lifted)
	return p.primalValue(z) < math.Inf(1)
}

// lastWithin returns the point at which within turns false, from below and to the
// given relative precision, or 0 if it holds nowhere.
func lastWithin(within func(float64) bool, precision float64) float64 {
	// One step changes the gap at most a thousandfold, so that it does not pass
	// from above the tolerance to below the rounding errors.
	const longest, shortest = 3 * math.Ln10, 1e-9
	low, high := longest/4, longest
	for !within(low) {
		if low, high = low/4, low; low < shortest {
			return 0
		}
	}
	for high > low*(1+precision) {
		if middle := math.Sqrt(low * high); within(middle) {
			low = middle
		} else {
			high = middle
		}
	}
	return low
}
