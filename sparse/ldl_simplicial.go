package sparse

import (
	"context"
	"math"

	"github.com/dikin-solver/dikin/sparse/internal/symbolic"
)

// columnsPerCheck is how many thin columns pass between looks at the context.
const columnsPerCheck = 4096

// factorColumns factors a run of thin columns, each from those to its left:
//
//	dⱼ = Kⱼⱼ − Σₖ Lⱼₖ²dₖ,   Lᵢⱼ = (Kᵢⱼ − Σₖ LᵢₖdₖLⱼₖ)/dⱼ.
func (w *ldlWorker) factorColumns(ctx context.Context, span symbolic.Span) (replaced int, err error) {
	f, s := w.factor, w.factor.pattern
	start, diagonal := s.RowStart, f.value[s.RowStart[s.Thin]:]
	for j := span.From; j < span.To; j++ {
		if (j-span.From)%columnsPerCheck == 0 && ctx.Err() != nil {
			return 0, ctx.Err()
		}
		column := f.value[start[j]:start[j+1]]
		d, scale := diagonal[j], math.Abs(diagonal[j])
		if updates := s.UpdatesTo(j); len(updates) > 0 {
			sum, magnitude := w.updateColumn(s.RowsBelow(j), column, updates)
			d, scale = d-sum, scale+magnitude
		}
		if !(scale <= math.MaxFloat64) {
			return 0, errPivot
		}
		if sign := f.sign(j); sign*d <= f.floor*scale {
			if scale == 0 {
				scale = 1
			}
			d = sign * f.boost * scale
			replaced++
		}
		inverse := 1 / d
		if math.IsInf(inverse, 0) {
			return 0, errPivot
		}
		f.pivot[j], diagonal[j] = d, inverse
		for k := range column {
			column[k] *= inverse
		}
	}
	return replaced, nil
}

// updateColumn subtracts the updates from a column below its diagonal. It
// returns Σₖ Lⱼₖ²dₖ and Σₖ Lⱼₖ²|dₖ|.
func (w *ldlWorker) updateColumn(rows []int32, column []float64, updates []symbolic.Update) (sum, magnitude float64) {
	f, dense := w.factor, w.dense
	start, index, value := f.pattern.RowStart, f.pattern.Rows, f.value
	column = column[:len(rows)]
	for k, i := range rows {
		dense[i] = column[k]
	}
	for _, u := range updates {
		from, to := start[u.Source]+int(u.Offset), start[u.Source+1]
		multiplier := value[from] * f.pivot[u.Source]
		term := multiplier * value[from]
		sum, magnitude = sum+term, magnitude+math.Abs(term)
		subtractSparse(dense, multiplier, index[from+1:to], value[from+1:to])
	}
	for k, i := range rows {
		column[k] = dense[i]
	}
	return sum, magnitude
}

// subtractSparse subtracts alpha times a sparse vector from y.
func subtractSparse(y []float64, alpha float64, index []int32, value []float64) {
	value = value[:len(index)]
	for k, i := range index {
		y[i] -= alpha * value[k]
	}
}
