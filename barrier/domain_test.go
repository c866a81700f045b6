package barrier_test

import (
	"fmt"
	"math"
	"math/rand/v2"
	"slices"
	"strings"
	"testing"

	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/gonum/mat"

	"github.com/dikin-solver/dikin/barrier"
)

var domains = []barrier.Cone{
	barrier.ExpEpigraph{}, barrier.EntropyEpigraph{},
	barrier.PowerEpigraph{P: 1}, barrier.PowerEpigraph{P: 1.001}, barrier.PowerEpigraph{P: 1.5},
	barrier.PowerEpigraph{P: 2}, barrier.PowerEpigraph{P: 7},
	barrier.MatrixEpigraph{Rows: 1, Cols: 3}, barrier.MatrixEpigraph{Rows: 3, Cols: 2}, barrier.MatrixEpigraph{Rows: 2},
	barrier.QuantumEntropy{Order: 1}, barrier.QuantumEntropy{Order: 3}, barrier.QuantumEntropy{Order: 3, Hermitian: true},
}

// allDomains adds a bounded domain of a user's own, which leaves oracles to the fallbacks.
var allDomains = append(slices.Clip(domains), ball(3))

// The points reach far from the centre, since a domain has no automorphisms that
// would make all places alike.
func TestDomainIdentities(t *testing.T) {
	eachCone(t, allDomains, func(t *testing.T, c barrier.Cone, rng *rand.Rand) {
		if err := barrier.Validate(c); err != nil {
			t.Fatal(err)
		}
		for _, distance := range []float64{1, 0.999, 0.9, 0.1, 1e-4, 1e-8, 1e-11} {
			t.Run(fmt.Sprint(distance), func(t *testing.T) {
				for trial := range trials() {
					centre := interior(c)
					if trial%2 == 1 {
						centre[0] *= 1e4
					}
					point, way := boundaryWithin(rng, centre, 5*max(centre[0], 1), c.Contains)
					checkPoint(t, c, plus(point, -distance, way), rng)
				}
			})
		}
	})
}

// checkDomain holds the bounds that take the place of homogeneity.
func checkDomain(t *testing.T, l local, d barrier.Domain, noise float64) {
	z := times(-1, l.gradient())
	small(t, "‖∇f‖² ≤ ν", l.dualNorm(z), math.Sqrt(l.Parameter())+noise)
	small(t, "0 ≤ zᵀx + Support(z) ≤ ν", floats.Dot(z, l.x)+d.Support(z)-l.Parameter()/2, l.Parameter()/2+noise)
}

// Along the central path of z, the supremum is approached to within ν/t.
func TestSupportIsTheLimitOfTheCentralPath(t *testing.T) {
	eachCone(t, allDomains, func(t *testing.T, c barrier.Cone, rng *rand.Rand) {
		d := c.(barrier.Domain)
		for range 20 {
			z := times(-1, local{barrier.Complete(c), sample(rng, c, 0.3)}.gradient())
			const far = 1e8
			x := times(-1, result(c, func(dst []float64) { d.ConjugateGradient(dst, times(far, z)) }))
			if gap := far * (d.Support(z) + floats.Dot(z, x)); !d.Contains(x) || !(gap > 0 && gap <= d.Parameter()+1e-13*far) {
				t.Fatalf("at %v the gap is %v/t", z, gap)
			}
		}
	})
}

func TestSupportAndRecessionAreDual(t *testing.T) {
	eachCone(t, allDomains, func(t *testing.T, c barrier.Cone, rng *rand.Rand) {
		d := c.(barrier.Domain)
		if got := d.Support(make([]float64, c.Dim())); got != 0 {
			t.Errorf("Support(0) = %v", got)
		}
		for range 100 {
			z, direction := gaussian(rng, c.Dim()), gaussian(rng, c.Dim())
			r := result(c, func(dst []float64) { d.Recession(dst, direction) })
			small(t, "idempotence", floats.Distance(r, result(c, func(dst []float64) { d.Recession(dst, r) }), 2), 1e-14)
			if !d.Contains(plus(interior(c), 1e6, r)) || d.DualContains(z) && floats.Dot(z, r) < 0 {
				t.Fatalf("%v does not recede", r)
			}
			if floats.Distance(r, direction, 2) > 1e-3 && d.Contains(plus(interior(c), 1e300, direction)) &&
				c != (barrier.PowerEpigraph{P: 1.001}) { // which overflows before it leaves
				t.Fatalf("%v recedes, but became %v", direction, r)
			}
			if !d.DualContains(z) && (!math.IsInf(d.Support(z), 1) || !math.IsInf(d.ConjugateValue(z), 1)) {
				t.Fatalf("%v is outside the dual cone, but has finite values", z)
			}
		}
	})
}

func TestSupportOnTheBoundaryOfItsDomain(t *testing.T) {
	for _, test := range []struct {
		domain barrier.Domain
		z      []float64
		want   float64
	}{
		{barrier.ExpEpigraph{}, []float64{1, 0}, 0},
		{barrier.ExpEpigraph{}, []float64{0, -1}, math.Inf(1)},
		{barrier.EntropyEpigraph{}, []float64{0, 1}, 0},
		{barrier.EntropyEpigraph{}, []float64{0, -1}, math.Inf(1)},
		{barrier.PowerEpigraph{P: 1}, []float64{1, -1}, 0},
		{barrier.PowerEpigraph{P: 2}, []float64{0, 1}, math.Inf(1)},
		{barrier.MatrixEpigraph{Rows: 2, Cols: 1}, []float64{1, 0, 0, 4, 0}, 4},
		{barrier.QuantumEntropy{Order: 2}, []float64{0, 1, 0, 0}, 0},
	} {
		if got := test.domain.Support(test.z); got != test.want && !(math.Abs(got-test.want) < 1e-13) {
			t.Errorf("%v at %v: got %v, want %v", test.domain, test.z, got, test.want)
		}
	}
}

// Each point is on the boundary by the definition, which fixes the layout.
func TestDefinitionsOfDomainsAndCompositeCones(t *testing.T) {
	const r = math.Sqrt2
	// The Hermitian matrix is 2I + vvᴴ for v = (1, i, 1 + i), with the eigenvalues 2, 2, 6.
	for _, test := range []struct {
		set   barrier.Cone
		point []float64
	}{
		{barrier.ExpEpigraph{}, []float64{math.Exp(2), 2}},
		{barrier.EntropyEpigraph{}, []float64{3 * math.Log(3), 3}},
		{barrier.PowerEpigraph{P: 1.5}, []float64{8, -4}},
		{barrier.MatrixEpigraph{Rows: 2, Cols: 3}, []float64{18, 0, 2, 1, 2, 3, 0, 1, 0}},
		{barrier.QuantumEntropy{Order: 2}, []float64{3 * math.Log(3), 2, r, 2}},
		{barrier.QuantumEntropy{Order: 3, Hermitian: true}, []float64{4*math.Ln2 + 6*math.Log(6), 3, 0, 3, r, r, 4, -r, -r, r}},
		{barrier.PNorm{P: 3, NormDim: 3}, []float64{6, 3, -4, 5}},
		{barrier.NesterovPower{Alpha: 0.25}, []float64{81, 16, -24}},
		{barrier.DoublyNonnegative(2), []float64{4.5, 3 * r, 2}},
	} {
		for _, factor := range []float64{1 - 1e-13, 1 + 1e-13} {
			x := slices.Clone(test.point)
			if x[0] *= factor; test.set.Contains(x) != (factor > 1) {
				t.Errorf("%v misplaces %v", test.set, x)
			}
		}
	}
	if (barrier.DoublyNonnegative(2)).Contains([]float64{1, -1e-300, 1}) {
		t.Error("a negative entry is doubly nonnegative")
	}
	det := mat.Det(mat.NewDense(2, 2, []float64{2, 3, 3, 5}))
	small(t, "the double sum", barrier.DoublyNonnegative(2).Value([]float64{2, 3 * r, 5})+math.Log(det*2*3*3*5), 1e-13)
}

func TestDomainsRejectWhatIsNotFinite(t *testing.T) {
	eachCone(t, domains, func(t *testing.T, c barrier.Cone, _ *rand.Rand) {
		d := c.(barrier.Domain)
		for i := range c.Dim() {
			for _, v := range []float64{math.NaN(), math.Inf(1), math.Inf(-1)} {
				x := interior(c)
				z := times(-1, local{barrier.Complete(c), x}.gradient())
				x[i], z[i] = v, v
				if d.Contains(x) || d.DualContains(z) || !math.IsInf(d.Value(x), 1) || !math.IsInf(d.ConjugateValue(z), 1) {
					t.Errorf("%v or %v counts as inside", x, z)
				}
				callOracles(barrier.Complete(c), interior(c), x)
			}
		}
	})
}

// A long step of a method can ask for the conjugate anywhere.
func TestScalarConjugatesOverManyOrders(t *testing.T) {
	eachCone(t, domains[:7], func(t *testing.T, c barrier.Cone, rng *rand.Rand) {
		l := local{Full: barrier.Complete(c)}
		for range 300 {
			z := []float64{math.Pow(10, 16*rng.Float64()-8), rng.NormFloat64() * math.Pow(10, 16*rng.Float64()-8)}
			if !l.DualContains(z) || c.(barrier.Domain).Support(z) > 1e10 {
				continue // the maximiser is within rounding of the boundary
			}
			l.x = times(-1, result(c, func(dst []float64) { l.ConjugateGradient(dst, z) }))
			noise := 1e-13 * (1 + math.Abs(z[0]*l.x[0]) + math.Abs(z[1]*l.x[1]))
			small(t, fmt.Sprint("−∇f = z at ", z), l.dualNorm(plus(l.gradient(), 1, z)), noise)
			small(t, "Fenchel–Young equality", l.Value(l.x)+l.ConjugateValue(z)+floats.Dot(z, l.x), noise)
		}
	})
}

type wrongSupport struct{ barrier.ExpEpigraph }

func (wrongSupport) Support([]float64) float64 { return 10 }

type wrongConjugate struct{ barrier.ExpEpigraph }

func (wrongConjugate) ConjugateValue([]float64) float64 { return 10 }

type wrongConjugateGradient struct{ barrier.ExpEpigraph }

func (wrongConjugateGradient) ConjugateGradient(dst, z []float64) { copy(dst, z) }

type wrongDual struct{ barrier.ExpEpigraph }

func (wrongDual) DualContains([]float64) bool { return false }

func TestValidateRefusesDomains(t *testing.T) {
	for want, cone := range map[string]barrier.Cone{
		"Support(z) is":        wrongSupport{},
		"the conjugate is":     wrongConjugate{},
		"conjugate's gradient": wrongConjugateGradient{},
		"fails DualContains":   wrongDual{},
		"not a pointer":        &barrier.QuantumEntropy{Order: 1},
		"order must be":        barrier.QuantumEntropy{},
		"negative":             barrier.MatrixEpigraph{Rows: 1, Cols: -1},
		"too large":            barrier.MatrixEpigraph{Rows: 4, Cols: math.MaxInt / 2},
		"must be finite":       barrier.PNorm{P: math.Inf(1), NormDim: 2},
		"at least 1":           barrier.PowerEpigraph{P: 0.5},
		"between 0 and 1":      barrier.NesterovPower{},
	} {
		if err := barrier.Validate(cone); err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("got %v, want an error with %q", err, want)
		}
	}
}

func BenchmarkMatrixEpigraph(b *testing.B) {
	c := barrier.MatrixEpigraph{Rows: 10, Cols: 500}
	x, v, dst := interior(c), gaussian(rand.New(rand.NewPCG(1, 2)), c.Dim()), interior(c)
	for name, oracle := range map[string]func(dst, x, v []float64){"hessian": c.HessianProduct, "inverse": c.InverseHessianProduct} {
		b.Run(name, func(b *testing.B) {
			b.ReportAllocs()
			for b.Loop() {
				oracle(dst, x, v)
			}
		})
	}
}
