package report

import (
	"strings"
	"testing"

	"github.com/dikin-solver/dikin/bench/internal/suite"
)

func TestTargetsAreJudged(t *testing.T) {
	cases := suite.WithYardsticks(suite.TargetsOf([]suite.Case{{Group: suite.QAP, Instance: "nug30", File: "nug30.dat"}}))
	record := func(seconds float64, bytes int64) []suite.Record {
		return []suite.Record{{Result: suite.Result{Outcome: suite.Checked, PeakBytes: bytes}, Samples: []float64{seconds}}}
	}
	for want, records := range map[string][2][]suite.Record{
		"600 × eigenvectors-842, of at most 1500 met": {record(0.1, 1), record(60, 4e8)},
		"missed: time":   {record(0.1, 1), record(151, 4e8)},
		"missed: memory": {record(0.1, 1), record(60, 6e8)},
		"no yardstick":   {nil, record(60, 4e8)},
	} {
		var out strings.Builder
		(&Run{Backends: []Backend{{Name: "go"}}, Rows: []Row{{cases[0], records[0]}, {cases[1], records[1]}}}).WriteTable(&out)
		if !strings.Contains(strings.Join(strings.Fields(out.String()), " "), want) {
			t.Errorf("the table lacks %q:\n%s", want, &out)
		}
	}
}
