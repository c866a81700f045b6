package chordal

import (
	"github.com/dikin-solver/dikin/blas"
	"github.com/dikin-solver/dikin/conic"
)

// Always decomposes whether or not that pays.
func Always(p *conic.Canonical) *Decomposition { return decompose(p, blas.Engine{Threads: 1}, 1e9) }
