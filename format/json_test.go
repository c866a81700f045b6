package format_test

import (
	"encoding/json"
	"fmt"
	"math"
	"os"
	"path/filepath"
	"reflect"
	"strings"
	"testing"
	"time"

	"github.com/dikin-solver/dikin/conic"
	"github.com/dikin-solver/dikin/format"
)

const jsonStart = `{"format": "dikin-problem", "version": 1,|`

// The files of version 1 stand for those that users have stored: they are never
// edited, and a new version adds files beside them.
func TestVersion1StaysReadable(t *testing.T) {
	p, err := format.ReadFile("testdata/problem-v1.json", format.Options{})
	if err != nil {
		t.Fatal(err)
	}
	const start = "max [3 3]+0.5; P0 -2·x0; P1 -1·x0 -2·x1; +1·x0 -1·x1 : 0; +1·x0 : 0.5; : 2; -1·x1 : 0; "
	const cones = "[Zero(1) Nonnegative(1) SecondOrder(3) PSD(2) Exponential DualExponential Power(0.25) DualPower(0.75) " +
		"GenPower([0.25 0.25 0.5], 1) DualGenPower([0.5 0.5], 2)]"
	if got := describe(t, p); !strings.HasPrefix(got, start) || !strings.HasSuffix(got, cones) || p.Name != "every cone" {
		t.Errorf("the problem %q is %s", p.Name, got)
	}
	for name, want := range map[string]format.Result{
		"solution-v1.json": {Solution: &conic.Solution{
			Status: conic.Optimal, Accuracy: conic.Accuracy{Objective: 2.25, DualObjective: 2.25},
			X: []float64{1, 0.5}, S: []float64{0, 0, 1.5, 1, 0.5, 3.5}, Z: []float64{0.75, 0.25, 0, 0, 0, 0},
			Iterations: 6, Elapsed: time.Second / 4, Method: "hsd",
		}},
		"assignment-v1.json": {Assignment: &format.Assignment{
			Status: conic.Optimal, LowerBound: 29.5, IntegerBound: 30, UpperBound: 30, Permutation: []int{0, 1, 2},
			ProvedOptimal: true, Iterations: 4, Elapsed: time.Second / 4, Method: "hsd",
		}},
	} {
		got, err := format.ReadResult(strings.NewReader(sample(t, name)), name, format.Options{})
		if err != nil || !reflect.DeepEqual(got, want) {
			t.Errorf("%s gives %+v, %+v, %v", name, got.Solution, got.Assignment, err)
		}
		if again := rewriteResult(t, want); !reflect.DeepEqual(again, want) {
			t.Errorf("%s reads back as %+v, %+v", name, again.Solution, again.Assignment)
		}
	}
}

// rewriteResult writes a result, checks that it is JSON, and reads it again.
func rewriteResult(t *testing.T, r format.Result) format.Result {
	t.Helper()
	path := filepath.Join(t.TempDir(), "result")
	if err := format.WriteResultFile(path, r); err != nil {
		t.Fatal(err)
	}
	data, _ := os.ReadFile(path)
	r, err := format.ReadResult(strings.NewReader(string(data)), path, format.Options{})
	if err != nil || !json.Valid(data) {
		t.Fatalf("%s: %v", data, err)
	}
	return r
}

func TestCertificateKeepsEveryBit(t *testing.T) {
	want := &conic.Solution{Status: conic.PrimalInfeasible, X: []float64{math.NaN()}, Method: "a\"\\\n\x1bé"}
	want.Objective = math.NaN()
	for k := range 40 {
		want.Z = append(want.Z, math.Pow(-math.Pi, float64(30*k-600)))
	}
	if got := rewriteResult(t, format.Result{Solution: want}).Solution; fmt.Sprint(*got) != fmt.Sprint(*want) {
		t.Errorf("got %v, want %v", got, want)
	}
}

func TestJSON(t *testing.T) {
	checkReadings(t, "test", []reading{
		{"no constraints", `{"c":[1],"version":1,"format":"dikin-problem"}`, "min [1]+0; []", ""},
		{"comments", "// {|# \"|" + jsonStart + `"name": "# //", "c": [1, // 2,|3]} # end`, "min [1 3]+0; []", ""},
		{"any case", `{"FORMAT":"Dikin-Problem","Version":1,"C":[1],"p":{"ROWS":[0],"columns":[0],"values":[2]}}`, "min [1]+0; P0 +2·x0; []", ""},
		{
			"a decimal comma in c", jsonStart + `"c": [1,5], "P": {"rows": [0], "columns": [0], "values": [2]}}`,
			"min [1 5]+0; P0 +2·x0; []", "line 2: c has 2 entries, but the matrices use only the first 1",
		},
		{
			"repeated triplets",
			jsonStart + `"c":[1],"b":[2],"cones":[{"dim":1,"type":"zero"}],"A":{"rows":[0,0],"columns":[0,0],"values":[1,2]}}`,
			"min [1]+0; +3·x0 : 2; [Zero(1)]", "",
		},
	})
}

func TestJSONRefusals(t *testing.T) {
	const rows = jsonStart + `"c":[1],"b":[1,1,1],"A":{"rows":[],"columns":[],"values":[]},|"cones":`
	checkRefusals(t, "test.json", []refusal{
		{`{"c": "changed", "new": [[1]], "format": "dikin-problem",|"version": 2}`, 2, "needs a newer Dikin"},
		{`{"format": "dikin-solution", "version": 1}`, 1, `not a "dikin-problem"`},
		{" |", 0, "empty"},
		{"a|b|{}", 2, "a JSON object"},
		{jsonStart + `"c": [1 / 2]}`, 2, "a comma"},
		{jsonStart + `"c": [1],|"C": [2]}`, 3, "twice"},
		{jsonStart + `"c": [1], "P": {"rows": [0], "columns": [0], "values": [1,5]}}`, 2, "decimal comma"},
		{`{"c": []}`, 1, `no "format"`},
		{jsonStart + `"c": [1, 2`, 2, "cut short"},
		{jsonStart + `"c": [1,]}`, 2, "expected a value"},
		{jsonStart + `"c": [1]} 2`, 2, "the end of the file"},
		{jsonStart + `"c": [1], "constant": 1,5}`, 2, "decimals with a point"},
		{jsonStart + `"c": [1], "constant": null}`, 2, "null"},
		{jsonStart + `"c": [null]}`, 2, "null"},
		{jsonStart + `"c": [1, "2"]}`, 2, "only numbers"},
		{jsonStart + `"c": [1],|"c": [2]}`, 3, "twice"},
		{jsonStart + `"c": [1],|"maximize": true}`, 3, `"maximize" is unknown`},
		{jsonStart + `"c": [1], "b": []}`, 1, `no "A"`},
		{jsonStart + `"c": ` + strings.Repeat("[", 1e5), 2, "nested deeper"},
		{jsonStart + `"c": [1], "P": {"rows": [1], "columns": [0], "values": [1]}}`, 2, "from 0 to 0"},
		{jsonStart + `"c": [1], "P": {"rows": [0], "columns": [0], "values": []}}`, 2, "as many"},
		{jsonStart + `"c": [1, 1], "P": {"rows": [1], "columns": [0], "values": [1]}}`, 2, "upper triangle"},
		{rows + `[{"type": "zero", "dim": 2}]}`, 3, "the cones have 2 rows"},
		{rows + `[{"type": "zero", "dim": -1}]}`, 3, "whole number"},
		{rows + `[{"type": "cube"}]}`, 3, "type of cone"},
		{rows + `[{"type": "psd", "order": 2000000000}]}`, 3, "limit"},
		{rows + `[|{"type": "power", "alpha": 2}]}`, 4, "Power"},
	})
	const start = `{"format": "dikin-solution", "version": 1,|`
	for _, r := range []refusal{
		{`{"format": "dikin-solution", "version": 2}`, 1, "needs a newer Dikin"},
		{start + `"kind": "other"}`, 2, "kind"},
		{start + `"kind": "conic", "status": "fine"}`, 2, "not a status"},
		{start + `"kind": "qap", "status": "optimal", "permutation": [0]}`, 2, "from 1"},
	} {
		_, err := format.ReadResult(strings.NewReader(strings.ReplaceAll(r.content, "|", "\n")), "test", format.Options{})
		r.check(t, "test", err)
	}
}
