package barrier

import "math"

// powerBarrier is the barrier of all the power cones,
//
//	f(u, w) = −log q − Σ (2αᵢ + βᵢ)·log uᵢ,  q = 1 − ‖w/g‖²,
//
// where g is the mean Π uᵢ^αᵢ, or Π (uᵢ/αᵢ)^αᵢ for a dual cone, which is thus the
// primal one with w rescaled.
//
// The derivatives use the local coordinates aᵢ = hᵢ/uᵢ and b = h_w/g of a
// direction h. With m = Σ αᵢaᵢ and p = (m − bᵀw/g)/q, the Hessian
// is that of the second-order cone at (1, w/g) along (m, b), plus the squares
// (2/q)·Σ αᵢ(aᵢ − m)² + Σ βᵢaᵢ².
type powerBarrier struct {
	alpha []float64
	dual  bool
	fixed float64 // every βᵢ, or 0 for βᵢ = 1 − αᵢ
}

// beta returns the βᵢ of the exponent αᵢ.
func (f powerBarrier) beta(alpha float64) float64 {
	if f.fixed != 0 {
		return f.fixed
	}
	return 1 - alpha
}

// parameter returns 2 + Σ βᵢ.
func (f powerBarrier) parameter() float64 {
	if f.fixed != 0 {
		return 2 + f.fixed*float64(len(f.alpha))
	}
	return float64(len(f.alpha) + 1)
}

// mean returns g. Dividing by the first factor saves a logarithm and keeps the
// others small wherever the entries are alike.
func (f powerBarrier) mean(u []float64) float64 {
	first, sum := u[0], 0.0
	if f.dual {
		first /= f.alpha[0]
	}
	for i := 1; i < len(f.alpha); i++ {
		ratio := u[i] / first
		if f.dual {
			ratio /= f.alpha[i]
		}
		sum += f.alpha[i] * logarithm(ratio)
	}
	return first * math.Exp(sum)
}

// at returns g and q.
func (f powerBarrier) at(x []float64) (g, q float64) {
	g = f.mean(x)
	r := norm(x[len(f.alpha):])
	return g, (g - r) / g * ((g + r) / g)
}

// local returns m and p for the direction h.
func (f powerBarrier) local(x, h []float64, g, q float64) (m, p float64) {
	n := len(f.alpha)
	for i, alpha := range f.alpha {
		m += alpha * h[i] / x[i]
	}
	return m, (m - dot(x[n:], h[n:])/(g*g)) / q
}

func (f powerBarrier) interior(dst []float64) {
	clear(dst)
	for i, alpha := range f.alpha {
		dst[i] = math.Sqrt(2*alpha + f.beta(alpha))
	}
}

func (f powerBarrier) contains(x []float64) bool {
	_, q := f.at(x)
	return q > 0 && allPositive(x[:len(f.alpha)])
}

func (f powerBarrier) value(x []float64) float64 {
	_, q := f.at(x)
	if !(q > 0 && allPositive(x[:len(f.alpha)])) {
		return math.Inf(1)
	}
	sum := logarithm(q)
	for i, alpha := range f.alpha {
		sum += (2*alpha + f.beta(alpha)) * logarithm(x[i])
	}
	return -sum
}

func (f powerBarrier) gradient(dst, x []float64) {
	g, q := f.at(x)
	k := 2 / q
	for i, alpha := range f.alpha {
		dst[i] = -(k*alpha + f.beta(alpha)) / x[i]
	}
	k /= g * g
	for i := len(f.alpha); i < len(x); i++ {
		dst[i] = k * x[i]
	}
}

func (f powerBarrier) hessian(dst, x, v []float64) {
	g, q := f.at(x)
	m, p := f.local(x, v, g, q)
	k := 2 / q
	for i, alpha := range f.alpha {
		a := v[i] / x[i]
		dst[i] = (k*alpha*(2*p-m+(a-m)) + f.beta(alpha)*a) / x[i]
	}
	k /= g * g
	for i := len(f.alpha); i < len(x); i++ {
		dst[i] = k * (v[i] - 2*p*x[i])
	}
}

// inverseHessian eliminates b, which leaves D − cααᵀ on a, with
// Dᵢ = 2αᵢ/q + βᵢ, c = 2/q − κ and κ = 2/(2 − q). The denominator
// 1 − c·Σ αᵢ²/Dᵢ of the Sherman–Morrison formula is summed from positive terms.
func (f powerBarrier) inverseHessian(dst, x, v []float64) {
	n := len(f.alpha)
	g, q := f.at(x)
	k, kappa := 2/q, 2/(2-q)
	radial := kappa * dot(x[n:], v[n:])
	var numerator, denominator float64
	for i, alpha := range f.alpha {
		weight := alpha / (k*alpha + f.beta(alpha))
		numerator += weight * (x[i]*v[i] + alpha*radial)
		denominator += weight * (kappa*alpha + f.beta(alpha))
	}
	m := numerator / denominator
	shift := radial + (k-kappa)*m
	for i, alpha := range f.alpha {
		dst[i] = x[i] * (x[i]*v[i] + alpha*shift) / (k*alpha + f.beta(alpha))
	}
	along, across := kappa*m-radial/k, g*g/k
	for i := n; i < len(x); i++ {
		dst[i] = along*x[i] + across*v[i]
	}
}

func (f powerBarrier) third(dst, x, u, v []float64) {
	n := len(f.alpha)
	g, q := f.at(x)
	mu, pu := f.local(x, u, g, q)
	mv, pv := f.local(x, v, g, q)
	covariance := 0.0
	for i, alpha := range f.alpha {
		covariance += alpha * (u[i]/x[i] - mu) * (v[i]/x[i] - mv)
	}
	k := 4 / q
	s := (mu*mv-dot(u[n:], v[n:])/(g*g)-covariance)/q - 4*pu*pv
	for i, alpha := range f.alpha {
		au, av := u[i]/x[i], v[i]/x[i]
		du, dv := au-mu, av-mv
		dst[i] = (k*alpha*((mu-du)*pv+(mv-dv)*pu+s+covariance-du*dv) - 2*f.beta(alpha)*au*av) / x[i]
	}
	k /= g * g
	for i := n; i < len(x); i++ {
		dst[i] = -k * (pv*u[i] + pu*v[i] + s*x[i])
	}
}
