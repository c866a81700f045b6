package stqp

import (
	"math"
	"math/rand/v2"
	"strings"
	"testing"

	"gonum.org/v1/gonum/mat"

	"github.com/dikin-solver/dikin/conic"
	"github.com/dikin-solver/dikin/dnn"
)

func TestRelaxationIsExactUpToOrderFour(t *testing.T) {
	random := rand.New(rand.NewPCG(1, 2))
	for trial := range 24 {
		n, method := 1+trial%4, []string{"auto", "split", "hsd"}[trial%3]
		q := mat.NewDense(n, n, nil)
		q.Apply(func(i, j int, _ float64) float64 { return random.NormFloat64() + 1/float64(1+9*(i^j)) }, q)
		r, err := Solve(t.Context(), q, dnn.Settings{Method: method})
		if err != nil {
			t.Fatal(err)
		}
		x := mat.NewVecDense(n, r.Point)
		value := mat.Inner(x, q, x)
		if mat.Min(x) < 0 || math.Abs(mat.Sum(x)-1) > 1e-14 || math.Abs(value-r.UpperBound) > 1e-14 {
			t.Errorf("%v has the value %v, not %v", r.Point, value, r.UpperBound)
		}
		if gap := value - r.LowerBound; r.Status != conic.Optimal || gap < 0 || gap > 1e-6 {
			t.Errorf("%s, n = %d: %v with the gap %g", method, n, r.Status, gap)
		}
	}
}

// With Q = I + the adjacency matrix of the pentagon, the minimum is 1/α = 1/2 and the
// relaxation gives 1/ϑ′ = 1/√5.
func TestPentagonHasAGap(t *testing.T) {
	q := mat.NewDense(5, 5, nil)
	for i := range 5 {
		q.Set(i, i, 1)
		q.Set(i, (i+1)%5, 2)
	}
	r, err := Solve(t.Context(), q, dnn.Settings{})
	if err != nil {
		t.Fatal(err)
	}
	if loss := 1/math.Sqrt(5) - r.LowerBound; r.Status != conic.Optimal || loss < 0 || loss > 1e-6 || math.Abs(r.UpperBound-0.5) > 1e-12 {
		t.Errorf("%v with the bounds %v and %v", r.Status, r.LowerBound, r.UpperBound)
	}
}

func TestRefusals(t *testing.T) {
	for want, q := range map[string]mat.Matrix{
		"Q: the matrix is nil": nil,
		"Q is 0 × 0":           &mat.Dense{},
		"Q is 1 × 2":           mat.NewDense(1, 2, nil),
		"not finite":           mat.NewDense(1, 1, []float64{math.NaN()}),
	} {
		if _, err := Solve(t.Context(), q, dnn.Settings{}); err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("the error is %v, want one with %q", err, want)
		}
	}
}
