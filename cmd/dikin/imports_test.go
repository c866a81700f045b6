package main

import (
	"os/exec"
	"strings"
	"testing"
)

func TestLibraryUsersLinkNoLibraryOfTheCommand(t *testing.T) {
	const module = "github.com/dikin-solver/dikin"
	out, err := exec.CommandContext(t.Context(), "go", "list", "-e", "-buildvcs=false", "-f", `{{.ImportPath}} {{join .Deps " "}}`, module+"/...").Output()
	if err != nil {
		t.Fatal(err)
	}
	for _, library := range []string{"github.com/spf13/", "gonum.org/v1/plot"} {
		linked := false
		for line := range strings.Lines(string(out)) {
			name, dependencies, _ := strings.Cut(line, " ")
			if !strings.Contains(dependencies, library) {
				continue
			}
			if linked = true; !strings.HasPrefix(name, module+"/cmd/") && !strings.HasPrefix(name, module+"/bench") {
				t.Errorf("%s depends on %s", name, library)
			}
		}
		if !linked {
			t.Errorf("not even the command depends on %s", library)
		}
	}
}
