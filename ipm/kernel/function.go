package kernel

import (
	"cmp"
	"fmt"
	"math"
)

// Function is a kernel function: a strictly convex ψ on t > 0 with
// ψ(1) = ψ′(1) = 0 that grows without bound towards 0 and towards infinity.
//
// The step of the theory mode is sure to lower the proximity if also ψ″ decreases
// and ψ(√(st)) ≤ (ψ(s) + ψ(t))/2, as holds for every kernel of this package.
type Function interface {
	// Value returns ψ(t), or +Inf where that overflows.
	Value(t float64) float64
	// Derivative returns ψ′(t), or −Inf where that overflows.
	Derivative(t float64) float64
}

// Exponential is the kernel of Choi and Lee,
//
//	ψ(t) = (t² − 1)/2 + (exp(p(t^−q − 1)) − 1)/(pq),   p, q ≥ 1.
//
// A zero P or Q stands for 1, except that a solve replaces a zero P with
// max(1, ln r) for the rank r, which gives the best bound on the iterations.
type Exponential struct{ P, Q float64 }

func (e Exponential) parameters() (p, q float64) { return cmp.Or(e.P, 1), cmp.Or(e.Q, 1) }

// Value returns ψ(t).
func (e Exponential) Value(t float64) float64 {
	p, q := e.parameters()
	return growth(t) + math.Expm1(p*(1/math.Pow(t, q)-1))/(p*q)
}

// Derivative returns ψ′(t).
func (e Exponential) Derivative(t float64) float64 {
	p, q := e.parameters()
	power := 1 / math.Pow(t, q)
	return t - math.Exp(p*(power-1))*power/t
}

// Logarithmic is the kernel ψ(t) = (t² − 1)/2 − ln t, which gives the classical
// Nesterov–Todd direction.
type Logarithmic struct{}

// Value returns ψ(t).
func (Logarithmic) Value(t float64) float64 { return growth(t) - math.Log(t) }

// Derivative returns ψ′(t).
func (Logarithmic) Derivative(t float64) float64 { return t - 1/t }

// SelfRegular is the kernel ψ(t) = (t − 1/t)²/2, which equals Power{Q: 3}.
type SelfRegular struct{}

// Value returns ψ(t).
func (SelfRegular) Value(t float64) float64 { return (t - 1/t) * (t - 1/t) / 2 }

// Derivative returns ψ′(t).
func (SelfRegular) Derivative(t float64) float64 { return t - 1/(t*t*t) }

// Power is the kernel
//
//	ψ(t) = (t² − 1)/2 + (t^(1−q) − 1)/(q − 1),   q ≥ 1,
//
// whose limit at q = 1 is the logarithmic one. A zero Q stands for 1, except that
// a solve replaces it with max(1, ln r) for the rank r, which gives the best bound
// on the iterations.
type Power struct{ Q float64 }

// Value returns ψ(t).
func (p Power) Value(t float64) float64 {
	excess := cmp.Or(p.Q, 1) - 1
	if excess == 0 {
		return Logarithmic{}.Value(t)
	}
	return growth(t) + math.Expm1(-excess*math.Log(t))/excess
}

// Derivative returns ψ′(t).
func (p Power) Derivative(t float64) float64 { return t - math.Pow(t, -cmp.Or(p.Q, 1)) }

func growth(t float64) float64 { return (t - 1) * (t + 1) / 2 }

// byValue turns nil into the default kernel, and a pointer to a kernel with
// parameters into that kernel.
func byValue(f Function) Function {
	switch f := f.(type) {
	case nil:
		return Exponential{}
	case *Exponential:
		return *cmp.Or(f, &Exponential{})
	case *Power:
		return *cmp.Or(f, &Power{})
	}
	return f
}

// forRank fills in the parameters that depend on the rank.
func forRank(f Function, rank int) Function {
	best := max(1, math.Log(float64(rank)))
	switch f := f.(type) {
	case Exponential:
		return Exponential{P: cmp.Or(f.P, best), Q: f.Q}
	case Power:
		return Power{Q: cmp.Or(f.Q, best)}
	}
	return f
}

// validate checks the parameters of a built-in kernel, and samples any other for
// the mistakes that are easily made.
func validate(f Function) error {
	admissible := func(x float64) bool { return x == 0 || x >= 1 && x <= math.MaxFloat64 }
	switch f := f.(type) {
	case Exponential:
		if !admissible(f.P) || !admissible(f.Q) {
			return fmt.Errorf("the exponential kernel has p = %g and q = %g; both must be finite and at least 1", f.P, f.Q)
		}
	case Power:
		if !admissible(f.Q) {
			return fmt.Errorf("the power kernel has q = %g; it must be finite and at least 1", f.Q)
		}
	default:
		return sample(f)
	}
	return nil
}

func sample(f Function) error {
	const rounding, spacing, agreement = 1e-10, 1e-6, 1e-4
	if value, slope := f.Value(1), f.Derivative(1); !(math.Abs(value) <= rounding && math.Abs(slope) <= rounding) {
		return fmt.Errorf("the kernel has ψ(1) = %g and ψ′(1) = %g; both must be 0", value, slope)
	}
	last := math.Inf(-1)
	for _, t := range [...]float64{0.8, 0.9, 1, 1.25, 2, 10} {
		slope := f.Derivative(t)
		if !(slope > last) {
			return fmt.Errorf("the kernel is not strictly convex: ψ′(%g) = %g does not exceed ψ′ to the left", t, slope)
		}
		difference := (f.Value(t+spacing) - f.Value(t-spacing)) / (2 * spacing)
		if !(math.Abs(difference-slope) <= agreement*(1+math.Abs(slope))) {
			return fmt.Errorf("the kernel has ψ′(%g) = %g, but its values have the slope %g there", t, slope, difference)
		}
		last = slope
	}
	return nil
}
