package newton

import "slices"

// Detach gives s a plan of its own. A plan holds the rotations of its latest
// system, so s must be detached before the plan makes another that is used with it.
func (s *System) Detach() {
	plan := *s.Plan
	plan.small = slices.Clone(plan.small)
	s.Plan = &plan
}
