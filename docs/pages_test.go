// Package docs_test holds the manual to the code. The convention that snippets
// follow is in architecture.md.
package docs_test

import (
	"io/fs"
	"os"
	"path"
	"regexp"
	"slices"
	"strconv"
	"strings"
	"testing"
)

// project is the checkout.
var project = os.DirFS("..")

func read(t *testing.T, name string) string {
	t.Helper()
	text, err := fs.ReadFile(project, name)
	if err != nil {
		t.Fatal(err)
	}
	return strings.ReplaceAll(string(text), "\r\n", "\n")
}

func exists(name string) bool {
	_, err := fs.Stat(project, path.Clean(name))
	return err == nil
}

// files lists those with the given ending, outside hidden folders.
func files(t *testing.T, ending string) (names []string) {
	t.Helper()
	err := fs.WalkDir(project, ".", func(name string, entry fs.DirEntry, err error) error {
		if err == nil && entry.IsDir() && name != "." && entry.Name()[0] == '.' {
			return fs.SkipDir
		}
		if strings.HasSuffix(name, ending) {
			names = append(names, name)
		}
		return err
	})
	if err != nil || len(names) == 0 {
		t.Fatalf("found %d files ending in %s, and the error %v", len(names), ending, err)
	}
	return names
}

func pages(t *testing.T) []string {
	return slices.DeleteFunc(files(t, ".md"), func(name string) bool {
		return name != "README.md" && !strings.HasPrefix(name, "docs/")
	})
}

// snippet is a block of code, and where it starts.
type snippet struct{ place, language, text string }

var (
	fenced          = regexp.MustCompile("(?ms)^ *```(\\w*)\n(.*?)^ *```$")
	indentedCommand = regexp.MustCompile(`(?m)^    (?:\$ )?((?:[A-Z_]+=\S* )*(?:(?:bin/)?dikin|go|make) (?:.*\\\n)*.*)$`)
)

// prose returns text with its fenced blocks blanked, line for line.
func prose(text string) string {
	return fenced.ReplaceAllStringFunc(text, func(block string) string {
		return strings.Repeat("\n", strings.Count(block, "\n"))
	})
}

// snippets returns the fenced blocks of a page, then its indented commands.
func snippets(t *testing.T, page string) (found []snippet) {
	text := read(t, page)
	place := func(at int) string { return page + ":" + strconv.Itoa(1+strings.Count(text[:at], "\n")) }
	for _, at := range fenced.FindAllStringSubmatchIndex(text, -1) {
		found = append(found, snippet{place(at[0]), text[at[2]:at[3]], text[at[4]:at[5]]})
	}
	text = prose(text)
	for _, at := range indentedCommand.FindAllStringSubmatchIndex(text, -1) {
		found = append(found, snippet{place(at[0]), "sh", text[at[2]:at[3]]})
	}
	return found
}

func TestSnippets(t *testing.T) {
	source, tools := readSource(t), t.TempDir()
	if !testing.Short() {
		goCommand(t, "build", "-o", tools, "./cmd/dikin")
	}
	for _, page := range pages(t) {
		shell := newShell(t, source, tools)
		for _, s := range snippets(t, page) {
			var err error
			switch s.language {
			case "go":
				err = source.check(t, s.text)
			case "sh", "bash", "console":
				err = shell.check(s)
			case "json":
				err = checkJSON(s.text)
			case "python", "text":
				// The Python package's own tests run the first, and the second is no code.
			default:
				t.Errorf("%s: the language is %q, not go, sh, console, json, python or text", s.place, s.language)
			}
			if err != nil {
				t.Errorf("%s: %v", s.place, err)
			}
		}
	}
}

var (
	link        = regexp.MustCompile(`\]\(([^)#: ]*)(?:#([^) ]*))?\)`)
	codeSpan    = regexp.MustCompile("`[^`\n]*`")
	heading     = regexp.MustCompile(`(?m)^#+ (.*)$`)
	punctuation = regexp.MustCompile(`[^\pL\pN _-]`)
)

func TestLinks(t *testing.T) {
	for _, page := range pages(t) {
		for _, l := range link.FindAllStringSubmatch(codeSpan.ReplaceAllString(prose(read(t, page)), ""), -1) {
			target, anchor := page, l[2]
			if l[1] != "" {
				target = path.Join(path.Dir(page), l[1])
			}
			named := func(h []string) bool {
				return anchor == strings.ReplaceAll(punctuation.ReplaceAllString(strings.ToLower(h[1]), ""), " ", "-")
			}
			if !exists(target) {
				t.Errorf("%s links to %s, which does not exist", page, target)
			} else if anchor != "" && !slices.ContainsFunc(heading.FindAllStringSubmatch(prose(read(t, target)), -1), named) {
				t.Errorf("%s links to %s#%s, which is no heading", page, target, anchor)
			}
		}
	}
}
