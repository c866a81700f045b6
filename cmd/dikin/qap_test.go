package main

import (
	"strings"
	"testing"
)

func TestQAPResumesFromItsCheckpoint(t *testing.T) {
	enter(t)
	const line = "qap triangle.dat --json --method split --checkpoint state"
	execute(t, 1, line+" --max-iter 2").has(map[string]any{"status": "iteration_limit", "iterations": 2.0, "method": "split"})
	execute(t, 1, line+" --max-iter 1").has(map[string]any{"iterations": 3.0})
	last := execute(t, 0, line)
	last.has(map[string]any{"integer_bound": 30.0, "proved_optimal": true})
	for _, want := range []string{"resuming from state after 3 iterations", "lower", "upper 30", "gap"} {
		if !strings.Contains(last.stderr, want) {
			t.Errorf("the log lacks %q:\n%s", want, last.stderr)
		}
	}
}

func TestQAPExportHasMinusTheBound(t *testing.T) {
	enter(t)
	execute(t, 0, "qap triangle.dat --export out.dat-s")
	execute(t, 0, "solve out.dat-s --json").has(map[string]any{"objective": -30.0})
}

func TestQAPRefusals(t *testing.T) {
	enter(t)
	write(t, "other.dat", strings.Replace(files["triangle.dat"], "5", "6", 1))
	write(t, "short.dat", "3\n0 1 2\n")
	write(t, "large.dat", "12\n"+strings.Repeat("1 ", 2*12*12))
	execute(t, 0, "qap triangle.dat --checkpoint state")
	for line, want := range map[string]string{
		"other.dat --checkpoint state":                   "belongs to another instance",
		"triangle.dat --checkpoint triangle.dat":         "not a checkpoint",
		"triangle.dat --checkpoint missing/state":        "missing/state",
		"triangle.dat --checkpoint new --solution ./new": "would replace the checkpoint",
		"triangle.dat --export ./triangle.dat":           "would replace the instance",
		"triangle.dat --export out.dat-s --solution out": "solves nothing",
		"triangle.dat --export -":                        "the name of a file",
		"large.dat --export out.dat-s --max-memory 1M":   "the export for n = 12 needs",
		"large.dat --method hsd --max-memory 50M":        "the method split would fit",
		"short.dat": "18",
	} {
		if got := execute(t, 2, "qap "+line).stderr; !strings.Contains(got, want) {
			t.Errorf("dikin qap %s says %q, want %q", line, got, want)
		}
	}
}
