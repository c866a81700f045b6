package qap

import "github.com/dikin-solver/dikin/dnn"

// Progress is what the observer of a solve sees.
type Progress = dnn.Progress

// withFloor returns an observer that sees no lower bound below one already known.
func withFloor(observe func(Progress), floor float64) func(Progress) {
	if observe == nil {
		return nil
	}
	return func(p Progress) {
		p.LowerBound = max(p.LowerBound, floor)
		observe(p)
	}
}
