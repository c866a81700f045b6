package docs_test

import (
	"encoding/json"
	"errors"
	"go/ast"
	"go/doc"
	"go/parser"
	"go/scanner"
	"go/token"
	"os"
	"os/exec"
	"path"
	"path/filepath"
	"slices"
	"strings"
	"testing"

	"github.com/dikin-solver/dikin/format"
)

// source is the Go code that a page may quote or name.
type source struct {
	// examples has the Example functions that go test runs, and the declarations
	// beside them. types has the type declarations of the product.
	examples, types []string
	// folders has all the code of each package.
	folders map[string]string
}

func readSource(t *testing.T) *source {
	s := &source{folders: map[string]string{}}
	for _, name := range files(t, ".go") {
		text, set := read(t, name), token.NewFileSet()
		s.folders[path.Dir(name)] += text
		file, err := parser.ParseFile(set, name, text, parser.ParseComments|parser.SkipObjectResolution)
		if err != nil {
			t.Fatal(err)
		}
		runs := map[string]bool{}
		for _, example := range doc.Examples(file) {
			if example.Output != "" {
				runs["Example"+example.Name] = true
			}
		}
		var beside string
		for _, d := range file.Decls {
			code := text[set.Position(d.Pos()).Offset:set.Position(d.End()).Offset] + "\n"
			if f, ok := d.(*ast.FuncDecl); ok && runs[f.Name.Name] {
				s.examples = append(s.examples, tokens(code, scanner.ScanComments))
			} else if len(runs) > 0 && !strings.HasPrefix(code, "func Example") && !strings.HasPrefix(code, "func Test") {
				beside += code
			} else if strings.HasPrefix(code, "type ") && !strings.HasSuffix(name, "_test.go") {
				s.types = append(s.types, tokens(code, 0))
			}
		}
		s.examples = append(s.examples, tokens(beside, scanner.ScanComments))
	}
	return s
}

// tokens returns code in a form that does not depend on its indentation.
func tokens(code string, mode scanner.Mode) string {
	var s scanner.Scanner
	s.Init(token.NewFileSet().AddFile("", -1, len(code)), []byte(code), nil, mode)
	var out strings.Builder
	for _, kind, text := s.Scan(); kind != token.EOF; _, kind, text = s.Scan() {
		out.WriteString("\x00" + kind.String() + text)
	}
	return out.String() + "\x00"
}

// check runs a whole program, and finds any other snippet in the source.
func (s *source) check(t *testing.T, code string) error {
	if strings.HasPrefix(code, "package main\n") {
		program := filepath.Join(t.TempDir(), "main.go")
		err := os.WriteFile(program, []byte(code), 0o600)
		if err == nil && !testing.Short() {
			goCommand(t, "run", program)
		}
		return err
	}
	quoted := strings.TrimSuffix(tokens(code, scanner.ScanComments), ";\n\x00") // It may end within a line.
	if slices.ContainsFunc(s.examples, func(e string) bool { return strings.Contains(e, quoted) }) ||
		slices.Contains(s.types, tokens(code, 0)) {
		return nil
	}
	return errors.New("the snippet is no part of an Example with an Output comment")
}

func goCommand(t *testing.T, args ...string) {
	t.Helper()
	c := exec.CommandContext(t.Context(), "go", slices.Insert(args, 1, "-buildvcs=false")...)
	c.Dir, c.Env = "..", append(os.Environ(), "CGO_ENABLED=0")
	if out, err := c.CombinedOutput(); err != nil {
		t.Fatalf("%v: %v\n%s", c, err, out)
	}
}

func checkJSON(text string) error {
	var head struct{ Format string }
	err := json.Unmarshal([]byte(text), &head)
	if err == nil && head.Format == "dikin-problem" {
		_, err = format.Read(strings.NewReader(text), "snippet.json", format.Options{})
	}
	return err
}
