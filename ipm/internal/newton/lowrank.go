package newton

import "github.com/dikin-solver/dikin/ipm/internal/model"

// lowRankBlock is a cone with H = η(I + uuᵀ − vvᵀ). Two extra nodes stand for
// the two rank-one terms:
//
//	⎡ −ηI   ηu   ηv ⎤
//	⎢  ηuᵀ  η    0  ⎥
//	⎣  ηvᵀ  0   −η  ⎦
//
// Eliminating them leaves −H, and the matrix is quasi-definite as ‖v‖ ≤ 1.
type lowRankBlock struct {
	index int
	block *model.Block
	node  int // the node of u; that of v is the next
	slots []int
}

func (s *System) assembleLowRank(b *lowRankBlock) {
	dim := b.block.Dim()
	u, v := s.work[:dim], s.work[dim:2*dim]
	eta := s.scalings[b.index].(LowRankScaling).LowRank(u, v)
	for k := range u {
		s.values[b.slots[3*k]] -= eta
		s.values[b.slots[3*k+1]] = eta * u[k]
		s.values[b.slots[3*k+2]] = eta * v[k]
	}
	s.values[s.diagonal(b.node)], s.values[s.diagonal(b.node+1)] = eta, -eta
}
