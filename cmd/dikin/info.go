package main

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"slices"
	"strings"

	"github.com/spf13/cobra"

	"github.com/dikin-solver/dikin"
	"github.com/dikin-solver/dikin/barrier"
)

func (a *app) infoCommand() *cobra.Command {
	c := command("info FILE", "Print a problem's sizes and cones, and what a solve will need", a.info)
	a.addJSON(c)
	a.addThreads(c)
	a.addRelax(c)
	a.addReading(c)
	c.Flags().Var(count(&a.ranks, 1), "ranks", "also tell the memory of each of this many MPI ranks")
	return c
}

func (a *app) info(ctx context.Context, args []string) error {
	p, err := a.loadProblem(ctx, args[0])
	if instance, ok := errors.AsType[qaplibError](err); ok {
		return a.report(a.qapSizeFields(ctx, instance.size))
	}
	if err != nil {
		return err
	}
	canonical, err := p.Canonical()
	if err != nil {
		return fmt.Errorf("%s: %w", inputName(args[0]), err)
	}
	analysis, err := await(ctx, func() (*dikin.Analysis, error) {
		return dikin.Analyse(p, dikin.Settings{Threads: a.threads, MaxMemory: a.maxMemory})
	})
	if err != nil {
		return fmt.Errorf("%s: %w", inputName(args[0]), err)
	}
	sense := "minimise"
	if p.Maximise {
		sense = "maximise"
	}
	return a.report(append([]field{
		word("name", p.Name),
		word("sense", sense),
		whole("variables", len(p.C)),
		whole("rows", len(p.B)),
		whole("nonzeros_a", len(canonical.A.Value)),
		whole("nonzeros_p", len(canonical.P.Value)),
		conesField(p.Cones),
		whole("presolved_variables", analysis.Variables),
		whole("presolved_rows", analysis.Rows),
		word("decomposition", cmp.Or(analysis.Decomposition, "none")),
		word("factorisation", analysis.Factorisation),
		whole("factor_order", analysis.Order),
		whole("factor_entries", analysis.Entries),
		number("factor_flops", "%.2g", analysis.Flops),
	}, a.memoryFields(ctx, analysis.Bytes, analysis.SchurOrder)...))
}

// coneGroup sums up the cones of one type. Largest is an order for the cones of
// square matrices, and otherwise a dimension.
type coneGroup struct {
	Type    string `json:"type"`
	Count   int    `json:"count"`
	Rows    int    `json:"rows"`
	Largest int    `json:"largest"`
}

func conesField(cones []barrier.Cone) field {
	groups := []coneGroup{}
	for _, cone := range cones {
		name, size := coneType(cone), cone.Dim()
		switch c := cone.(type) {
		case barrier.PSD:
			size = int(c)
		case barrier.DoublyNonnegative:
			size = int(c)
		case barrier.QuantumEntropy:
			size = c.Order
		}
		k := slices.IndexFunc(groups, func(g coneGroup) bool { return g.Type == name })
		if k < 0 {
			k, groups = len(groups), append(groups, coneGroup{Type: name})
		}
		g := &groups[k]
		g.Count, g.Rows, g.Largest = g.Count+1, g.Rows+cone.Dim(), max(g.Largest, size)
	}
	lines := make([]string, len(groups))
	for k, g := range groups {
		lines[k] = g.String()
	}
	return field{"cones", groups, cmp.Or(strings.Join(lines, "\n"), "none")}
}

func (g coneGroup) String() string {
	name, measure := strings.ReplaceAll(g.Type, "_", " "), "dimension"
	switch g.Type {
	case "zero", "nonnegative":
		return fmt.Sprintf("%s: dimension %d", name, g.Rows)
	case "psd", "doubly_nonnegative", "quantum_entropy":
		measure = "order"
	}
	if g.Count > 1 {
		measure += " up to"
	}
	return fmt.Sprintf("%s: %d of %s %d", name, g.Count, measure, g.Largest)
}

// coneType returns the name that Dikin JSON gives a cone.
func coneType(cone barrier.Cone) string {
	switch cone.(type) {
	case barrier.Zero:
		return "zero"
	case barrier.Nonnegative:
		return "nonnegative"
	case barrier.SecondOrder:
		return "second_order"
	case barrier.PSD:
		return "psd"
	case barrier.Exponential:
		return "exponential"
	case barrier.DualExponential:
		return "dual_exponential"
	case barrier.Power:
		return "power"
	case barrier.DualPower:
		return "dual_power"
	case barrier.GenPower:
		return "generalised_power"
	case barrier.DualGenPower:
		return "dual_generalised_power"
	case barrier.DoublyNonnegative:
		return "doubly_nonnegative"
	case barrier.NesterovPower:
		return "nesterov_power"
	case barrier.PNorm:
		return "p_norm"
	case barrier.ExpEpigraph:
		return "exp_epigraph"
	case barrier.EntropyEpigraph:
		return "entropy_epigraph"
	case barrier.PowerEpigraph:
		return "power_epigraph"
	case barrier.MatrixEpigraph:
		return "matrix_epigraph"
	case barrier.QuantumEntropy:
		return "quantum_entropy"
	}
	return fmt.Sprintf("%T", cone)
}
