package suite

import "slices"

// Record holds the turns of one case on one back end.
type Record struct {
	Result            // of the last turn
	Samples []float64 // the seconds of every turn
}

// Counts reports whether the record has times, all with checked answers.
func (r *Record) Counts() bool { return r.Outcome == Checked }

// Time is the median of the turns, in seconds.
func (r *Record) Time() float64 { return Median(r.Samples) }

// Add enters a turn. A bad answer voids the earlier times; a turn that was merely cut
// short does not.
func (r *Record) Add(turn Result) {
	switch {
	case turn.Outcome == Checked:
		r.Result, r.Samples = turn, append(r.Samples, turn.Seconds)
	case r.Counts() && (turn.Outcome == OverBudget || turn.Outcome == Skipped):
	default:
		r.Result, r.Samples = turn, nil
	}
}

// Median returns the median of values, which must not be empty.
func Median(values []float64) float64 {
	sorted := slices.Sorted(slices.Values(values))
	return (sorted[len(sorted)/2] + sorted[(len(sorted)-1)/2]) / 2
}
