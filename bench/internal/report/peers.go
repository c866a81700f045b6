package report

import (
	"encoding/csv"
	"fmt"
	"io"
	"slices"
	"strconv"
	"strings"
	"text/tabwriter"
	"time"

	"github.com/dikin-solver/dikin/bench/internal/suite"
)

// Peers is a run whose first back ends are builds of Dikin, and the rest other solvers.
type Peers struct {
	Run
	Builds       int // the last of them is the one that the peers are compared with
	Limit, Shift time.Duration
}

// set is the instances of one collection, with the solvers that took any of them.
type set struct {
	name    string
	rows    []Row
	solvers []int
}

// sets leaves out an instance that was interrupted, since not every solver had its turn.
func (p *Peers) sets() (sets []set) {
	for _, row := range p.Rows {
		if slices.ContainsFunc(row.Records, func(r suite.Record) bool { return r.Outcome == suite.Skipped }) {
			continue
		}
		k := slices.IndexFunc(sets, func(s set) bool { return s.name == row.Family })
		if k < 0 {
			k, sets = len(sets), append(sets, set{name: row.Family})
		}
		sets[k].rows = append(sets[k].rows, row)
	}
	for i, s := range sets {
		for k := range p.Backends {
			if k < p.Builds || slices.ContainsFunc(s.rows, func(row Row) bool {
				return row.Records[k].Outcome != "" && row.Records[k].Outcome != suite.Refused
			}) {
				sets[i].solvers = append(sets[i].solvers, k)
			}
		}
	}
	return sets
}

// WriteTable writes the machine, the standings of each set, where Dikin loses, and the
// reason for every instance that a solver did not solve.
func (p *Peers) WriteTable(w io.Writer) {
	p.writeMachine(w)
	fmt.Fprintf(w, "time limit: %v, shift: %v\n", p.Limit, p.Shift)
	sets := p.sets()
	for _, s := range sets {
		p.writeStandings(w, s)
	}
	p.writeLosses(w, sets)
	heading := "\nnot counted\n"
	for _, s := range sets {
		for _, row := range s.rows {
			for _, k := range s.solvers {
				if r := &row.Records[k]; r.Detail != "" {
					fmt.Fprintf(w, "%s%s/%s by %s: %s (%s)\n", heading, s.name, row.Instance, p.Backends[k].Name, r.Outcome, r.Detail)
					heading = ""
				}
			}
		}
	}
}

// writeInstances writes a table for each set, with the solvers side by side.
func (p *Peers) writeInstances(w io.Writer) {
	p.writeMachine(w)
	fmt.Fprintln(w, "Each cell has wall time, CPU time, iterations and peak memory. ~ marks reduced accuracy.")
	for _, s := range p.sets() {
		lines := [][]string{{s.name}}
		for _, k := range s.solvers {
			lines[0] = append(lines[0], p.Backends[k].Name)
		}
		for _, row := range s.rows {
			line := []string{row.Instance}
			for _, k := range s.solvers {
				line = append(line, instanceCell(&row.Records[k]))
			}
			lines = append(lines, line)
		}
		writeLines(w, lines)
	}
}

func instanceCell(r *suite.Record) string {
	if r.Seconds == 0 {
		return string(r.Outcome)
	}
	text := fmt.Sprintf("%s %s %3d it %9s", Duration(elapsed(r)), Duration(r.CPUSeconds), r.Iterations, megabytes(r.PeakBytes))
	switch {
	case !r.Counts():
		return text + " " + string(r.Outcome)
	case r.Claimed == suite.Reduced:
		return text + " ~"
	}
	return text
}

// elapsed is the time of a record, whether it counts or not.
func elapsed(r *suite.Record) float64 {
	if r.Counts() {
		return r.Time()
	}
	return r.Seconds
}

func megabytes(bytes int64) string { return fmt.Sprintf("%.1f MB", float64(bytes)/1e6) }

// writeLines writes a blank line and a table.
func writeLines(w io.Writer, lines [][]string) {
	fmt.Fprintln(w)
	table := tabwriter.NewWriter(w, 0, 0, 3, ' ', 0)
	for _, line := range lines {
		fmt.Fprintln(table, strings.Join(line, "\t"))
	}
	table.Flush()
}

// writeCSV writes one line for each instance and solver. Its writer must not fail.
func (p *Peers) writeCSV(w io.Writer) {
	lines := [][]string{{
		"set", "instance", "solver", "threads", "outcome", "detail", "claimed", "verified",
		"turns", "seconds", "cpu_seconds", "iterations", "peak_bytes",
	}}
	for _, s := range p.sets() {
		for _, row := range s.rows {
			for _, k := range s.solvers {
				r := &row.Records[k]
				lines = append(lines, []string{
					s.name, row.Instance, p.Backends[k].Name, strconv.Itoa(p.Threads), string(r.Outcome), r.Detail,
					string(r.Claimed), string(r.Verified), integer(int64(len(r.Samples))), decimal(elapsed(r)),
					decimal(r.CPUSeconds), integer(int64(r.Iterations)), integer(r.PeakBytes),
				})
			}
		}
	}
	_ = csv.NewWriter(w).WriteAll(lines)
}

// Save writes every form of the report into a folder, which must exist.
func (p *Peers) Save(folder string) error {
	if err := saveTexts(folder, map[string]func(io.Writer){
		"table.txt": p.WriteTable, "instances.txt": p.writeInstances, "results.csv": p.writeCSV,
	}); err != nil {
		return err
	}
	for _, s := range p.sets() {
		var c contest
		for _, row := range s.rows {
			for _, k := range s.solvers {
				c.enter(row.Instance, p.Backends[k].Name, &row.Records[k])
			}
		}
		if err := c.save(folder, s.name); err != nil {
			return err
		}
	}
	return nil
}
