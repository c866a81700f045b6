package driver

import (
	"github.com/dikin-solver/dikin/barrier"
	"github.com/dikin-solver/dikin/conic"
)

// supportOf returns bᵀz plus the support functions of the domains, which is negative
// on a certificate of primal infeasibility.
func supportOf(p *conic.Canonical, z []float64) (sum float64) {
	for i, x := range z {
		if x != 0 { // b may be infinite
			sum += p.B[i] * x
		}
	}
	for _, cone := range p.Cones {
		if d, ok := cone.(barrier.Domain); ok {
			sum += d.Support(z[:d.Dim()])
		}
		z = z[cone.Dim():]
	}
	return sum
}
