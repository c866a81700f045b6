package ipm

// Analysis tells what a solve will cost.
type Analysis struct {
	// Variables and Rows are the size of the problem after presolve.
	Variables, Rows int
	// Decomposition describes, for people, how sparse semidefinite blocks are replaced by
	// their cliques, or is empty if none is. The other figures are those after it.
	Decomposition string
	// Factorisation describes, for people, how the Newton system is factored.
	Factorisation string
	// Order is the order of the factored matrix.
	Order int
	// SchurOrder is the order of the dense Schur complement in it, or 0.
	SchurOrder int
	// Entries is the number of entries in its factor.
	Entries int64
	// Bytes estimates the peak memory of the solve.
	Bytes int64
	// Flops counts the operations of one assembly and factorisation.
	Flops float64
}
