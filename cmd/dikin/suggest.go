package main

import (
	"cmp"
	"errors"
	"fmt"
	"strings"

	"github.com/spf13/cobra"
	"github.com/spf13/pflag"
)

// nearest returns the name that was probably meant, or "": one that the typed word
// starts, is up to two edits from, or starts with.
func nearest(typed string, names []string) string {
	// Cobra measures distances only between commands.
	var list cobra.Command
	for _, name := range names {
		list.AddCommand(&cobra.Command{Use: name, Run: func(*cobra.Command, []string) {}})
	}
	for distance := range min(3, len(typed)) {
		list.SuggestionsMinimumDistance = distance
		if near := list.SuggestionsFor(typed); len(near) > 0 {
			return near[0]
		}
	}
	for _, name := range names {
		if strings.HasPrefix(typed, name) {
			return name
		}
	}
	return ""
}

func unknownCommand(root *cobra.Command, typed string) error {
	var names []string
	for _, c := range root.Commands() {
		if !c.Hidden {
			names = append(names, c.Name())
		}
	}
	if isRegular(typed) {
		return fmt.Errorf("unknown command %q; did you mean dikin solve %s?", typed, typed)
	}
	if near := nearest(typed, names); near != "" {
		return fmt.Errorf("unknown command %q; did you mean %s?", typed, near)
	}
	return fmt.Errorf("unknown command %q; see dikin --help", typed)
}

// flagError adds to an error in the flags what to do about it.
func flagError(c *cobra.Command, err error) error {
	if !c.HasParent() && c.Flags().NArg() > 0 {
		// The flag is unknown only because the command before it is.
		return unknownCommand(c, c.Flags().Arg(0))
	}
	if unknown, ok := errors.AsType[*pflag.NotExistError](err); ok {
		var names []string
		c.Flags().VisitAll(func(f *pflag.Flag) { names = append(names, f.Name) })
		// After a single dash, the word is taken for a run of letters.
		typed, _, _ := strings.Cut(cmp.Or(unknown.GetSpecifiedShortnames(), unknown.GetSpecifiedName()), "=")
		if near := nearest(typed, names); near != "" {
			return fmt.Errorf("%w; did you mean --%s?", err, near)
		}
	}
	return fmt.Errorf("%w; see %s --help", err, c.CommandPath())
}

func unknownMethod(typed string, methods []string) error {
	list := "the methods are: " + strings.Join(methods, ", ")
	if near := nearest(typed, methods); near != "" {
		return fmt.Errorf("did you mean %s? (%s)", near, list)
	}
	return errors.New(list)
}
