package sparse

import (
	"cmp"
	"context"
	"math"

	"github.com/dikin-solver/dikin/sparse/internal/symbolic"
)

// columnsPerCheck is how many thin columns pass between looks at the context.
const columnsPerCheck = 4096

// factorColumns factors whole subtrees of thin columns. Each column, once it is
// final, is subtracted from the thin ones to its right.
func (w *ldlWorker) factorColumns(ctx context.Context, span symbolic.Span) (replaced int, err error) {
	f, s := w.factor, w.factor.pattern
	// Until column j is reached, these gather Σₖ Lⱼₖ²dₖ and Σₖ Lⱼₖ²|dₖ|.
	sum, magnitude := f.x[:s.Thin], f.pivot[:s.Thin]
	clear(sum[span.From:span.To])
	clear(magnitude[span.From:span.To])
	diagonal := f.value[s.RowStart[s.Thin]:][:s.Thin]
	for j := span.From; j < span.To; j++ {
		if (j-span.From)%columnsPerCheck == 0 && ctx.Err() != nil {
			return 0, ctx.Err()
		}
		d, scale := diagonal[j]-sum[j], math.Abs(diagonal[j])+magnitude[j]
		if sign := f.sign(j); sign*d <= f.floor*scale {
			if f.boost > 0 && -sign*d > f.boost*scale {
				d = sign * scale
			} else {
				d = sign * f.boost * cmp.Or(scale, 1)
			}
			replaced++
		}
		inverse := 1 / d
		if !(scale+math.Abs(inverse) <= math.MaxFloat64) {
			return 0, errPivot
		}
		f.pivot[j], diagonal[j] = d, inverse

		k, end, slot := s.RowStart[j], s.RowStart[j+1], s.SlotStart[j]
		for ; k < end && int(s.Rows[k]) < len(sum); k++ {
			i, l := s.Rows[k], f.value[k]*inverse
			term := l * f.value[k]
			sum[i] += term
			magnitude[i] += math.Abs(term)
			f.value[k] = l
			if k+1 < end {
				subtractSlots(f.value[s.RowStart[i]:], l, s.Slots[slot:], f.value[k+1:end])
				slot += end - k - 1
			}
		}
		for value := f.value; k < end; k++ {
			value[k] *= inverse
		}
	}
	return replaced, nil
}

// subtractSlots subtracts alpha times a sparse vector from y, which has the
// capacity for every slot, so that none needs checking.
func subtractSlots(y []float64, alpha float64, slots []uint8, value []float64) {
	target := (*[symbolic.Reach]float64)(y[:symbolic.Reach])
	for k, slot := range slots[:len(value)] {
		target[slot] -= alpha * value[k]
	}
}

// subtractSparse subtracts alpha times a sparse vector from y.
func subtractSparse(y []float64, alpha float64, index []int32, value []float64) {
	value = value[:len(index)]
	for k, i := range index {
		y[i] -= alpha * value[k]
	}
}
