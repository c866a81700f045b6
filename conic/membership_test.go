package conic

import (
	"math"
	"math/rand/v2"
	"testing"

	"gonum.org/v1/gonum/floats"

	"github.com/dikin-solver/dikin/barrier"
)

// userCone hides which built-in cone it is.
type userCone struct{ barrier.Cone }

// The checker's formulas and the barriers were written apart, so each tests the
// other.
func TestMembershipAgreesWithBarriers(t *testing.T) {
	alpha := []float64{0.2, 0.5, 0.3}
	rng := rand.New(rand.NewPCG(3, 4))
	var m membership
	for _, cone := range []barrier.Cone{
		barrier.Nonnegative(1), barrier.SecondOrder(1), barrier.SecondOrder(4), barrier.PSD(3), barrier.PSD(2),
		barrier.Exponential{}, barrier.DualExponential{}, barrier.Power{Alpha: 0.3}, barrier.DualPower{Alpha: 0.3},
		barrier.GenPower{Alpha: alpha, NormDim: 2}, barrier.DualGenPower{Alpha: alpha, NormDim: 2},
		barrier.GenPower{Alpha: alpha}, userCone{barrier.Exponential{}},
		barrier.NesterovPower{Alpha: 0.3}, barrier.PNorm{P: 1, NormDim: 3}, barrier.PNorm{P: 3.5, NormDim: 3},
		barrier.DoublyNonnegative(2), barrier.DoublyNonnegative(4),
	} {
		centre, v := make([]float64, cone.Dim()), make([]float64, cone.Dim())
		cone.Interior(centre)
		for range 200 {
			for i := range v {
				v[i] = centre[i] + rng.NormFloat64()
			}
			if m.inCone(cone, v, 0) != cone.Contains(v) || m.inDual(cone, v, nil, 0) != barrier.Complete(cone).DualContains(v) {
				t.Fatalf("%v: disagreement at %v", cone, v)
			}
			if !m.inCone(cone, v, 100) || !m.inDual(cone, v, nil, 100) {
				t.Fatalf("%v: a long shift leaves %v outside", cone, v)
			}
		}
	}
}

func TestMembershipOnTheBoundary(t *testing.T) {
	var m membership
	const r = math.Sqrt2
	for _, test := range []struct {
		cone, dual barrier.Cone
		points     [][]float64
	}{
		{barrier.SecondOrder(3), barrier.SecondOrder(3), [][]float64{{0, 0, 0}, {0.5, 0.3, -0.4}}},
		{barrier.PSD(3), barrier.PSD(3), [][]float64{{1, 0, 0, 0, 0, 0}, {1, 3 * r, 9, -r, -3 * r, 1}}},
		{barrier.Exponential{}, barrier.DualExponential{}, [][]float64{{-1, 0, 0}, {0, 0, 1}, {-1, 0, 1}, {3, 3, 3 * math.E}}},
		{barrier.DualExponential{}, barrier.Exponential{}, [][]float64{{0, 1, 0}, {0, 0, 1}, {0, 1, 1}, {-3, -3, 3}}},
		{barrier.Power{Alpha: 0.25}, barrier.DualPower{Alpha: 0.25}, [][]float64{{1, 0, 0}, {0, 1, 0}, {81, 16, -24}}},
		{barrier.DualPower{Alpha: 0.25}, barrier.Power{Alpha: 0.25}, [][]float64{{1, 0, 0}, {81.0 / 4, 12, 24}}},
	} {
		centre := make([]float64, test.cone.Dim())
		test.cone.Interior(centre)
		for _, point := range test.points {
			for _, scale := range []float64{1e-30, 1, 1e30} {
				v := floats.ScaleTo(make([]float64, len(point)), scale, point)
				agree := func(shift float64, want bool) {
					t.Helper()
					got := [4]bool{
						m.inCone(test.cone, v, shift), m.inCone(userCone{test.cone}, v, shift),
						m.inDual(test.dual, v, nil, shift), m.inDual(userCone{test.dual}, v, nil, shift),
					}
					if got != [4]bool{want, want, want, want} {
						t.Errorf("%v at %v with the shift %g: got %v", test.cone, v, shift, got)
					}
				}
				agree(0, true)
				floats.AddScaled(v, -1e-9*scale, centre)
				agree(1e-10*scale, false)
				agree(1e-8*scale, true)
			}
		}
	}
}

func TestLargeSingularMatrixIsSemidefinite(t *testing.T) {
	const order = 300
	rng := rand.New(rand.NewPCG(5, 6))
	var factor, v []float64
	for i := range order {
		factor = append(factor, rng.NormFloat64()*math.Pow(10, 12*rng.Float64()-6))
		for j := range i {
			v = append(v, math.Sqrt2*factor[i]*factor[j])
		}
		v = append(v, factor[i]*factor[i])
	}
	var m membership
	if !m.inCone(barrier.PSD(order), v, 0) {
		t.Error("a matrix of rank one was refused")
	}
	if v[len(v)-1] *= 1 - 1e-9; m.inCone(barrier.PSD(order), v, 0) {
		t.Error("an indefinite matrix was accepted")
	}
}

func TestDomainFormulasAgreeWithBarriers(t *testing.T) {
	rng := rand.New(rand.NewPCG(5, 6))
	var m membership
	for _, d := range []barrier.Domain{
		barrier.ExpEpigraph{}, barrier.EntropyEpigraph{}, barrier.PowerEpigraph{P: 1}, barrier.PowerEpigraph{P: 3},
		barrier.MatrixEpigraph{Rows: 2, Cols: 3}, barrier.MatrixEpigraph{Rows: 2},
		barrier.QuantumEntropy{Order: 2}, barrier.QuantumEntropy{Order: 3, Hermitian: true},
	} {
		v, r := make([]float64, d.Dim()), make([]float64, d.Dim())
		for range 300 {
			d.Interior(v)
			for i := range v {
				v[i] += 0.7 * rng.NormFloat64()
			}
			got, want := m.support(d, v), d.Support(v)
			if got != want && !(math.Abs(got-want) <= 1e-11*(1+math.Abs(want))) {
				t.Fatalf("%v: the support at %v is %v, want %v", d, v, got, want)
			}
			d.Recession(r, v)
			if m.inDomain(d, v, 0) != d.Contains(v) || m.recedes(d, v, 0) != floats.Equal(r, v) || !m.recedes(d, r, 1e-14) {
				t.Fatalf("%v: disagreement at %v", d, v)
			}
			if !m.inDomain(d, v, 100) || !m.recedes(d, v, 100) {
				t.Fatalf("%v: a long shift leaves %v outside", d, v)
			}
		}
	}
}
