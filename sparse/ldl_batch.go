package sparse

import (
	"cmp"
	"slices"

	"github.com/dikin-solver/dikin/blas"
	"github.com/dikin-solver/dikin/sparse/internal/symbolic"
)

// A narrow source costs a pass over its part of the target for few operations.
// Where many of them cover much of one target, they are packed side by side,
// padded with zeros, and subtracted as one product.
const (
	// batchWidth is the most columns in a batch.
	batchWidth = symbolic.MaxWidth
	// batchSpeed is about how many multiplications Gemm does in the time that
	// one entry is scattered.
	batchSpeed = 16
	// Scattering into a target of more than cachedEntries waits for memory, and
	// takes missCost times as long.
	cachedEntries, missCost = 1 << 19, 10
	// batchOverhead is the cost of a batch, in entries scattered, beside its product.
	batchOverhead = 200
)

// planBatches sorts the updates of each supernode, those to be batched first.
func (f *LDL) planBatches() {
	s := f.pattern
	f.batched = make([]int32, s.Blocks()-s.Thin)
	var batch, single []symbolic.Update
	for b := s.Thin; b < s.Blocks(); b++ {
		updates, target := s.UpdatesTo(b), f.panel(b)
		slices.SortFunc(updates, func(u, v symbolic.Update) int { return cmp.Compare(u.Source, v.Source) })
		batch, single = batch[:0], single[:0]
		total := 0.0
		for _, u := range updates {
			rows, d, _, _ := f.source(u)
			inside, _ := slices.BinarySearch(rows, s.First[b+1])
			if saving := batchSaving(target, len(rows), inside, len(d)); saving > 0 {
				batch, total = append(batch, u), total+saving
			} else {
				single = append(single, u)
			}
		}
		if total > trapezium(target.Rows, target.Cols)+batchOverhead {
			f.batched[b-s.Thin] = int32(copy(updates, batch))
			copy(updates[len(batch):], single)
		}
	}
}

// batchSaving estimates the time, in entries scattered, that an update of the
// given shape saves by joining a batch on all the rows of the target.
func batchSaving(target blas.Matrix, rows, inside, width int) float64 {
	whole, area := trapezium(target.Rows, target.Cols), trapezium(rows, inside)
	scatter := area
	if whole > cachedEntries {
		// At worst the whole target streams through the cache.
		scatter = min(missCost*area, area+whole/2)
	}
	alone := scatter + float64(rows) + float64(width)*area/batchSpeed
	return alone - float64(width)*(whole/batchSpeed+float64(target.Rows)/4+float64(rows))
}

// trapezium returns the entries on and below the diagonal of a tall matrix.
func trapezium(rows, cols int) float64 {
	return float64(cols) * (float64(rows) - float64(cols-1)/2)
}

// packBatch makes w.update the sum of as many updates as fit in a batch, on the
// rows that any of them has, and returns the rest.
func (w *ldlWorker) packBatch(updates []symbolic.Update) []symbolic.Update {
	f := w.factor
	thin, slot := int32(f.pattern.Thin), w.slot[:w.target.Rows]
	clear(slot)
	count, weights, position := 0, w.weights[:0], w.position
	var previous []int32
	for _, u := range updates {
		rows, d, _, _ := f.source(u)
		if len(weights)+len(d) > batchWidth {
			break
		}
		count, weights = count+1, append(weights, d...)
		if !slices.Equal(rows, previous) {
			for _, i := range rows {
				slot[position[i-thin]] = 1
			}
		}
		previous = rows
	}

	place := w.place[:0]
	for i, used := range slot {
		if used != 0 {
			slot[i], place = int32(len(place)), append(place, int32(i))
		}
	}
	inside, _ := slices.BinarySearch(place, int32(w.target.Cols))
	w.update = ldlUpdate{rowMajor(len(weights), len(place), w.batch), weights, place, inside}

	packed := w.update.columns.Data
	for _, u := range updates[:count] {
		rows, d, values, stride := f.source(u)
		for c := range d {
			to, from := packed[:len(place)], values[c*stride:][:len(rows)]
			packed = packed[len(to):]
			if len(from) == len(to) {
				copy(to, from)
				continue
			}
			clear(to)
			for k, i := range rows {
				to[slot[position[i-thin]]] = from[k]
			}
		}
	}
	return updates[count:]
}
