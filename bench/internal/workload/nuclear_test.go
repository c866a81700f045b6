package workload

import (
	"context"
	"math"
	"testing"

	"github.com/dikin-solver/dikin"
	"github.com/dikin-solver/dikin/ipm/domain"
)

func TestNuclearFormsHaveOneOptimum(t *testing.T) {
	var optima []float64
	for _, form := range nuclearForms {
		p, err := form(12)
		if err != nil {
			t.Fatal(err)
		}
		s, err := dikin.Solve(context.Background(), p, dikin.Settings{Method: domain.Method{}})
		if err != nil {
			t.Fatal(err)
		}
		optima = append(optima, s.Objective)
	}
	if !(math.Abs(optima[0]-optima[1]) < 1e-6*optima[0]) {
		t.Errorf("the optima are %v", optima)
	}
}
