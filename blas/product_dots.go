package blas

import "github.com/dikin-solver/dikin/blas/internal/simd"

// A product A·Bᵀ with few rows and long ones would fill little of a register tile,
// and spend most of its time transposing B. Its entries are better found as dots.
const dotsOrder, dotsDepth = 16, 96

func (p *product) prefersDots() bool {
	return p.ta == NoTrans && p.tb == Trans && max(p.c.Rows, p.c.Cols) <= dotsOrder && p.depth() >= dotsDepth
}

// runDots does such a product, four columns of C at a time.
func (p *product) runDots() {
	var sums [dotsOrder]float64
	for i := range p.c.Rows {
		a, row := p.a.Row(i), p.c.Row(i)
		if p.lower {
			row = row[:min(i+1, len(row))]
		}
		j := 0
		for ; j+4 <= len(row); j += 4 {
			sums[j], sums[j+1], sums[j+2], sums[j+3] = simd.Dot4(p.b.Data[j*p.b.Stride:], p.b.Stride, a)
		}
		for ; j < len(row); j++ {
			sums[j] = simd.Dot(a, p.b.Row(j))
		}
		for j, sum := range sums[:len(row)] {
			if sum *= p.alpha; p.beta != 0 {
				sum += p.beta * row[j]
			}
			row[j] = sum
		}
	}
}
