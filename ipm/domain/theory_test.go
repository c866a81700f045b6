package domain

import (
	"context"
	"math"
	"math/rand/v2"
	"testing"

	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/gonum/mat"

	"github.com/dikin-solver/dikin/barrier"
	"github.com/dikin-solver/dikin/conic"
	"github.com/dikin-solver/dikin/ipm"
	"github.com/dikin-solver/dikin/ipm/internal/driver"
	"github.com/dikin-solver/dikin/ipm/internal/model"
)

// paperForm computes the paper's quantities from their definitions, with the
// sets' own oracles. Its y is −τz, its A is −A, and its D is shifted by −b.
type paperForm struct {
	*shortStep
	yTau0 float64
}

// inTheoryMode calls test with the short-step method at its start on p.
func inTheoryMode(t *testing.T, p *conic.Problem, test func(f paperForm)) {
	t.Helper()
	method := Method{Theory: true}.description()
	method.Attempts[0].Run = func(ctx context.Context, job *driver.Job) {
		f := paperForm{shortStep: newShortStep(job)}
		f.accuracy = 1e-10 // the theorems assume exact directions
		f.start(ctx, usualMargins)
		f.yTau0 = f.pairing() - f.weight*f.point.mu // (17)
		test(f)
	}
	if _, err := driver.Solve(context.Background(), p, ipm.Settings{Threads: 1}, method); err != nil {
		t.Fatal(err)
	}
}

// pairing returns −⟨y, Ax + z⁰/τ⟩/τ.
func (f paperForm) pairing() float64 {
	return floats.Dot(f.point.Z, f.point.S) - floats.Dot(f.point.Z, f.Model.B)
}

// mu returns the first form of (19).
func (f paperForm) mu() float64 {
	tau := f.point.tau
	return tau / f.weight * (-f.yTau0 - tau*floats.Dot(f.Model.C, f.point.X) + tau*f.pairing())
}

// gap returns the duality gap (11), and kappa the κ of (28).
func (f paperForm) gap() (gap, kappa float64) {
	p := f.point
	gap = floats.Dot(f.Model.C, p.X) + floats.Dot(f.Model.B, p.Z)
	for _, c := range f.sets.sets {
		z, shadow, offset, image := c.rows.Of(p.Z), make([]float64, c.Dim()), make([]float64, c.Dim()), make([]float64, c.Dim())
		if d, ok := c.rows.Cone.(barrier.Domain); ok {
			gap += d.Support(z)
		}
		c.ConjugateGradient(shadow, floats.ScaleTo(image, p.tau*p.tau/f.mu(), z))
		floats.Scale(-1, shadow)
		c.HessianProduct(image, shadow, floats.SubTo(offset, c.rows.Of(p.S), shadow))
		kappa += floats.Dot(image, offset)
	}
	return gap, math.Sqrt(kappa)
}

// leavePath takes a predictor that is too long, which raises Ω above the given value.
func (f paperForm) leavePath(t *testing.T, omega float64) {
	t.Helper()
	if !f.step(context.Background()) {
		t.Fatal("a step failed")
	}
	f.accept() // back to where the predictor was found
	for step := f.predictorStep; f.omega <= omega; step *= 1.1 {
		f.trial.move(f.point, term{step, f.predictor})
		if f.omega = f.sets.proximity(f.trial, math.Inf(1)); step > 1e3 {
			t.Fatal("the predictor does not leave the path")
		}
	}
	f.accept()
}

func theoryProblems() (problems []*conic.Problem) {
	rng := rand.New(rand.NewPCG(1, 3))
	for _, sets := range [][]barrier.Cone{everySet, everySet[:4], everySet[4:7], everySet[7:8]} {
		p, _ := strictlyFeasible(rng, sets, 4)
		problems = append(problems, p)
	}
	if testing.Short() {
		return problems[2:]
	}
	return append(problems, coneMixes[3].Infeasible(1), coneMixes[1].Unbounded(1))
}

// Each run leaves the path three times, so that the steps are of both kinds.
func eachTheoryStep(t *testing.T, check func(f paperForm, corrector bool, muBefore, omegaBefore float64)) {
	t.Helper()
	for _, p := range theoryProblems() {
		inTheoryMode(t, p, func(f paperForm) {
			for range 3 {
				f.leavePath(t, 3*delta1)
				for predictors := 0; predictors < 10 || f.omega > delta1; {
					mu, omega := f.mu(), f.omega
					if !f.step(context.Background()) {
						t.Fatalf("%v: a step failed at Ω = %g", p.Cones, omega)
					}
					if omega <= delta1 {
						predictors++
					}
					check(f, omega > delta1, mu, omega)
				}
			}
		})
	}
}

func TestGapObeysLemma22(t *testing.T) {
	eachTheoryStep(t, func(f paperForm, _ bool, _, _ float64) {
		gap, kappa := f.gap()
		tau, theta := f.point.tau, f.Model.Degree
		eta := f.mu() / (tau * tau)
		low := -f.yTau0/tau - eta*(xi*theta+kappa*math.Sqrt(theta))
		high := -f.yTau0/tau - eta*((xi-1)*theta-kappa*math.Sqrt(theta))
		if !(low <= gap && gap <= high) {
			t.Fatalf("the gap %g is outside [%g, %g]", gap, low, high)
		}
	})
}

func TestCorrectorKeepsMuAndPredictorRaisesIt(t *testing.T) {
	correctors := 0
	eachTheoryStep(t, func(f paperForm, corrector bool, mu, omega float64) {
		gain := f.mu()/mu - 1
		if !corrector {
			// Propositions 4.1 and 4.2.
			if !(math.Abs(gain/f.predictorStep-1) < 0.1 && f.omega <= delta2) {
				t.Fatalf("a predictor of %g raises μ by %g, and leaves Ω = %g", f.predictorStep, gain, f.omega)
			}
			return
		}
		// Remark 3.4, and (115) with ξ̄₁ of (97).
		correctors++
		if least := f.correctorStep * omega / (32 * 64 * xi / (xi - 1)); !(math.Abs(gain) < 1e-9 && f.omega <= omega-least) {
			t.Fatalf("a corrector changes μ by %g, and Ω from %g to %g", gain, omega, f.omega)
		}
	})
	if correctors == 0 {
		t.Error("no corrector was taken")
	}
}

// The bordered solves must give the directions of (42), here formed with a kernel
// basis on a linear program.
func TestDirectionsSolveSystem42(t *testing.T) {
	p, _ := strictlyFeasible(rand.New(rand.NewPCG(2, 3)), []barrier.Cone{barrier.Nonnegative(7)}, 3)
	inTheoryMode(t, p, func(f paperForm) {
		f.leavePath(t, 0.1)
		if !f.step(context.Background()) {
			t.Fatal("a step failed")
		}
		f.accept()
		tangents, metric := tangentsAt(f.Model, f.point, f.weight)
		_, count := tangents.Dims()
		var normalMatrix mat.Dense
		normalMatrix.Product(tangents.T(), metric, tangents)
		// best solves (42) for the derivative of a function of (τs, τ, y, yτ).
		best := func(function func(v []float64) float64) []float64 {
			const h = 1e-6
			slope := make([]float64, count)
			for k := range slope {
				at := func(step float64) float64 {
					v := f.homogeneous()
					floats.AddScaled(v, step, mat.Col(nil, k, tangents))
					return function(v)
				}
				slope[k] = (at(h) - at(-h)) / (2 * h)
			}
			var d mat.VecDense
			if err := d.SolveVec(&normalMatrix, mat.NewVecDense(count, slope)); err != nil {
				t.Fatal(err)
			}
			return times(tangents, d.RawVector().Data)
		}
		m, mu := len(f.Model.B), f.point.mu
		muOf := func(v []float64) float64 { return floats.Dot(v[:m+1], v[m+1:]) / f.weight }
		predictor := best(func(v []float64) float64 { return f.weight * muOf(v) / mu })
		corrector := best(func(v []float64) (minusOmega float64) {
			for i, s := range v[:m] {
				product := s * v[m+1+i] / mu
				minusOmega -= product - 1 - math.Log(product)
			}
			return minusOmega
		})
		gain := func(d []float64) float64 { return muOf(floats.AddTo(make([]float64, len(d)), f.homogeneous(), d)) - mu }
		floats.AddScaled(corrector, -gain(corrector)/gain(predictor), predictor)
		for d, step := range map[*direction][]float64{f.predictor: predictor, f.corrector: corrector} {
			want := floats.AddTo(step, step, f.homogeneous())
			f.trial.move(f.point, term{1, d})
			f.accept()
			if got := f.homogeneous(); !floats.EqualApprox(got, want, 1e-6) {
				t.Errorf("a full step leads to %.6g, want %.6g", got, want)
			}
			f.accept()
		}
	})
}

// homogeneous returns the iterate as (p, q).
func (f paperForm) homogeneous() []float64 {
	p := f.point
	v := append(append(append([]float64{}, p.S...), 1), p.Z...)
	v = append(v, f.weight*p.eta()-floats.Dot(p.S, p.Z))
	floats.Scale(p.tau, v)
	return v
}

// tangentsAt returns the U of (41) and the H(H̄, μ²H̄) of (42) on an orthant.
func tangentsAt(lp *model.Model, p *iterate, weight float64) (tangents, metric *mat.Dense) {
	m, n := len(lp.B), len(lp.C)
	a := mat.DenseCopyOf(lp.A.CSC())
	var qr mat.QR
	var q mat.Dense
	var cA mat.VecDense
	qr.Factorize(a)
	qr.QTo(&q)
	_ = qr.SolveVecTo(&cA, true, mat.NewVecDense(n, lp.C)) // a random A has full rank
	tangents = mat.NewDense(2*m+2, m+1, nil)
	for i := range m {
		for j := range n {
			tangents.Set(i, j, -a.At(i, j))
			tangents.Set(2*m+1, j, -lp.C[j])
		}
		copy(tangents.RawRowView(m + 1 + i)[n:m], q.RawRowView(i)[n:])
		tangents.Set(i, m, lp.B[i])
		tangents.Set(m+1+i, m, -cA.AtVec(i))
		floats.AddScaled(tangents.RawRowView(2*m + 1)[n:], -lp.B[i], tangents.RawRowView(m + 1 + i)[n:])
	}
	tangents.Set(m, m, 1)

	metric = mat.NewDense(2*m+2, 2*m+2, nil)
	for i := range m + 1 {
		h := (weight - float64(m)) / (p.tau * p.tau)
		if i < m {
			h = math.Pow(p.tau*p.S[i], -2)
		}
		metric.Set(i, i, h)
		metric.Set(m+1+i, m+1+i, 1/(p.mu*p.mu*h))
	}
	return tangents, metric
}

func TestTheoryModeSolves(t *testing.T) {
	x := Affine{Coefficients: map[int]float64{0: 1}}
	p := built(t, Program{Variables: 1, Objective: Sum{Terms: []Term{{1, barrier.ExpEpigraph{}, x}, {1, barrier.EntropyEpigraph{}, x}}}})
	expectNear(t, "the optimum", solve(t, Method{Theory: true}, p, conic.Optimal).Objective, solve(t, Method{}, p, conic.Optimal).Objective)
	if testing.Short() {
		return
	}
	small := coneMixes[1]
	solve(t, Method{Theory: true}, small.Infeasible(2), conic.PrimalInfeasible)
	solve(t, Method{Theory: true}, small.Unbounded(2), conic.DualInfeasible)
}
