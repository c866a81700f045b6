package main

import (
	"cmp"
	"errors"
	"flag"
	"fmt"
	"io"
	"os"
	"path"
	"path/filepath"
	"runtime"
	"slices"
	"strings"
	"time"

	"github.com/dikin-solver/dikin"
	"github.com/dikin-solver/dikin/bench/internal/suite"
)

// The default time that one back end may spend on one case.
const (
	shortBudget = 10 * time.Second
	longBudget  = 10 * time.Minute // for files and for the scaling group
)

type options struct {
	groups, backends, methods []string
	problems, sets, names     []string
	sizes, repeats, threads   int
	tolerance                 float64
	budget                    time.Duration
	out                       string
	list                      bool
}

func parseOptions(args []string, usage io.Writer) (*options, error) {
	o := new(options)
	flags := flag.NewFlagSet("bench", flag.ContinueOnError)
	flags.SetOutput(usage)
	choiceFlag(flags, &o.groups, "groups", suite.Groups())
	o.groups = slices.DeleteFunc(suite.Groups(), func(group string) bool { return group == suite.Targets || group == suite.Cluster })
	flags.Lookup("groups").Usage = "comma-separated `list` (default " + strings.Join(o.groups, ",") + "; " + suite.Targets + " and " + suite.Cluster + " must be named)"
	choiceFlag(flags, &o.backends, "backends", backendNames())
	choiceFlag(flags, &o.methods, "methods", dikin.MethodNames())
	listFlag(flags, &o.problems, "problems", "`paths` to run instead of the generated cases: folders with manifests, manifests, QAPLIB files")
	listFlag(flags, &o.sets, "sets", "`patterns` for the sets of a manifest, or for the generated families")
	listFlag(flags, &o.names, "names", "`patterns` for the names of a manifest, or for the generated sizes")
	flags.IntVar(&o.sizes, "sizes", 0, "run only the `n` smallest sizes of each family (default all)")
	flags.IntVar(&o.repeats, "repeats", 3, "the most turns of each case on each back end")
	flags.IntVar(&o.threads, "threads", runtime.GOMAXPROCS(0), "threads for every back end")
	flags.Float64Var(&o.tolerance, "tol", 0, "tolerance of whole solves (default 1e-8, and 1e-6 for a QAP)")
	flags.DurationVar(&o.budget, "budget", 0,
		fmt.Sprintf("time for each case on each back end (default %v, and %v for files and scaling)", shortBudget, longBudget))
	flags.StringVar(&o.out, "out", "", "`folder` for the results (default bench/results/DATE-TIME)")
	flags.BoolVar(&o.list, "list", false, "list the chosen cases and stop")
	return o, o.parse(flags, args)
}

// parse reads the arguments into the flags, which are fields of o, and validates them.
func (o *options) parse(flags *flag.FlagSet, args []string) error {
	if err := flags.Parse(args); err != nil {
		return err
	}
	switch {
	case flags.NArg() > 0:
		return fmt.Errorf("unexpected argument %q: give files with -problems", flags.Arg(0))
	case o.repeats < 1 || o.threads < 1:
		return errors.New("-repeats and -threads must be at least 1")
	case o.sizes < 0 || o.budget < 0:
		return errors.New("a time or a number of sizes must not be negative")
	case !(o.tolerance >= 0 && o.tolerance < 1):
		return errors.New("-tol must lie between 0 and 1")
	}
	for _, pattern := range slices.Concat(o.sets, o.names) {
		if _, err := path.Match(pattern, ""); err != nil {
			return fmt.Errorf("%q: %w", pattern, err)
		}
	}
	return nil
}

// listFlag defines a flag whose value is a comma-separated list.
func listFlag(flags *flag.FlagSet, list *[]string, name, usage string) {
	flags.Func(name, "comma-separated "+usage, func(value string) error {
		*list = append(*list, strings.Split(value, ",")...)
		return nil
	})
}

// choiceFlag defines a flag that picks some of the choices, and by default all.
func choiceFlag(flags *flag.FlagSet, list *[]string, name string, choices []string) {
	*list = choices
	all := strings.Join(choices, ",")
	flags.Func(name, "comma-separated `list` (default "+all+")", func(value string) error {
		*list = nil
		for choice := range strings.SplitSeq(value, ",") {
			if !slices.Contains(choices, choice) {
				return fmt.Errorf("%q is not one of %s", choice, all)
			}
			if !slices.Contains(*list, choice) {
				*list = append(*list, choice)
			}
		}
		return nil
	})
}

// cases returns the cases that the flags choose, and an error if there is none.
func (o *options) cases() ([]suite.Case, error) {
	var cases []suite.Case
	if o.problems == nil {
		cases = append(suite.Generated(o.sizes), suite.ClusterCases()...)
	}
	for _, source := range o.problems {
		loaded, err := suite.Load(source)
		if err != nil {
			return nil, err
		}
		cases = append(cases, loaded...)
	}
	cases = slices.DeleteFunc(append(cases, suite.TargetsOf(cases)...), func(c suite.Case) bool {
		return !slices.Contains(o.groups, c.Group) || !matches(o.sets, c.Family) || !matches(o.names, c.Label())
	})
	if len(cases) == 0 {
		return nil, errors.New("no case matches -groups, -sets and -names")
	}
	return suite.WithYardsticks(suite.WithMethods(cases, o.methods)), nil
}

func matches(patterns []string, name string) bool {
	return patterns == nil || slices.ContainsFunc(patterns, func(pattern string) bool {
		matched, _ := path.Match(pattern, name) // parse has refused bad patterns
		return matched
	})
}

func (o *options) budgetFor(c suite.Case) time.Duration {
	if c.Group == suite.Targets {
		return cmp.Or(o.budget, time.Hour)
	}
	if c.File != "" || c.Group == suite.Scaling || c.Group == suite.Cluster {
		return cmp.Or(o.budget, longBudget)
	}
	return cmp.Or(o.budget, shortBudget)
}

// resultsFolder creates the folder for the results.
func (o *options) resultsFolder() (string, error) {
	folder := o.out
	if folder == "" {
		root, err := moduleRoot()
		if err != nil {
			return "", err
		}
		folder = filepath.Join(root, "bench", "results", time.Now().Format("20060102-150405"))
	}
	return folder, os.MkdirAll(folder, 0o755)
}
