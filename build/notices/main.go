// Notices prints the licences of Go and of every module that is linked into the given
// packages, Dikin's first. A binary must be distributed with them.
package main

import (
	"fmt"
	"log"
	"os"
	"os/exec"
	"path/filepath"
	"regexp"
	"slices"
	"strings"
)

var licenceName = regexp.MustCompile(`(?i)^(licen[cs]e|copying|notice|third_party_licenses)`)

func main() {
	log.SetFlags(0)
	const format = `{{with .Module}}{{if not .Main}}{{.Path}} {{.Dir}}{{end}}{{end}}`
	modules := goLines(append([]string{"list", "-deps", "-f", format}, os.Args[1:]...)...)
	slices.Sort(modules)
	report("Dikin", ".")
	for _, module := range slices.Compact(modules) {
		name, folder, _ := strings.Cut(module, " ")
		report(name, folder)
	}
	// Some distributions move Go's licence out of its folder. Its x modules have the same.
	report("Go", goLines("list", "-m", "-f", "{{.Dir}}", "golang.org/x/sys")[0])
}

func goLines(arguments ...string) []string {
	command := exec.Command("go", arguments...)
	command.Stderr = os.Stderr
	out, err := command.Output()
	check(err)
	return strings.FieldsFunc(string(out), func(r rune) bool { return r == '\n' })
}

// report prints the licence files at the top of a folder, or in a folder of licences there.
func report(name, folder string) {
	entries, err := os.ReadDir(folder)
	check(err)
	var paths []string
	for _, entry := range entries {
		switch path := filepath.Join(folder, entry.Name()); {
		case !licenceName.MatchString(entry.Name()):
		case entry.IsDir():
			inside, err := os.ReadDir(path)
			check(err)
			for _, file := range inside {
				paths = append(paths, filepath.Join(path, file.Name()))
			}
		default:
			paths = append(paths, path)
		}
	}
	if len(paths) == 0 {
		log.Fatalf("%s has no licence file in %s", name, folder)
	}
	for _, path := range paths {
		text, err := os.ReadFile(path)
		check(err)
		fmt.Printf("==== %s: %s ====\n\n%s\n", name, filepath.Base(path), text)
	}
}

func check(err error) {
	if err != nil {
		log.Fatal(err)
	}
}
