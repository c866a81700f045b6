package presolve_test

import (
	"context"
	"errors"
	"fmt"
	"math"
	"math/rand/v2"
	"strconv"
	"strings"
	"testing"

	"github.com/dikin-solver/dikin/blas"
	"github.com/dikin-solver/dikin/conic"
	"github.com/dikin-solver/dikin/ipm/internal/presolve"
)

func quadratic(rows ...vector) *conic.Canonical {
	return withP(build(make(vector, len(rows)), nil), rows...)
}

// printedGram returns a badly scaled Gram matrix of rank 3, less shift times its
// diagonal, as it would read back from the given format.
func printedGram(t *testing.T, format string, shift float64) *conic.Canonical {
	const n = 40
	rng := rand.New(rand.NewPCG(7, 8))
	factor, rows := make([]vector, n), make([]vector, n)
	for i := range factor {
		factor[i] = vector{rng.NormFloat64(), rng.NormFloat64(), rng.NormFloat64()}
		blas.Scal(math.Pow(10, -4*rng.Float64()), factor[i])
	}
	for i := range rows {
		for j := range n {
			v := blas.Dot(factor[i], factor[j])
			if i == j {
				v *= 1 - shift
			}
			printed, err := strconv.ParseFloat(fmt.Sprintf(format, v), 64)
			if err != nil {
				t.Fatal(err)
			}
			rows[i] = append(rows[i], printed)
		}
	}
	return quadratic(rows...)
}

func TestCheckConvex(t *testing.T) {
	for name, c := range map[string]struct {
		problem *conic.Canonical
		convex  bool
	}{
		"no columns":                  {quadratic(), true},
		"zero":                        {quadratic(vector{0, 0}, vector{0, 0}), true},
		"Laplacian":                   {quadratic(vector{1, -1, 0}, vector{-1, 2, -1}, vector{0, -1, 1}), true},
		"rank one with an empty row":  {quadratic(vector{1, 0, 3}, vector{0, 0, 0}, vector{3, 0, 9}), true},
		"printed digits":              {printedGram(t, "%.6g", 0), true},
		"beyond printed digits":       {printedGram(t, "%.6g", 1e-3), false},
		"printed decimals":            {printedGram(t, "%.6f", 0), true},
		"beyond printed decimals":     {printedGram(t, "%.6f", 1e-3), false},
		"tiny negative minor":         {quadratic(vector{1e-6, 2e-6}, vector{2e-6, 1e-6}), false},
		"integers beside a large one": {quadratic(vector{1e6, 0, 0}, vector{0, 1, 2}, vector{0, 2, 1}), false},
		"negative minor":              {quadratic(vector{1, 2}, vector{2, 1}), false},
		"slightly negative minor":     {quadratic(vector{1, 1.0001}, vector{1.0001, 1}), false},
		"bilinear":                    {quadratic(vector{0, 1}, vector{1, 0}), false},
		"small negative diagonal":     {quadratic(vector{1e6, 0}, vector{0, -1e-3}), false},
		"only the determinant":        {quadratic(vector{1, -0.6, -0.6}, vector{-0.6, 1, -0.6}, vector{-0.6, -0.6, 1}), false},
	} {
		err := presolve.CheckConvex(t.Context(), c.problem, blas.Engine{Threads: 1}, 0)
		if c.convex != (err == nil) || err != nil && !strings.Contains(err.Error(), "convex") {
			t.Errorf("%s: %v", name, err)
		}
	}
}

func TestCheckConvexFailures(t *testing.T) {
	p := quadratic(vector{-1})
	p.Sense = -1
	if err := presolve.CheckConvex(t.Context(), p, blas.Engine{}, 0); err == nil || !strings.Contains(err.Error(), "maximising") {
		t.Errorf("maximising a convex function: %v", err)
	}
	p = printedGram(t, "%.6g", 0)
	if err := presolve.CheckConvex(t.Context(), p, blas.Engine{}, 100); err == nil || strings.Contains(err.Error(), "not convex") {
		t.Errorf("with 100 bytes: %v", err)
	}
	ctx, cancel := context.WithCancel(t.Context())
	cancel()
	if err := presolve.CheckConvex(ctx, p, blas.Engine{}, 0); !errors.Is(err, context.Canceled) {
		t.Errorf("when cancelled: %v", err)
	}
}
