package main

import (
	"context"
	"runtime"

	"github.com/spf13/cobra"

	"github.com/dikin-solver/dikin"
	"github.com/dikin-solver/dikin/blas"
)

func (a *app) versionCommand() *cobra.Command {
	c := command("version", "Print the version, the back end and its kernel", func(context.Context, []string) error {
		return a.report([]field{
			word("dikin", dikin.Version),
			word("backend", blas.Backend()),
			word("kernel", blas.Kernel()),
			word("go", runtime.Version()+" "+runtime.GOOS+"/"+runtime.GOARCH),
		})
	})
	a.addJSON(c)
	return c
}
