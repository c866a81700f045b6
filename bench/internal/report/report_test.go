package report

import (
	"bytes"
	"encoding/csv"
	"image/png"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"testing"

	"gonum.org/v1/plot/plotter"

	"github.com/dikin-solver/dikin/bench/internal/suite"
)

func timed(peak int64, seconds ...float64) suite.Record {
	return suite.Record{Result: suite.Result{Outcome: suite.Checked, PeakBytes: peak}, Samples: seconds}
}

func sampleRun() *Run {
	slow := suite.Record{Result: suite.Result{Outcome: suite.OverBudget, Detail: "stopped after 1s"}}
	row := func(group, family string, size int, records ...suite.Record) Row {
		return Row{suite.Case{Group: group, Family: family, Size: size}, records}
	}
	return &Run{Processor: "a, b", Threads: 2, Backends: []Backend{{"go", "avx2"}, {"openblas", "Zen"}}, Rows: []Row{
		row(suite.Kernels, "gemm", 10, timed(1, 0.003, 0.002, 0.001), timed(1, 0.001)),
		row(suite.Kernels, "gemm", 20, timed(1, 8), timed(1, 1)),
		row(suite.Kernels, "gemm", 40, slow, timed(1, 9)),
		row(suite.Scaling, "banded", 100, timed(1000, 1), suite.Record{}),
		row(suite.Scaling, "banded", 1000, timed(9000, 12), suite.Record{}),
	}}
}

func expectLines(t *testing.T, text string, lines ...string) {
	t.Helper()
	words := strings.Join(strings.Fields(text), " ")
	for _, line := range lines {
		if !strings.Contains(words, line) {
			t.Errorf("%q is missing from\n%s", line, text)
		}
	}
}

func TestANameIsNoFormula(t *testing.T) {
	run := sampleRun()
	run.Rows[0].Instance = "=1+1"
	var out strings.Builder
	run.writeCSV(&out)
	expectLines(t, out.String(), ",'=1+1,")
}

func TestSave(t *testing.T) {
	folder := t.TempDir()
	if err := sampleRun().Save(folder); err != nil {
		t.Fatal(err)
	}
	read := func(name string) *bytes.Buffer {
		data, err := os.ReadFile(filepath.Join(folder, name))
		if err != nil {
			t.Fatal(err)
		}
		return bytes.NewBuffer(data)
	}
	expectLines(t, read("table.txt").String(), "openblas: kernel Zen", "go/openblas time",
		"gemm/10 2.00 ms ±50% 1.00 ms 2.00", "gemm/40 over budget 9.00 s -", "geometric mean 4.00 of 2",
		"10.0 12.0 9.0", "kernels/gemm/40 on go: over budget (stopped after 1s)")
	expectLines(t, read("benchstat.txt").String(),
		"BenchmarkKernels/gemm/20/backend=openblas-2 1 1000000000 ns/op BenchmarkKernels/gemm/20/backend=go-2 1 8000000000 ns/op")
	lines, err := csv.NewReader(read("results.csv")).ReadAll()
	if err != nil || len(lines) != 9 || lines[3][slices.Index(lines[0], "time_ratio")] != "8" {
		t.Errorf("the CSV is %q, %v", lines, err)
	}
	for _, name := range []string{"profile-all.png", "profile-kernels.png", "size-kernels-gemm.png", "size-scaling-banded.png"} {
		if _, err := png.DecodeConfig(read(name)); err != nil {
			t.Errorf("%s: %v", name, err)
		}
	}
}

func TestWithoutOpenBLASTheFirstIsTheBaseline(t *testing.T) {
	r := sampleRun()
	r.Backends[1].Name = "gonum"
	var table strings.Builder
	r.WriteTable(&table)
	expectLines(t, table.String(), "gonum/go time", "geometric mean 0.25 of 2")
}

func TestProfileCountsFailuresAsNeverFinished(t *testing.T) {
	var c contest
	for _, row := range sampleRun().Rows[:3] {
		c.enter(row.Name(), "go", &row.Records[0])
		c.enter(row.Name(), "openblas", &row.Records[1])
	}
	curves := c.profiles()
	want := plotter.XYs{{X: 1}, {X: 2, Y: 1.0 / 3}, {X: 8, Y: 2.0 / 3}, {X: 8.8, Y: 2.0 / 3}}
	if !slices.Equal(curves[0].points, want) || curves[1].points[3] != (plotter.XY{X: 1, Y: 1}) {
		t.Errorf("the profiles are %v", curves)
	}
}

func TestDuration(t *testing.T) {
	for seconds, want := range map[float64]string{
		1234: "1234 s ", 0.9996: "1.00 s ", 0.09996: " 100 ms", 2.5e-5: "25.0 µs", 3e-7: " 300 ns",
	} {
		if got := Duration(seconds); got != want {
			t.Errorf("%g s is %q, want %q", seconds, got, want)
		}
	}
}
