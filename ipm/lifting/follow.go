package lifting

import (
	"context"
	"math"
)

// follower moves along a path by a rule.
type follower struct {
	*path
	rule rule
	// done is called after each step, with its length, and ends the run by
	// returning true.
	done func(step float64, correction bool) bool
}

// follow is the main scheme (5.6).
func (f *follower) follow(ctx context.Context) {
	for {
		proximity, ok := f.centre(ctx)
		if !ok {
			return
		}
		f.aim(forward)
		if !f.advance(forward, proximity) {
			return
		}
	}
}

// centre is the correction (5.4) and the lifting (3.5). It returns the proximity of
// the lifted point, or false if the run is over.
func (f *follower) centre(ctx context.Context) (proximity float64, ok bool) {
	for n := 0; n <= f.rule.corrections && f.linearise(ctx); n++ {
		if f.decrement <= f.rule.decrement {
			if proximity = f.lift(); proximity <= f.rule.proximity && !math.IsInf(proximity, 1) {
				return proximity, true
			}
			// By (3.8) a decrement this small lifts to a proximity below 1, which
			// every rule accepts. So rounding errors have overtaken the directions.
			if f.decrement <= 0.5 {
				break
			}
		}
		if f.done(f.correct(f.rule.long), true) {
			break
		}
	}
	return 0, false
}

// advance predicts from a lifted point of the given proximity, and reports whether
// the run goes on.
func (f *follower) advance(towards sense, proximity float64) bool {
	step := f.predict(towards, proximity+f.rule.growth, f.rule)
	if f.rule.long {
		f.unlift()
	}
	return !f.done(step, false) && step > 0
}
