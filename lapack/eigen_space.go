package lapack

import (
	"sync"
	"weak"
)

// eigenSpace is the workspace of one decomposition.
type eigenSpace struct {
	subdiagonal []float64
	reflectors  reflectorSpace
	tree        tree
	library     librarySpace
}

// A sync.Pool can hoard an item for every processor that its one user has run
// on. From largeOrder on that is too much memory, so those workspaces wait in a
// single list, from which the garbage collector may take them.
const largeOrder = 128

var (
	smallSpaces = sync.Pool{New: func() any { return new(eigenSpace) }}
	largeSpaces struct {
		sync.Mutex
		idle []weak.Pointer[eigenSpace]
	}
)

// takeEigenSpace returns a workspace for order n, to be released with the same n.
func takeEigenSpace(n int) *eigenSpace {
	if n < largeOrder {
		return smallSpaces.Get().(*eigenSpace)
	}
	largeSpaces.Lock()
	defer largeSpaces.Unlock()
	for last := len(largeSpaces.idle) - 1; last >= 0; last-- {
		w := largeSpaces.idle[last].Value()
		largeSpaces.idle = largeSpaces.idle[:last]
		if w != nil {
			return w
		}
	}
	return new(eigenSpace)
}

func (w *eigenSpace) release(n int) {
	if n < largeOrder {
		smallSpaces.Put(w)
		return
	}
	largeSpaces.Lock()
	defer largeSpaces.Unlock()
	largeSpaces.idle = append(largeSpaces.idle, weak.Make(w))
}
