package report

import (
	"os"
	"path/filepath"
	"strings"
	"testing"
	"time"

	"github.com/dikin-solver/dikin/bench/internal/suite"
)

func TestPeers(t *testing.T) {
	ended := func(outcome suite.Outcome) suite.Record {
		return suite.Record{Result: suite.Result{Outcome: outcome, Detail: "why"}}
	}
	row := func(name string, records ...suite.Record) Row {
		return Row{suite.Case{Family: "lp", File: name, Instance: name}, append(records, ended(suite.Refused))}
	}
	// With the shift, Dikin's times are 2 and 8; a's are 16 and 2; b's are 9 and the limit, 100,
	// or 4 if its near miss counts.
	near := suite.Record{Result: suite.Result{Outcome: suite.Unsolved, Detail: "why", Seconds: 3, NearMiss: true}}
	p := &Peers{Builds: 1, Limit: 99 * time.Second, Shift: time.Second, Run: Run{
		Backends: []Backend{{Name: "dikin"}, {Name: "a"}, {Name: "b"}, {Name: "absent"}},
		Rows: []Row{
			row("one", timed(30e6, 1), timed(10e6, 15), timed(20e6, 8)),
			row("two", timed(1e6, 7), timed(1e5, 1), near),
			row("interrupted", timed(1, 50), ended(suite.Skipped), ended(suite.Skipped)),
		},
	}}
	folder := t.TempDir()
	if err := p.Save(folder); err != nil {
		t.Fatal(err)
	}
	read := func(name string) string {
		text, err := os.ReadFile(filepath.Join(folder, name))
		if err != nil {
			t.Fatal(err)
		}
		return string(text)
	}
	table := read("table.txt")
	expectLines(t, table, "lp (2)", "dikin 2 0 0 of 0 0 30.0 MB 3.00 s", "a 2 0 0 of 0 0 10.0 MB 4.66 s 0.644 0.644 2 0.644 0.683",
		"b 1 0 0 of 0 1 20.0 MB 29.0 s 0.103 0.600 1 0.125 0.125", "each instance 2 0 0 of 0 0 20.0 MB 3.24 s 0.925",
		"0.644 of the mean time of the best peer, a.",
		"ratio lp/one memory 30.0 MB a 10.0 MB 3.0 lp/two time 7.00 s a 1.00 s 7.0 not counted lp/two by b: unsolved (why)")
	if strings.Contains(table, "absent") {
		t.Errorf("a solver that takes none of the set is in\n%s", table)
	}
	expectLines(t, read("results.csv"), "lp,two,a,0,ok,,,,1,1,,,100000")
	expectLines(t, read("profile-lp.png")[:4], "PNG")
}
