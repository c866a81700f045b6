package lifting

import "math"

// proximity returns the functional proximity
//
//	Ω = F(s) + F*(z) + ν·log(sᵀz/ν) + ν,
//
// which is 0 on the central path and +Inf outside the cones.
func (p *path) proximity(z *pair) float64 {
	nu := p.degree()
	value := p.primalValue(z) + nu*math.Log(z.gap()/nu) + nu
	if value < math.Inf(1) {
		value += p.dualValue(z)
	}
	if math.IsNaN(value) || math.IsInf(value, 0) {
		return math.Inf(1)
	}
	return value
}

// primalValue returns F, which is +Inf outside the cone.
func (p *path) primalValue(z *pair) float64 {
	value := p.barrier.ValueAt(z.S)
	if p.bounded {
		value -= math.Log(max(0, z.slack))
	}
	return value
}

// dualValue returns F*, which is +Inf outside the dual cone. It is the method's only
// use of the dual barrier.
func (p *path) dualValue(z *pair) float64 {
	value := 0.0
	if p.bounded {
		value -= math.Log(max(0, z.multiplier)) + 1
	}
	for k, conjugate := range p.conjugates {
		if conjugate != nil && value < math.Inf(1) {
			value += conjugate.ConjugateValue(p.model.Blocks[k].Of(z.Z))
		}
	}
	return value
}
