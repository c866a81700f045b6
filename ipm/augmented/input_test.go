package augmented

import (
	"context"
	"errors"
	"math"
	"strings"
	"testing"

	"gonum.org/v1/gonum/mat"

	"github.com/dikin-solver/dikin/barrier"
)

func failure(_ any, _ Report, err error) error { return err }

// callAll calls every function with q as its symmetric matrix, or as its A.
func callAll(ctx context.Context, q mat.Matrix, s Settings) map[string]error {
	cones, row := []barrier.Cone{barrier.Nonnegative(2)}, mat.NewDense(1, 2, []float64{1, -2})
	return map[string]error{
		"Centre":             failure(Centre(ctx, q, cones, s)),
		"ConstrainedCentre":  failure(ConstrainedCentre(ctx, q, row, cones, s)),
		"AffineFeasible":     failure(AffineFeasible(ctx, q, []float64{1, 1}, cones, s)),
		"ScaleMatrix":        failure(ScaleMatrix(ctx, q, s)),
		"ScaleRegularised":   failure(ScaleRegularised(ctx, q, 0.1, s)),
		"ScaleByDuality":     failure(ScaleByDuality(ctx, laplacian(4, 1), s)),
		"CentreOfCuts":       failure(CentreOfCuts(ctx, q, mat.NewDense(2, 3, []float64{1, 0, 1, 0, 1, 2}), s)),
		"ScaleByCongruences": failure(ScaleByCongruences(ctx, []mat.Matrix{q, gram(row.T())}, s)),
		"ScaleByTraces":      failure(ScaleByTraces(ctx, []mat.Matrix{q, gram(row.T())}, s)),
	}
}

func good() *mat.Dense { return mat.NewDense(2, 2, []float64{2, -1, -1, 3}) }

func TestMatricesAreNotModified(t *testing.T) {
	stored, err := readMatrix("Q", good())
	must(t, err)
	q := stored.CSC()
	for name, err := range callAll(t.Context(), q, Settings{}) {
		if err != nil || !mat.Equal(q, good()) {
			t.Errorf("%s gives the error %v and leaves %v", name, err, mat.Formatted(q))
		}
	}
}

func TestEitherTriangleWillDo(t *testing.T) {
	for _, entries := range [][]float64{{2, -1, 0, 3}, {2, 0, -1, 3}} {
		x, _, err := ScaleMatrix(t.Context(), mat.NewDense(2, 2, entries), Settings{})
		must(t, err)
		checkScaling(t, good(), x, 1e-9)
	}
}

func TestBadSettingsAndLimits(t *testing.T) {
	for want, s := range map[string]Settings{"tolerance": {Tolerance: math.NaN()}, "negative": {Threads: -1}, "memory": {MaxMemory: 1}} {
		for name, err := range callAll(t.Context(), good(), s) {
			if err == nil || !strings.Contains(err.Error(), want) {
				t.Errorf("%s with %+v gives the error %v, want one with %q", name, s, err, want)
			}
		}
	}
	ctx, cancel := context.WithCancel(t.Context())
	cancel()
	for name, err := range callAll(ctx, good(), Settings{}) {
		if !errors.Is(err, context.Canceled) {
			t.Errorf("%s with a cancelled context gives the error %v", name, err)
		}
	}
	x, report, err := ScaleMatrix(t.Context(), definite(newRand(1), 9), Settings{MaxIterations: 2})
	if x != nil || report.Iterations != 2 || err == nil {
		t.Errorf("a limit of 2 iterations gives %v, %+v and the error %v", x, report, err)
	}
}

func TestBadMatrices(t *testing.T) {
	for what, q := range map[string]mat.Matrix{
		"nil":           nil,
		"a nil pointer": (*mat.Dense)(nil),
		"empty":         &mat.Dense{},
		"oblong":        mat.NewDense(2, 3, nil),
		"NaN":           mat.NewDiagDense(2, []float64{1, math.NaN()}),
		"infinite":      mat.NewDiagDense(2, []float64{math.Inf(1), 1}),
		"asymmetric":    mat.NewDense(2, 2, []float64{2, 1, -1, 2}),
		"indefinite":    mat.NewDense(2, 2, []float64{1, 2, 2, 1}),
		"no diagonal":   mat.NewDense(2, 2, []float64{0, 2, 2, 0}),
		"negative":      mat.NewDiagDense(2, []float64{1, -1}),
	} {
		errs := callAll(t.Context(), q, Settings{})
		errs["ScaleByDuality"] = failure(ScaleByDuality(t.Context(), q, Settings{}))
		if what == "asymmetric" || what == "indefinite" || what == "no diagonal" || what == "negative" {
			delete(errs, "AffineFeasible") // these are fine as an A
		}
		for name, err := range errs {
			if err == nil || errors.Is(err, ErrNoCentre) {
				t.Errorf("%s: %s gives the error %v", what, name, err)
			}
		}
	}
}

func TestBadArguments(t *testing.T) {
	ctx, q, s := t.Context(), good(), Settings{}
	type cones = []barrier.Cone
	orthant := cones{barrier.Nonnegative(2)}
	for want, err := range map[string]error{
		"no entries":           failure(Centre(ctx, q, nil, s)),
		"cone 0":               failure(Centre(ctx, q, cones{nil}, s)),
		"with an interior":     failure(Centre(ctx, q, cones{barrier.Zero(2)}, s)),
		"PowerEpigraph":        failure(ConicFeasible(ctx, q, cones{barrier.PowerEpigraph{P: 2}}, s)),
		"cones have 3 entries": failure(ConicFeasible(ctx, q, cones{barrier.PSD(2)}, s)),
		"positive definite":    failure(ConstrainedCentre(ctx, mat.NewDense(2, 2, []float64{1, 1, 1, 1}), nil, orthant, s)),
		"Q is not positive":    failure(ConstrainedCentre(ctx, mat.NewDiagDense(2, []float64{1, 0}), nil, orthant, s)),
		"b must have 2":        failure(AffineFeasible(ctx, q, []float64{1}, orthant, s)),
		"finite entries":       failure(AffineFeasible(ctx, q, []float64{1, math.NaN()}, orthant, s)),
		"μ is -1":              failure(ScaleRegularised(ctx, q, -1, s)),
		"positive entry":       failure(ScaleByDuality(ctx, mat.NewDense(2, 2, []float64{2, 1, 1, 2}), s)),
		"to fit B":             failure(CentreOfCuts(ctx, q, mat.NewDense(3, 1, nil), s)),
		"no matrices":          failure(ScaleByTraces(ctx, nil, s)),
		"has the order 3":      failure(ScaleByCongruences(ctx, []mat.Matrix{q, mat.NewDiagDense(3, nil)}, s)),
	} {
		if err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("the error is %v, want one with %q", err, want)
		}
	}
}
