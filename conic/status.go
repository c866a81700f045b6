package conic

import (
	"fmt"
	"slices"
)

// Status says how a solve ended.
type Status int

// The statuses. The first three after Unknown, and their Almost forms, are
// verdicts: a [Checker] has confirmed them on the original data.
const (
	// Unknown is the status of a problem that has not been solved.
	Unknown Status = iota
	// Optimal means that X, S and Z solve the problem and its dual.
	Optimal
	// PrimalInfeasible means that Z proves that no point meets the constraints.
	PrimalInfeasible
	// DualInfeasible means that X and S are a ray along which the objective
	// improves without end: the problem is unbounded if it is feasible.
	DualInfeasible
	// AlmostOptimal is Optimal at reduced accuracy.
	AlmostOptimal
	// AlmostPrimalInfeasible is PrimalInfeasible at reduced accuracy.
	AlmostPrimalInfeasible
	// AlmostDualInfeasible is DualInfeasible at reduced accuracy.
	AlmostDualInfeasible
	// IterationLimit means that the iterations ran out.
	IterationLimit
	// TimeLimit means that the time ran out.
	TimeLimit
	// Interrupted means that the caller cancelled the solve.
	Interrupted
	// NumericalError means that the method could make no more progress.
	NumericalError
)

var statusNames = []string{
	"unknown", "optimal", "primal_infeasible", "dual_infeasible",
	"almost_optimal", "almost_primal_infeasible", "almost_dual_infeasible",
	"iteration_limit", "time_limit", "interrupted", "numerical_error",
}

// almost is the distance from a conclusive status to its Almost form.
const almost = AlmostOptimal - Optimal

// Conclusive reports whether s is Optimal, PrimalInfeasible or DualInfeasible.
func (s Status) Conclusive() bool { return Optimal <= s && s <= DualInfeasible }

// String returns the name of s in snake case, such as "primal_infeasible".
func (s Status) String() string {
	if s < 0 || int(s) >= len(statusNames) {
		return fmt.Sprintf("Status(%d)", int(s))
	}
	return statusNames[s]
}

// MarshalText returns the name of s.
func (s Status) MarshalText() ([]byte, error) { return []byte(s.String()), nil }

// UnmarshalText sets s from its name.
func (s *Status) UnmarshalText(text []byte) error {
	i := slices.Index(statusNames, string(text))
	if i < 0 {
		return fmt.Errorf("%q is not a status", text)
	}
	*s = Status(i)
	return nil
}
