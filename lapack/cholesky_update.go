package lapack

import "github.com/dikin-solver/dikin/blas"

// eliminate finishes columns [from, to), whose diagonal block is factored, in
// the rows up to rowEnd, and subtracts their terms from the columns up to colEnd.
//
// With Y = A₂₁·L₁₁⁻ᵀ the columns are L₂₁ = Y·D and the terms are Y·D·Yᵀ: one
// symmetric update for each run of equal signs.
func (f *factoriser) eliminate(from, to, rowEnd, colEnd int) {
	if to == rowEnd {
		return
	}
	panel, rest := f.a.Slice(to, rowEnd, from, to), f.a.Slice(to, rowEnd, to, colEnd)
	positives := 0
	for j := from; j < to; j++ {
		if f.sign(j) > 0 {
			positives++
		}
	}
	diagonal := f.a.Slice(from, to, from, to)
	if positives == 0 || positives == panel.Cols {
		f.e.Trsm(blas.Right, blas.Trans, f.sign(from), diagonal, panel)
		f.subtract(f.sign(from), panel, rest)
		return
	}
	f.e.Trsm(blas.Right, blas.Trans, 1, diagonal, panel)
	f.subtractMixed(f.Negative[from:to], positives, panel, rest)
}

// subtract takes sign·Y·Yᵀ from the lower trapezium rest.
func (f *factoriser) subtract(sign float64, y, rest blas.Matrix) {
	m, n := rest.Rows, rest.Cols
	if n == 0 {
		return
	}
	top := y.Slice(0, n, 0, y.Cols)
	f.e.Syrk(blas.NoTrans, -sign, top, 1, rest.Slice(0, n, 0, n))
	if m > n {
		f.e.Gemm(blas.NoTrans, blas.Trans, -sign, y.Slice(n, m, 0, y.Cols), top, 1, rest.Slice(n, m, 0, n))
	}
}

// subtractMixed takes Y·D·Yᵀ from rest and turns Y into Y·D. For the update it
// moves the positive columns to the front, in place, so that there are two runs
// however the signs alternate.
func (f *factoriser) subtractMixed(negative []bool, positives int, y, rest blas.Matrix) {
	var misplaced [maxPanel / 2][2]int32
	swaps := misplaced[:0]
	for front, back := 0, positives; front < positives && rest.Cols > 0; front++ {
		if negative[front] {
			for negative[back] {
				back++
			}
			swaps = append(swaps, [2]int32{int32(front), int32(back)})
			back++
		}
	}
	swap := func(row []float64) {
		for _, s := range swaps {
			row[s[0]], row[s[1]] = row[s[1]], row[s[0]]
		}
	}
	for i := range y.Rows {
		row := y.Row(i)
		for j, flip := range negative {
			if flip {
				row[j] = -row[j]
			}
		}
		swap(row)
	}
	f.subtract(1, y.Slice(0, y.Rows, 0, positives), rest)
	f.subtract(-1, y.Slice(0, y.Rows, positives, y.Cols), rest)
	for i := 0; i < y.Rows && len(swaps) > 0; i++ {
		swap(y.Row(i))
	}
}
