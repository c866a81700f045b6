package suite

import (
	"fmt"
	"math"
	"slices"

	"github.com/dikin-solver/dikin/conic"
)

// Grade is the accuracy of a verdict.
type Grade string

// The grades. The empty one stands for nothing to grade.
const (
	Full     Grade = "full"
	Reduced  Grade = "reduced"
	Rejected Grade = "rejected"
)

// nearMiss is how many times its tolerance an objective may be off without being wrong.
const nearMiss = 100

// Verdict returns the conclusive form of a status and its grade, or Unknown if it is no verdict.
func Verdict(status conic.Status) (conic.Status, Grade) {
	if status.Conclusive() {
		return status, Full
	}
	if full, ok := map[conic.Status]conic.Status{
		conic.AlmostOptimal:          conic.Optimal,
		conic.AlmostPrimalInfeasible: conic.PrimalInfeasible,
		conic.AlmostDualInfeasible:   conic.DualInfeasible,
	}[status]; ok {
		return full, Reduced
	}
	return conic.Unknown, ""
}

// Check grades the vectors of s as a proof of its verdict, whatever accuracy it claims.
func Check(p *conic.Problem, s *conic.Solution, tolerance float64) Grade {
	claim, _ := Verdict(s.Status)
	if claim == conic.Unknown || len(s.X)+len(s.Z) == 0 {
		return ""
	}
	canonical, err := p.Canonical()
	if err != nil {
		return Rejected
	}
	proved, _, err := conic.NewChecker(canonical, 1).Judge(claim, s.X, s.S, s.Z, tolerance)
	if err != nil {
		return Rejected
	}
	_, grade := Verdict(proved)
	return grade
}

// Judge sets the outcome by the one rule that Dikin and its peers share: a verdict of
// either accuracy counts if it and the objective match the reference. The words are the
// solver's own for its status.
func (r *Result) Judge(s *conic.Solution, words string, reference *Reference) {
	var verdict conic.Status
	verdict, r.Claimed = Verdict(s.Status)
	r.Iterations = s.Iterations
	miss := math.Abs(s.Objective-reference.Objective) / (1 + math.Abs(reference.Objective))
	far := false
	switch {
	case verdict == conic.Unknown:
		r.Detail = words
	case !slices.Contains(reference.Statuses, verdict.String()):
		r.Detail, far = fmt.Sprintf("%s, not %s", words, reference.Statuses[0]), true
	case verdict == conic.Optimal && !(miss <= reference.Tolerance):
		r.Detail, r.NearMiss = fmt.Sprintf("%s, with the objective off by %.1e", words, miss), miss <= nearMiss*reference.Tolerance
		far = !r.NearMiss
	default:
		r.Outcome, r.Detail = Checked, ""
		return
	}
	if r.Outcome = Unsolved; far && r.Claimed == Full {
		r.Outcome = Wrong
	}
}
