package main

import (
	"encoding/json"
	"encoding/xml"
	"os"
	"slices"
	"strings"
	"testing"

	"github.com/dikin-solver/dikin"
)

func TestSuggestions(t *testing.T) {
	enter(t)
	refuse(t, map[string]string{
		"slove profit.mps --json":          "did you mean solve?",
		"profit.mps":                       "did you mean dikin solve profit.mps?",
		"frobnicate":                       "see dikin --help",
		"solve profit.mps --max-iters 3":   "did you mean --max-iter?",
		"solve profit.mps --timelimit=3":   "did you mean --time-limit?",
		"solve profit.mps --tolerance 0.1": "did you mean --tol?",
		"solve profit.mps -tol=0.1":        "did you mean --tol?",
		"solve profit.mps --jsno":          "did you mean --json?",
		"solve profit.mps --thread 1":      "did you mean --threads?",
		"solve profit.mps -x":              "see dikin solve --help",
		"solve profit.mps --method hds":    "did you mean hsd?",
		"solve profit.mps --method HSD":    "did you mean hsd?",
		"qap triangle.dat --method atuo":   "did you mean auto?",
		"completion fsh":                   "the shells are: bash, fish",
	})
}

func TestCompletion(t *testing.T) {
	// Cobra ends with a code for the shell: 0 for files, 4 for no files, 8 for extensions.
	for line, want := range map[string]string{
		"so":                    "solve :4",
		"solve --method=":       strings.Join(dikin.MethodNames(), " ") + " :4",
		"qap --method=":         "auto",
		"solve --the":           "--theory :4",
		"solve --tol=":          ":4",
		"solve --plot=":         "svg :8",
		"solve --solution=":     ":0",
		"solve p":               "dat-s sdpa",
		"solve problem.mps p":   ":4",
		"qap p":                 "dat gz bz2 :8",
		"verify problem.mps an": ":0",
	} {
		if got := strings.Join(strings.Fields(execute(t, 0, "__completeNoDesc "+line).stdout), " "); !strings.HasPrefix(got, want) {
			t.Errorf("%s is completed by %q, want %q", line, got, want)
		}
	}
	for _, shell := range []string{"bash", "zsh", "fish", "powershell"} {
		if o := execute(t, 0, "completion "+shell); !strings.Contains(o.stdout, "__complete") {
			t.Errorf("the script for %s is %q", shell, o.stdout)
		}
	}
}

func TestEveryCommandHasExamplesThatRun(t *testing.T) {
	bundled := t.TempDir()
	if err := os.CopyFS(bundled+"/examples", os.DirFS("../../examples")); err != nil {
		t.Fatal(err)
	}
	t.Chdir(bundled)
	names := []string{""}
	for _, c := range new(app).root().Commands() {
		names = append(names, c.Name())
	}
	for _, name := range names {
		_, examples, found := strings.Cut(execute(t, 0, name+" --help").stdout, "Examples:\n")
		if examples, _, _ = strings.Cut(examples, "\n\n"); !found {
			t.Errorf("dikin %s has no examples", name)
		}
		for line := range strings.Lines(examples) {
			// What the shell would do around the command is left out.
			_, line, _ = strings.Cut(line, "dikin ")
			line, _, _ = strings.Cut(strings.ReplaceAll(line, ")", ">"), ">")
			execute(t, 0, line)
		}
	}
}

func TestTheory(t *testing.T) {
	enter(t)
	iterations := func(line string) int {
		var result struct{ Iterations int }
		o := execute(t, 0, line)
		if o.has(map[string]any{"objective": 3.0}); json.Unmarshal([]byte(o.stdout), &result) != nil {
			t.Fatal(o.stdout)
		}
		return result.Iterations
	}
	for _, method := range dikin.MethodNames()[1:] {
		line := "solve eigenvalue.dat-s --json --quiet --method " + method
		if long, short := iterations(line), iterations(line+" --theory"); short <= long {
			t.Errorf("%s takes %d iterations, and %d with --theory", method, long, short)
		}
	}
	if o := execute(t, 2, "solve eigenvalue.dat-s --theory"); !strings.Contains(o.stderr, "hsd has no theory mode") {
		t.Errorf("got %q", o.stderr)
	}
}

// drawing returns the labels of a plot, and the number of points on its longest line.
func drawing(t *testing.T, name string) (labels []string, points int) {
	t.Helper()
	var svg struct {
		Labels []string `xml:"g>text"`
		Paths  []struct {
			D     string `xml:"d,attr"`
			Style string `xml:"style,attr"`
		} `xml:"g>path"`
	}
	text, err := os.ReadFile(name)
	if err == nil {
		err = xml.Unmarshal(text, &svg)
	}
	if err != nil {
		t.Fatal(err)
	}
	for _, p := range svg.Paths {
		if strings.Contains(p.Style, "stroke-width:1.5") {
			points = max(points, 1+strings.Count(p.D, "L"))
		}
	}
	return svg.Labels, points
}

func TestPlot(t *testing.T) {
	enter(t)
	execute(t, 1, "solve profit.mps --max-iter 3 --plot out.svg")
	if labels, points := drawing(t, "out.svg"); points != 4 || !slices.Contains(labels, "dual residual") || !slices.Contains(labels, "profit.mps by hsd") {
		t.Errorf("the plot has %d points and the labels %q", points, labels)
	}
	execute(t, 0, "qap triangle.dat --method hsd --plot bounds.SVG")
	if labels, points := drawing(t, "bounds.SVG"); points < 3 || !slices.Contains(labels, "lower bound") || !slices.Contains(labels, "30") {
		t.Errorf("the plot has %d points and the labels %q", points, labels)
	}
	refuse(t, map[string]string{
		"qap triangle.dat --plot a.svg --checkpoint a.svg":   "would replace the checkpoint",
		"qap triangle.dat --plot a.svg --export a.dat-s":     "--export solves nothing",
		"solve profit.mps --plot out.png":                    "must end in .svg",
		"solve profit.mps --plot no/out.svg":                 "no/out.svg: ",
		"solve profit.mps --plot a.svg --solution ./a.svg":   "would replace the solution",
		"solve out.svg --plot out.svg":                       "would replace the problem",
		"solve concave.qps --quiet --plot out.svg --tol 0.1": "not convex",
	})
	if _, points := drawing(t, "out.svg"); points != 4 {
		t.Errorf("a refused run has changed the plot")
	}
}
