package docs_test

import (
	"errors"
	"fmt"
	"os/exec"
	"path"
	"path/filepath"
	"regexp"
	"slices"
	"strings"
	"testing"
)

// The programs of others that a page may call. A line with dikin in it is run if
// all its programs are harmless.
var (
	harmless = []string{"dikin", "cat", "gzip", "grep", "head", "tail", "source", "mkdir", "echo"}
	setUp    = []string{
		"git", "cd", "tar", "unzip", "export", "unset", "env", "sudo", "apt-get", "brew", "for", "done", "timeout", ".",
		"pip", "python", "python3", "pytest", "ruff", "mypy", "mpirun", "taskset", "sha256sum", "/usr/bin/time",
	}
)

// checkNames checks that the targets, packages, tests and flags of a command exist.
func (s *shell) checkNames(words []string) error {
	switch program, args := words[0], words[1:]; {
	case program == "dikin":
		return s.checkDikin(args)
	case program == "make":
		return s.checkMake(args)
	case program == "go" && len(args) > 0:
		return s.checkGo(args[0], args[1:])
	case slices.Contains(setUp, program):
		// It may be a wrapper around one of the others.
		if k := slices.IndexFunc(args, func(w string) bool { return w == "dikin" || w == "go" || w == "make" }); k > 0 && k+1 < len(args) {
			return s.checkNames(args[k:])
		}
	case !slices.Contains(harmless, program) && !exists(program) && !slices.Contains(setUp, path.Base(program)):
		return fmt.Errorf("%s is neither a file of the project nor a known program", program)
	}
	return nil
}

// checkDikin has the command parse its flags, which it does before it prints help.
func (s *shell) checkDikin(args []string) error {
	if testing.Short() || len(args) == 0 {
		return nil
	}
	help := slices.Clone(args)
	for k := len(help) - 1; k > 0; k-- {
		if strings.HasPrefix(help[k-1], "--") && placeholder.MatchString(help[k]) {
			help[k] = "--help"
			help = slices.Delete(help, k-1, k)
		}
	}
	out, err := exec.CommandContext(s.t.Context(), filepath.Join(s.tools, "dikin"), append(help, "--help")...).CombinedOutput()
	if usage := "\n  dikin " + args[0]; err != nil || args[0][0] != '-' && !strings.Contains(string(out), usage) {
		return errors.Join(fmt.Errorf("the command is not understood: %.200s", out), err)
	}
	return nil
}

func (s *shell) checkMake(args []string) error {
	makefile := read(s.t, "Makefile")
	for _, arg := range args {
		name, value, assigns := strings.Cut(arg, "=")
		switch {
		case assigns && name == "ARGS" && slices.Contains(args, "bench"):
			return s.checkGo("run", append([]string{"./bench"}, strings.Fields(value)...))
		case !assigns && !strings.Contains(makefile, "\n"+name+":"):
			return fmt.Errorf("the Makefile has no target %s", name)
		}
	}
	return nil
}

// selected finds the functions among which a flag of go test selects.
var selected = map[string]*regexp.Regexp{
	"-run":   regexp.MustCompile(`(?m)^func ((?:Test|Example|Fuzz)\w*)\(`),
	"-bench": regexp.MustCompile(`(?m)^func (Benchmark\w*)\(`),
	"-fuzz":  regexp.MustCompile(`(?m)^func (Fuzz\w*)\(`),
}

func (s *shell) checkGo(verb string, args []string) error {
	var code string
	for _, arg := range args {
		name, isFlag := strings.CutPrefix(arg, "-")
		name, _, _ = strings.Cut(strings.TrimPrefix(name, "-"), "=")
		if arg == "." || strings.HasPrefix(arg, "./") && (verb != "run" || code == "") {
			folder := path.Clean(strings.TrimSuffix(arg, "..."))
			if !exists(folder) {
				return fmt.Errorf("there is no package %s", arg)
			}
			code += s.source.folders[folder]
		} else if verb == "run" && code != "" && isFlag && name != "h" && !strings.Contains(code, `"`+name+`",`) {
			return fmt.Errorf("the program has no flag %s", arg)
		}
	}
	for k := 1; k < len(args) && verb == "test"; k++ {
		if flag := args[k-1]; selected[flag] != nil && args[k] != "^$" {
			top, _, _ := strings.Cut(args[k], "/")
			pattern, err := regexp.Compile(top)
			if err != nil || !slices.ContainsFunc(selected[flag].FindAllStringSubmatch(code, -1), func(m []string) bool { return pattern.MatchString(m[1]) }) {
				return fmt.Errorf("no function matches %s %s", flag, args[k])
			}
		}
	}
	return nil
}
