package main

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"math"

	"github.com/spf13/cobra"

	"github.com/dikin-solver/dikin"
	"github.com/dikin-solver/dikin/conic"
	"github.com/dikin-solver/dikin/format"
	"github.com/dikin-solver/dikin/qap"
)

func (a *app) verifyCommand() *cobra.Command {
	c := command("verify FILE SOLUTION", "Recheck a solution or a certificate against its problem", a.verify)
	a.addTolerance(c, "the relative residuals and gap to accept (default 1e-8)")
	a.addJSON(c)
	a.addRelax(c)
	a.addReading(c)
	return c
}

func (a *app) verify(ctx context.Context, args []string) error {
	if args[0] == "-" && args[1] == "-" {
		return errors.New("only one of the two files can be standard input")
	}
	result, err := load(ctx, a, args[1], format.ReadResult)
	if err != nil {
		return err
	}
	if result.Assignment != nil {
		return a.verifyAssignment(ctx, args[0], args[1], result.Assignment)
	}
	return a.verifySolution(ctx, args[0], args[1], result.Solution)
}

func (a *app) verifySolution(ctx context.Context, path, solutionPath string, s *conic.Solution) error {
	p, err := a.loadProblem(ctx, path)
	if err != nil {
		return err
	}
	if _, err := p.Canonical(); err != nil {
		return fmt.Errorf("%s: %w", inputName(path), err)
	}
	for _, v := range []struct {
		name       string
		have, want int
	}{{"x", len(s.X), len(p.C)}, {"s", len(s.S), len(p.B)}, {"z", len(s.Z), len(p.B)}} {
		// A certificate leaves some vectors out.
		if v.have != 0 && v.have != v.want {
			return fmt.Errorf("%s: %s has %d entries, but %s needs %d", inputName(solutionPath), v.name, v.have, inputName(path), v.want)
		}
	}
	tolerance := cmp.Or(a.tolerance, dikin.DefaultTolerance)
	var failure error
	accuracy, err := await(ctx, func() (accuracy conic.Accuracy, _ error) {
		accuracy, failure = conic.Verify(p, s, tolerance)
		return accuracy, nil
	})
	if err != nil {
		return err
	}
	// A file that states no objective has NaN, which passes.
	if failure == nil && math.Abs(s.Objective-accuracy.Objective) > tolerance*(1+math.Abs(accuracy.Objective)) {
		failure = fmt.Errorf("the file states the objective %v, but its x gives %v", s.Objective, accuracy.Objective)
	}
	fields := append(accuracyFields(s.Status, accuracy), number("tolerance", "%g", tolerance))
	if err := a.verdict(fields, failure); err != nil || s.Status.Conclusive() {
		return err
	}
	return errInconclusive
}

// verifyAssignment checks the permutation and its cost. The file holds no proof
// of the lower bound.
func (a *app) verifyAssignment(ctx context.Context, path, solutionPath string, r *format.Assignment) error {
	instance, err := load(ctx, a, path, readInstance)
	if err != nil {
		return err
	}
	if n, _ := instance.A.Dims(); n != len(r.Permutation) {
		return fmt.Errorf("%s: the permutation has %d entries, but %s needs %d",
			inputName(solutionPath), len(r.Permutation), inputName(path), n)
	}
	cost, slack, failure := assignmentCost(instance, r.Permutation)
	switch {
	case failure != nil:
	case !(math.Abs(cost-r.UpperBound) <= slack):
		failure = fmt.Errorf("the file states the upper bound %v, but its permutation costs %v", r.UpperBound, cost)
	case r.LowerBound > cost+slack || r.IntegerBound > cost+slack:
		failure = errors.New("the lower bound is above the cost of the permutation")
	}
	return a.verdict([]field{exact("upper_bound", cost), word("checked", "the permutation and its cost, not the lower bound")}, failure)
}

// assignmentCost returns the cost of p with a bound on its rounding error, or
// an error if p is not a permutation.
func assignmentCost(in qap.Instance, p []int) (cost, slack float64, err error) {
	taken := make([]bool, len(p))
	for _, k := range p {
		if k >= len(p) || taken[k] {
			return math.NaN(), 0, fmt.Errorf("%d is out of range or repeated in the permutation", k+1)
		}
		taken[k] = true
	}
	for i := range p {
		for j := range p {
			term := in.A.At(i, j) * in.B.At(p[i], p[j])
			cost += term
			slack += 0x1p-52 * (math.Abs(term) + math.Abs(cost))
		}
	}
	return cost, slack, nil
}

func (a *app) verdict(fields []field, failure error) error {
	fields = append([]field{truth("verified", failure == nil)}, fields...)
	if failure != nil {
		return cmp.Or(a.report(append(fields, word("reason", failure.Error()))), errInconclusive)
	}
	return a.report(fields)
}
