package main

import (
	"strings"

	"github.com/spf13/cobra"
	"github.com/spf13/pflag"
)

// usage has the examples of each command's help, and the completion of its arguments.
var usage = map[string]struct {
	arguments cobra.CompletionFunc
	examples  []string
}{
	"dikin": {inTurn(), []string{
		"dikin solve examples/pentagon.dat-s",
		"dikin solve examples/diet.mps --json --solution answer.json",
		"dikin qap examples/offices.dat --time-limit 60",
	}},
	"solve": {inTurn(problemFile), []string{
		"dikin solve examples/pentagon.dat-s",
		"dikin solve examples/diet.mps --json --quiet --solution answer.json",
		"dikin solve examples/pentagon.dat-s --tol 1e-6 --plot convergence.svg",
		"dikin solve examples/diet.mps --method lifting --theory",
		"cat examples/diet.mps | dikin solve -",
	}},
	"qap": {inTurn(instanceFile), []string{
		"dikin qap examples/offices.dat",
		"dikin qap examples/offices.dat --method split --time-limit 60 --json",
		"dikin qap examples/offices.dat --plot bounds.svg --checkpoint offices.state",
	}},
	"verify": {inTurn(problemFile, anyFile), []string{
		"dikin solve examples/diet.mps --solution answer.json",
		"dikin verify examples/diet.mps answer.json",
	}},
	"convert": {inTurn(problemFile, anyFile), []string{
		"dikin convert examples/pentagon.dat-s pentagon.cbf",
		"dikin convert examples/diet.mps diet.json.gz",
	}},
	"info": {inTurn(problemFile), []string{
		"dikin info examples/pentagon.dat-s",
		"dikin info examples/diet.mps --max-memory 4GB --json",
	}},
	"version": {inTurn(), []string{"dikin version --json"}},
	"completion": {inTurn(), []string{
		"source <(dikin completion bash)",
		"dikin completion zsh > _dikin",
	}},
}

// describe gives c and the commands under it their usage.
func describe(c *cobra.Command) {
	if u, ok := usage[c.Name()]; ok {
		c.Example, c.ValidArgsFunction = "  "+strings.Join(u.examples, "\n  "), u.arguments
	}
	c.Flags().VisitAll(func(f *pflag.Flag) {
		if _, checked := f.Value.(parsed); checked {
			completeFlag(c, f.Name, cobra.NoFileCompletions) // unless it has its own
		}
	})
	for _, sub := range c.Commands() {
		describe(sub)
	}
}
