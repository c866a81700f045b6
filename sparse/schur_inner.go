package sparse

import (
	"slices"
	"unsafe"

	"github.com/dikin-solver/dikin/blas"
)

// schurProducts holds every constraint in the form in which the product formula
// takes inner products with it: as a vector over the positions where some
// constraint has a nonzero.
type schurProducts struct {
	// The positions in the lower triangle, in the order in which the ranks first
	// use them, so that each rank needs a prefix. Slots index this list.
	positions []schurTerm
	terms     []schurTerm
	ranks     []schurRank
	dense     blas.Matrix // a row for each dense constraint
}

// schurRank describes one constraint. Its counts include all lower ranks.
type schurRank struct {
	terms            []schurTerm
	positions, dense int
	isDense          bool
	method           schurMethod
}

const (
	schurSparseBatch = 4  // the products that share one pass over the sparse constraints
	schurDenseBatch  = 48 // the products that share one pass over the dense ones
)

func (p *schurProducts) bytes() int {
	last := p.ranks[len(p.ranks)-1]
	return int(unsafe.Sizeof(*p)) + schurBytes(p.positions) + schurBytes(p.terms) + schurBytes(p.ranks) +
		8*last.dense*last.positions
}

// newSchurProducts keeps the constraints sparse unless useDense is set.
func newSchurProducts(ranked []*schurConstraint, positions int, useDense bool) *schurProducts {
	count := 0
	for _, c := range ranked {
		count += len(c.terms)
	}
	p := &schurProducts{
		positions: make([]schurTerm, 0, positions),
		terms:     make([]schurTerm, 0, count),
		ranks:     make([]schurRank, len(ranked)),
	}
	slots, dense := slices.Repeat([]int32{-1}, positions), 0
	for rank, c := range ranked {
		from := len(p.terms)
		for _, t := range c.terms {
			if slots[t.slot] < 0 {
				slots[t.slot] = int32(len(p.positions))
				p.positions = append(p.positions, schurTerm{max(t.a, t.b), min(t.a, t.b), slots[t.slot], 1})
			}
			t.slot = slots[t.slot]
			p.terms = append(p.terms, t)
		}
		isDense := useDense && schurIsDense(float64(len(c.terms)), float64(positions))
		if isDense {
			dense++
		}
		p.ranks[rank] = schurRank{terms: p.terms[from:], positions: len(p.positions), dense: dense, isDense: isDense}
	}
	return p
}

func (s *Schur) planProducts(d *schurData, ranked []*schurConstraint, begin int) {
	count := len(ranked) - begin
	p := newSchurProducts(ranked, d.positions, count > 2*schurSparseBatch)
	s.products = p
	for from := begin; from < len(ranked); {
		// Batches stay small enough to share a few constraints between threads.
		batch := min(schurSparseBatch, (count+3)/4)
		if p.ranks[from].dense > schurSparseBatch {
			batch = min(schurDenseBatch, (count+3)/4)
		}
		to := min(from+batch, len(ranked))
		most := 0
		for rank := from; rank < to; rank++ {
			method, pairs, scratch := planSchurMethod(s.order, ranked[rank], p.ranks[rank].positions)
			p.ranks[rank].method, s.pairs, most = method, max(s.pairs, pairs), max(most, scratch)
		}
		last := p.ranks[to-1]
		s.addTask(schurTask{schurByProduct, from, to}, (to-from)*last.positions+max(most, (to-from)*(to+last.dense)))
		from = to
	}
}

func (p *schurProducts) allocate() {
	last := p.ranks[len(p.ranks)-1]
	p.dense = blas.NewMatrix(last.dense, last.positions)
	for _, r := range p.ranks {
		if r.isDense {
			row := p.dense.Row(r.dense - 1)
			for _, t := range r.terms {
				row[t.slot] = t.weight
			}
		}
	}
}

func (s *Schur) addProductRows(w *schurWorker, task schurTask) {
	p, arena := s.products, w.scratch
	batch, last := task.to-task.from, p.ranks[task.to-1]
	values := arena.matrix(batch, last.positions)
	for k, r := range p.ranks[task.from:task.to] {
		if s.call.ctx.Err() != nil {
			return
		}
		if s.wanted(task.from+k, task.from+k+1) {
			r.method.evaluate(values.Row(k), p.positions[:r.positions], r.terms, &s.call, w, arena)
		}
	}
	entries, dense := arena.matrix(batch, task.to), arena.matrix(batch, last.dense)
	if last.dense > 0 {
		s.call.engine.Gemm(blas.NoTrans, blas.Trans, 1, values, p.dense.Slice(0, last.dense, 0, last.positions), 0, dense)
	}
	for k := 0; k < batch; k += schurSparseBatch {
		end := min(k+schurSparseBatch, batch)
		p.innerProducts(entries, values, dense, k, end, task.from+end)
		for i := k; i < end; i++ {
			s.deposit(task.from+i, entries.Row(i))
		}
	}
}

// innerProducts fills up to four rows from ≤ k < to of entries, for the ranks
// below end. Those with dense constraints are at hand in dense.
func (p *schurProducts) innerProducts(entries, values, dense blas.Matrix, from, to, end int) {
	var dst, src, known [schurSparseBatch][]float64
	for k := range dst {
		row := min(from+k, to-1)
		dst[k], src[k], known[k] = entries.Row(row), values.Row(row), dense.Row(row)
	}
	for rank := range end {
		r := &p.ranks[rank]
		if r.isDense {
			k := r.dense - 1
			dst[0][rank], dst[1][rank], dst[2][rank], dst[3][rank] = known[0][k], known[1][k], known[2][k], known[3][k]
		} else {
			dst[0][rank], dst[1][rank], dst[2][rank], dst[3][rank] = gatherFour(r.terms, &src)
		}
	}
}

func gatherFour(terms []schurTerm, src *[schurSparseBatch][]float64) (s0, s1, s2, s3 float64) {
	v0 := src[0]
	v1, v2, v3 := src[1][:len(v0)], src[2][:len(v0)], src[3][:len(v0)]
	for k := range terms {
		slot, weight := terms[k].slot, terms[k].weight
		s0 += weight * v0[slot]
		s1 += weight * v1[slot]
		s2 += weight * v2[slot]
		s3 += weight * v3[slot]
	}
	return s0, s1, s2, s3
}
