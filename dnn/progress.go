package dnn

// Progress is what the observer of a solve sees.
type Progress struct {
	// Iteration counts the iterations so far, of both paths.
	Iteration int
	// LowerBound is certified, and UpperBound is the cost of the best point. Each is
	// infinite until there is one.
	LowerBound, UpperBound float64
}

func (r *run) notify() {
	if observe := r.settings.Observer; observe != nil {
		observe(Progress{Iteration: r.iterations, LowerBound: r.lower, UpperBound: r.upper})
	}
}
