package dnn

import (
	"context"
	"math"
	"math/rand/v2"
	"testing"

	"gonum.org/v1/gonum/mat"
)

// shape says which features a planted program has.
type shape struct{ order, overlapping, zeros, nulls int }

// planted returns a program with the optimum Y = FFᵀ, for an F ≥ 0 with two columns,
// and its value. It picks multipliers that are complementary to Y, and makes C of
// them. All its numbers are small integers, and so exact.
func planted(seed uint64, s shape) (p *Program, value float64) {
	random, n := rand.New(rand.NewPCG(seed, 1)), s.order
	draw := func(least, most int) float64 { return float64(least + random.IntN(most-least+1)) }
	// Index i belongs to column i%2 of F, and the null vectors tie i to i + 2.
	f := make([]float64, n)
	for i := range f {
		if f[i] = draw(1, 3); i >= 2 && i < 2+s.nulls {
			f[i] = f[i-2]
		}
	}
	y := func(i, j int) float64 { return f[i] * f[j] * float64(1-(i+j)%2) }
	c := mat.NewDense(n, n, nil)
	p = &Program{C: c, Constant: 5}
	addEquality := func(terms []Term) {
		e, multiplier := Equality{Terms: terms}, draw(-2, 2)
		for _, t := range terms {
			e.Value += t.Coefficient * y(t.I, t.J)
			c.Set(t.I, t.J, c.At(t.I, t.J)+multiplier*t.Coefficient)
		}
		p.Equalities, value = append(p.Equalities, e), value+multiplier*e.Value
	}
	var trace []Term
	for i := range n {
		trace = append(trace, Term{i, i, 1})
		for j := 1 - i%2; j < i; j += 2 {
			c.Set(i, j, draw(1, 3))
		}
	}
	addEquality(trace)
	for k := range s.overlapping {
		addEquality([]Term{{k, k, 2}, {n - 1, k, draw(1, 2)}, {n - 1, n - 1, -1}, {n - 2, k, -1}})
	}
	for k := range s.zeros {
		p.Zeros = append(p.Zeros, [2]int{n - 2 - 2*k, n - 1})
		c.Set(n-1, n-2-2*k, c.At(n-1, n-2-2*k)-7)
	}
	if s.nulls > 0 {
		null := mat.NewDense(s.nulls+1, n, nil)
		for k := range s.nulls + 1 { // the last repeats the first
			null.Set(k, k%s.nulls, 1)
			null.Set(k, k%s.nulls+2, -1)
			c.Set(k%s.nulls, 0, c.At(k%s.nulls, 0)-9)
			c.Set(k%s.nulls+2, 0, c.At(k%s.nulls+2, 0)+9)
		}
		p.Null = null
	}
	for i := range n - 2 {
		v := mat.NewVecDense(n, nil)
		v.SetVec(i, f[i+2])
		v.SetVec(i+2, -f[i])
		c.RankOne(c, 1, v, v)
	}
	return p, value + p.Constant
}

func mustSolve(ctx context.Context, t *testing.T, p *Program, s Settings) *Result {
	t.Helper()
	s.Threads = 1
	r, err := Solve(ctx, p, s)
	if err != nil {
		t.Fatal(err)
	}
	return r
}

// violation returns the most by which y misses a constraint of p.
func violation(p *Program, y *mat.SymDense) float64 {
	var eigen mat.EigenSym
	if !eigen.Factorize(y, false) {
		return math.Inf(1)
	}
	worst := max(-mat.Min(y), -eigen.Values(nil)[0])
	for _, e := range p.Equalities {
		sum := 0.0
		for _, t := range e.Terms {
			sum += t.Coefficient * y.At(t.I, t.J)
		}
		worst = max(worst, math.Abs(sum-e.Value))
	}
	for _, zero := range p.Zeros {
		worst = max(worst, math.Abs(y.At(zero[0], zero[1])))
	}
	if p.Null != nil {
		var product mat.Dense
		product.Mul(p.Null, y)
		worst = max(worst, mat.Norm(&product, math.Inf(1)))
	}
	return worst
}
