package scaling

import (
	"github.com/dikin-solver/dikin/barrier"
	"github.com/dikin-solver/dikin/blas"
)

// Curved reports whether there is a second-order or a semidefinite cone.
func (p *Product) Curved() bool { return p.curved }

func isCurved(cone barrier.Cone) bool {
	switch cone.(type) {
	case barrier.SecondOrder, barrier.PSD:
		return true
	}
	return false
}

// Align takes the t of the last direction, which aims at μ, and renews its second-order
// term from that direction. On the curved cones the change is multiplied by relaxation.
//
// Near an optimum a renewal removes nearly all the error in the eigenvalues of s and z,
// but only half of the angle between their eigenvectors, which a relaxation of 2 removes
// whole. Left alone, that angle grows to the square root of the gap, and so does the
// error of the solution.
func (p *Product) Align(t []float64, mu, relaxation float64) {
	copy(p.previous, t)
	p.lower(0, func(k int, _ float64) float64 {
		t := p.model.Blocks[k].Of(t)
		switch b := p.blocks[k].(type) {
		case *orthant:
			b.target(t, mu, 1)
		case *hkm:
			b.align(t, relaxation)
		case *lorentz, *nesterovTodd:
			b.target(t, mu, 1)
			blas.Scal(relaxation, t)
			blas.Axpy(1-relaxation, p.model.Blocks[k].Of(p.previous), t)
		}
		return 0
	})
}
