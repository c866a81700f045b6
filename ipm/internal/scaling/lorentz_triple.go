package scaling

import (
	"math"

	"github.com/dikin-solver/dikin/blas"
	"github.com/dikin-solver/dikin/ipm/internal/model"
)

// lorentzTriple is lorentz spelt out for a cone of dimension 3, whose bound is the x of a
// vector3. It holds no pointer, so that thousands of them lie close together.
type lorentzTriple struct {
	from         int // the first row
	eta, rho     float64
	axisY, axisZ float64
	s, lambda    vector3
	ds, dz       vector3 // W⁻¹ds and W·dz
	root         float64
}

func (u vector3) radius() float64 { return math.Sqrt(u.y*u.y + u.z*u.z) }

// jordan returns the Jordan product u∘v.
func (u vector3) jordan(v vector3) vector3 {
	return vector3{u.dot(v), u.x*v.y + v.x*u.y, u.x*v.z + v.x*u.z}
}

func (l *lorentzTriple) update(p *model.Point) bool {
	s, z := load3(p.S[l.from:]), load3(p.Z[l.from:])
	normS, normZ := hyperbolic(s.x, s.radius()), hyperbolic(z.x, z.radius())
	if normS == 0 || normZ == 0 {
		return false
	}
	l.s, l.eta, l.root = s, math.Sqrt(normS/normZ), math.Sqrt(normS*normZ)
	s, z = s.times(1/normS), z.times(1/normZ)
	gamma := math.Sqrt((1 + max(1, s.dot(z))) / 2)
	l.lambda = s.times(gamma+z.x).plus(gamma+s.x, z).times(l.root / (s.x + z.x + 2*gamma))
	l.lambda.x = l.root * gamma

	axis := s.plus(-1, z)
	length := axis.radius()
	sinh := length / (2 * gamma)
	if l.rho = sinh + math.Sqrt(1+sinh*sinh); length > 0 {
		axis = axis.times(1 / length)
	}
	l.axisY, l.axisZ = axis.y, axis.z
	return true
}

// boost applies a power of W, given that power of η, of ρ and of 1/ρ.
func (l *lorentzTriple) boost(v vector3, eta, stretch, shrink float64) vector3 {
	along := l.axisY*v.y + l.axisZ*v.z
	plus, minus := stretch*(v.x+along)/2, shrink*(v.x-along)/2
	return vector3{plus + minus, v.y - along*l.axisY + (plus-minus)*l.axisY, v.z - along*l.axisZ + (plus-minus)*l.axisZ}.times(eta)
}

func (l *lorentzTriple) Apply(dst, v []float64) {
	square := l.rho * l.rho
	l.boost(load3(v), l.eta*l.eta, square, 1/square).store(dst)
}

func (l *lorentzTriple) Root(v blas.Matrix) {
	shrink := 1 / l.rho
	l.boost(vector3{x: 1}, l.eta, l.rho, shrink).store(v.Data)
	l.boost(vector3{y: 1}, l.eta, l.rho, shrink).store(v.Data[v.Stride:])
	l.boost(vector3{z: 1}, l.eta, l.rho, shrink).store(v.Data[2*v.Stride:])
}

func (l *lorentzTriple) reach(d *model.Point, limit float64) float64 {
	shrink := 1 / l.rho
	l.ds = l.boost(load3(d.S[l.from:]), 1/l.eta, shrink, l.rho)
	l.dz = l.boost(load3(d.Z[l.from:]), l.eta, l.rho, shrink)
	if l.clears(l.ds, limit) && l.clears(l.dz, limit) {
		return limit
	}
	return limitedBy(l.rate(l.dz), limitedBy(l.rate(l.ds), limit))
}

// clears reports, with no root or division, that λ + step·d is plainly inside the cone.
func (l *lorentzTriple) clears(d vector3, step float64) bool {
	v := l.lambda.plus(step, d)
	return v.x > 0 && 0.999*v.x*v.x > v.y*v.y+v.z*v.z
}

func (l *lorentzTriple) rate(d vector3) float64 {
	head := (l.lambda.x*d.x - (l.lambda.y*d.y + l.lambda.z*d.z)) / l.root
	return (head - d.plus(-(head+d.x)/(l.lambda.x+l.root), l.lambda).radius()) / l.root
}

func (l *lorentzTriple) target(t []float64, mu, weight float64) {
	change := vector3{x: 2 * mu}
	if weight != 0 {
		change = change.plus(-weight, l.ds.jordan(l.dz))
	}
	l.shift(change).plus(-1, l.s).store(t)
}

func (l *lorentzTriple) recentre(t []float64, step float64, band Band) {
	product := l.lambda.plus(step, l.ds).jordan(l.lambda.plus(step, l.dz))
	radius := product.radius()
	upper, lower := band.Pull((product.x+radius)/2), band.Pull((product.x-radius)/2)
	if radius > 0 {
		product = product.times((upper - lower) / radius)
	}
	product.x = upper + lower
	l.shift(product).plus(1, load3(t)).store(t)
}

// shift returns the W·x with λ∘x = change.
func (l *lorentzTriple) shift(change vector3) vector3 {
	head := (l.lambda.x*change.x - (l.lambda.y*change.y + l.lambda.z*change.z)) / (l.root * l.root)
	x := change.plus(-head, l.lambda).times(1 / l.lambda.x)
	x.x = head
	return l.boost(x, l.eta, l.rho, 1/l.rho)
}
