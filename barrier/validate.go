package barrier

import (
	"errors"
	"fmt"
	"math"
	"reflect"
)

// Validate returns an error if c is not a cone that can be solved over: nil, a
// negative size, exponents out of range, or a pointer to a built-in cone. Any
// other type is tested at its Interior point, for membership and for the
// identities xᵀ∇f(x) = −ν and ∇²f(x)·x = −∇f(x).
func Validate(c Cone) error {
	if v := reflect.ValueOf(c); c == nil || v.Kind() == reflect.Pointer && v.IsNil() {
		return errors.New("the cone is nil")
	}
	if err := validate(c); err != nil {
		return fmt.Errorf("%s: %w", describe(c), err)
	}
	return nil
}

func validate(c Cone) error {
	switch c := c.(type) {
	case Zero, Nonnegative, SecondOrder:
		return validateSize(c.Dim(), math.MaxInt)
	case PSD:
		return validateSize(int(c), int(math.Sqrt(math.MaxInt/2)))
	case Exponential, DualExponential:
		return nil
	case Power:
		if !(c.Alpha > 0 && c.Alpha < 1) {
			return errors.New("the exponent must lie strictly between 0 and 1")
		}
		return nil
	case DualPower:
		return validate(Power(c))
	case GenPower:
		return errors.Join(validateExponents(c.Alpha), validateSize(c.NormDim, math.MaxInt/2))
	case DualGenPower:
		return validate(GenPower(c))
	case *Zero, *Nonnegative, *SecondOrder, *PSD, *Exponential, *DualExponential,
		*Power, *DualPower, *GenPower, *DualGenPower:
		return errors.New("a built-in cone must be given as a value, not a pointer")
	}
	return validateOracles(c)
}

func validateSize(size, limit int) error {
	switch {
	case size < 0:
		return errors.New("the size is negative")
	case size > limit:
		return errors.New("the size is too large to index")
	}
	return nil
}

func validateExponents(alpha []float64) error {
	sum := 0.0
	for i, a := range alpha {
		if !positive(a) {
			return fmt.Errorf("exponent %d is %v, but must be positive", i, a)
		}
		sum += a
	}
	if math.Abs(sum-1) > 1e-14*float64(len(alpha)) {
		return fmt.Errorf("the exponents sum to %v, not 1", sum)
	}
	return nil
}

func validateOracles(c Cone) error {
	const tolerance = 1e-6
	n, nu := c.Dim(), c.Parameter()
	if n < 1 {
		return fmt.Errorf("the dimension is %d, but must be at least 1", n)
	}
	if !(nu >= 1 && finite(nu)) {
		return fmt.Errorf("the barrier parameter is %v, but must be finite and at least 1", nu)
	}
	x, gradient, product := make([]float64, n), make([]float64, n), make([]float64, n)
	if c.Interior(x); !c.Contains(x) {
		return errors.New("the point from Interior fails Contains")
	}
	if value := c.Value(x); !finite(value) {
		return fmt.Errorf("the barrier is %v at the point from Interior", value)
	}
	c.Gradient(gradient, x)
	if got := -dot(x, gradient); !(math.Abs(got-nu) <= tolerance*nu) {
		return fmt.Errorf("−xᵀ∇f(x) is %v at the point from Interior, but must equal the parameter %v", got, nu)
	}
	c.HessianProduct(product, x, x)
	bound := tolerance * norm(gradient)
	for i, g := range gradient {
		if !(math.Abs(product[i]+g) <= bound) {
			return fmt.Errorf("entry %d of ∇²f(x)·x is %v at the point from Interior, but must equal that of −∇f(x), %v",
				i, product[i], -g)
		}
	}
	return nil
}
