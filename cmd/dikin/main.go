// Command dikin solves conic optimisation problems and bounds quadratic
// assignment problems. Its manual is docs/command.md.
package main

import (
	"context"
	"errors"
	"fmt"
	"io"
	"os"
	"os/signal"
	"strings"
	"syscall"

	"github.com/spf13/cobra"

	"github.com/dikin-solver/dikin"
)

// The exit codes.
const (
	exitConclusive   = 0
	exitInconclusive = 1
	exitRefused      = 2
)

// errInconclusive ends a command that has printed a result which is no verdict.
var errInconclusive = errors.New("inconclusive")

func main() {
	ctx, restore := signal.NotifyContext(context.Background(), os.Interrupt, syscall.SIGTERM)
	// With the default handlers back, a second signal ends the process.
	context.AfterFunc(ctx, restore)
	os.Exit(run(ctx, os.Args[1:], os.Stdin, os.Stdout, os.Stderr))
}

// app holds the streams and the flags of one run.
type app struct {
	stdin          io.Reader
	stdout, stderr io.Writer
	flags
}

// run executes a command line, and returns its exit code.
func run(ctx context.Context, args []string, stdin io.Reader, stdout, stderr io.Writer) int {
	a := &app{stdin: stdin, stdout: stdout, stderr: stderr}
	root := a.root()
	root.SetArgs(append([]string{}, args...)) // For nil, cobra would take os.Args.
	root.SetOut(stdout)
	root.SetErr(stderr)
	switch err := root.ExecuteContext(ctx); {
	case err == nil:
		return exitConclusive
	case errors.Is(err, errInconclusive):
		return exitInconclusive
	case errors.Is(err, context.Canceled):
		fmt.Fprintln(stderr, "dikin: interrupted")
		return exitInconclusive
	default:
		fmt.Fprintln(stderr, "dikin:", printable(err.Error()))
		return exitRefused
	}
}

func (a *app) root() *cobra.Command {
	root := &cobra.Command{
		Use:   "dikin",
		Short: "Solve linear, quadratic, second-order, semidefinite, exponential and power cone programs",
		Example: "  dikin solve problem.dat-s\n" +
			"  dikin solve problem.mps --json --solution answer.json\n" +
			"  dikin qap instance.dat --time-limit 60",
		Version:                    dikin.Version,
		SilenceErrors:              true,
		SilenceUsage:               true,
		SuggestionsMinimumDistance: 2,
		Args:                       cobra.ArbitraryArgs,
		RunE: func(c *cobra.Command, args []string) error {
			if len(args) == 0 {
				fmt.Fprintln(a.stderr, c.UsageString())
				return errors.New("a command is needed")
			}
			if near := c.SuggestionsFor(args[0]); len(near) > 0 {
				return fmt.Errorf("unknown command %q; did you mean %s?", args[0], near[0])
			}
			return fmt.Errorf("unknown command %q; see dikin --help", args[0])
		},
	}
	root.SetFlagErrorFunc(func(c *cobra.Command, err error) error {
		return fmt.Errorf("%w; see %s --help", err, c.CommandPath())
	})
	root.AddCommand(a.solveCommand(), a.qapCommand(), a.verifyCommand(), a.convertCommand(), a.infoCommand(), a.versionCommand())
	return root
}

// command returns one that takes the arguments which follow its name in use.
func command(use, short string, action func(ctx context.Context, args []string) error) *cobra.Command {
	return &cobra.Command{
		Use: use, Short: short,
		Args: func(c *cobra.Command, args []string) error {
			if len(args) != strings.Count(use, " ") {
				return fmt.Errorf("usage: %s; see %s --help", c.UseLine(), c.CommandPath())
			}
			return nil
		},
		RunE: func(c *cobra.Command, args []string) error { return action(c.Context(), args) },
	}
}
