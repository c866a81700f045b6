package main

import (
	"context"
	"errors"
	"fmt"
	"os"
	"path/filepath"

	"github.com/dikin-solver/dikin/format"
	"github.com/dikin-solver/dikin/qap"
)

// checkQAPFiles refuses outputs that would replace the instance or each other.
func (a *app) checkQAPFiles(input string, files qapFiles) error {
	switch {
	case files.export != "" && (files.checkpoint != "" || a.solution != "" || a.plot != ""):
		return errors.New("--export solves nothing, so it cannot go with --checkpoint, --solution or --plot")
	case files.export == "-" || files.checkpoint == "-":
		return errors.New("--export and --checkpoint need the name of a file")
	case isSameFile(files.export, input):
		return fmt.Errorf("%s: the export would replace the instance", files.export)
	case isSameFile(files.checkpoint, a.solution):
		return fmt.Errorf("%s: the solution would replace the checkpoint", a.solution)
	case isSameFile(files.checkpoint, a.plot):
		return fmt.Errorf("%s: the plot would replace the checkpoint", a.plot)
	}
	return a.checkOutputs(input)
}

// isSameFile also holds for two spellings of a path that does not exist yet.
func isSameFile(first, second string) bool {
	if first == "" || second == "" {
		return false
	}
	one, errOne := os.Stat(first)
	other, errOther := os.Stat(second)
	if errOne == nil && errOther == nil {
		return os.SameFile(one, other)
	}
	first, errOne = filepath.Abs(first)
	second, errOther = filepath.Abs(second)
	return errOne == nil && errOther == nil && first == second
}

func (a *app) exportQAP(ctx context.Context, path, out string) error {
	instance, err := load(ctx, a, path, readInstance)
	if err != nil {
		return err
	}
	p, err := qap.Export(instance, qap.Settings{MaxMemory: a.maxMemory})
	if err != nil {
		return fmt.Errorf("%s: %w", inputName(path), err)
	}
	return format.WriteFile(out, p)
}
