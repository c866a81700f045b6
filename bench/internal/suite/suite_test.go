package suite

import (
	"os"
	"path/filepath"
	"reflect"
	"strings"
	"testing"
)

const header = "set\tname\tfile\tstatus\tobjective\trtol\tsource\n"

func folderWith(t *testing.T, files map[string]string) string {
	t.Helper()
	folder := t.TempDir()
	for name, text := range files {
		if err := os.WriteFile(filepath.Join(folder, name), []byte(text), 0o644); err != nil {
			t.Fatal(err)
		}
	}
	return folder
}

func TestLoad(t *testing.T) {
	folder := folderWith(t, map[string]string{
		"manifest.tsv": header + "lp\ta\tlp/a.mps\toptimal\t-2.5\t1e-6\tpublished\r\n\n" +
			"lp\tb\tb.mps\tprimal_infeasible|dual_infeasible\nlp\tc\tc.mps\terror\n",
		"qaplib.tsv": "name\tfile\tn\toptimum\nq\tq.dat\t1\t50\n",
		"q.dat":      "1 5 10",
	})
	quadratic := Case{Group: QAP, Family: "qaplib", Instance: "q", File: filepath.Join(folder, "q.dat")}
	if got, err := Load(quadratic.File); err != nil || !reflect.DeepEqual(got, []Case{quadratic}) {
		t.Errorf("one QAPLIB file: %+v, %v", got, err)
	}
	quadratic.Reference = &Reference{Objective: 50}
	want := []Case{
		{Group: Solves, Family: "lp", Instance: "a", File: filepath.Join(folder, "lp", "a.mps"),
			Reference: &Reference{[]string{"optimal"}, -2.5, 1e-6}},
		{Group: Solves, Family: "lp", Instance: "b", File: filepath.Join(folder, "b.mps"),
			Reference: &Reference{Statuses: []string{"primal_infeasible", "dual_infeasible"}}},
		quadratic,
	}
	if got, err := Load(folder); err != nil || !reflect.DeepEqual(got, want) {
		t.Errorf("the folder: %+v, %v", got, err)
	}
}

func TestLoadNamesTheFault(t *testing.T) {
	for text, want := range map[string]string{
		"name\tfile\n":                   `manifest.tsv:1: there is no column "set"`,
		header:                           "no manifest.tsv or qaplib.tsv that lists",
		header + "s\ta\ta.mps\tsolved\n": `manifest.tsv:2: the status "solved"`,
		header + "\ns\ta\ta.mps\toptimal\tNaN\t0\n": `manifest.tsv:3: the objective "NaN"`,
		header + "s\ta\ta.mps\toptimal\t1\n":        "manifest.tsv:2: the rtol",
		header + "s\ta\t\tdual_infeasible\n":        "manifest.tsv:2: the name or the file is missing",
	} {
		if _, err := Load(folderWith(t, map[string]string{"manifest.tsv": text})); err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("got %v, want %s", err, want)
		}
	}
}

func TestRecord(t *testing.T) {
	var r Record
	for _, turn := range []Result{{Outcome: Checked, Seconds: 4}, {Outcome: Checked, Seconds: 1}, {Outcome: OverBudget}} {
		r.Add(turn)
	}
	if !r.Counts() || r.Time() != 2.5 {
		t.Errorf("after a turn that was cut short: %+v", r)
	}
	if r.Add(Result{Outcome: Wrong}); r.Counts() || r.Samples != nil {
		t.Errorf("after a wrong answer: %+v", r)
	}
}
