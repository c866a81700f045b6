package report

import (
	"fmt"
	"io"
	"math"
	"slices"
	"strconv"
	"strings"

	"github.com/dikin-solver/dikin/bench/internal/suite"
)

// A loss is by more than lossFactor, and is listed if either figure is large enough to matter.
const (
	lossFactor  = 2
	lossSeconds = 1
	lossBytes   = 20e6
)

// column is one solver's records of a set.
type column struct {
	name    string
	records []*suite.Record
}

func (p *Peers) column(s set, k int) column {
	c := column{name: p.Backends[k].Name}
	for _, row := range s.rows {
		c.records = append(c.records, &row.Records[k])
	}
	return c
}

// fastest returns the column of a solver that is as fast as the best of the others on each instance.
func fastest(columns []column) column {
	c := column{"best peer of each instance", slices.Clone(columns[0].records)}
	for _, other := range columns[1:] {
		for i, r := range other.records {
			if best := c.records[i]; merit(r) > merit(best) || merit(r) == merit(best) && elapsed(r) < elapsed(best) {
				c.records[i] = r
			}
		}
	}
	return c
}

// merit ranks a solved instance above a near miss, and that above any other failure.
func merit(r *suite.Record) int {
	switch {
	case r.Counts():
		return 2
	case r.NearMiss:
		return 1
	}
	return 0
}

// shiftedMean returns (Π (tᵢ + shift))^(1/n) − shift.
func shiftedMean(times []float64, shift float64) float64 {
	var sum float64
	for _, t := range times {
		sum += math.Log(t + shift)
	}
	return math.Exp(sum/float64(len(times))) - shift
}

// mean returns the shifted geometric mean time, with each failure at the time limit.
func (p *Peers) mean(c column) float64 { return p.meanOf(c, (*suite.Record).Counts) }

// lenientMean does not take a near miss for a failure.
func (p *Peers) lenientMean(c column) float64 {
	return p.meanOf(c, func(r *suite.Record) bool { return r.Counts() || r.NearMiss })
}

func (p *Peers) meanOf(c column, counts func(*suite.Record) bool) float64 {
	times := make([]float64, len(c.records))
	for i, r := range c.records {
		if times[i] = p.Limit.Seconds(); counts(r) {
			times[i] = elapsed(r)
		}
	}
	return shiftedMean(times, p.Shift.Seconds())
}

// writeStandings writes a line for each solver, with Dikin's times over that solver's.
func (p *Peers) writeStandings(w io.Writer, s set) {
	var columns []column
	for _, k := range s.solvers {
		columns = append(columns, p.column(s, k))
	}
	dikin, peers := columns[p.Builds-1], columns[p.Builds:]
	if len(peers) > 1 {
		columns = append(columns, fastest(peers))
	}
	lines := [][]string{{
		fmt.Sprintf("%s (%d)", s.name, len(s.rows)), "solved", "full", "verified", "near", "peak memory", "mean time",
		"ratio", "with near", "both solve", "ratio there", "unshifted",
	}}
	for k, c := range columns {
		line := append(c.counts(), Duration(p.mean(c)))
		if k != p.Builds-1 {
			line = append(line, p.ratios(dikin, c)...)
		}
		lines = append(lines, append(line, slices.Repeat([]string{"-"}, len(lines[0])-len(line))...))
	}
	writeLines(w, lines)
	if len(peers) > 0 {
		best := peers[0]
		for _, c := range peers {
			if p.mean(c) < p.mean(best) {
				best = c
			}
		}
		fmt.Fprintf(w, "%s takes %.3f of the mean time of the best peer, %s.\n", dikin.name, p.mean(dikin)/p.mean(best), best.name)
	}
	if p.Builds > 1 {
		fmt.Fprintf(w, "%s takes %.3f of the mean time of %s.\n", columns[0].name, p.mean(columns[0])/p.mean(dikin), dikin.name)
	}
}

// counts returns the name, the numbers solved, and the largest peak memory among them.
func (c column) counts() []string {
	var solved, full, graded, verified, near int
	var peak int64
	for _, r := range c.records {
		if r.NearMiss {
			near++
		}
		if !r.Counts() {
			continue
		}
		solved, peak = solved+1, max(peak, r.PeakBytes)
		if r.Claimed == suite.Full {
			full++
		}
		if r.Verified != "" {
			graded++
		}
		if r.Verified == suite.Full || r.Verified == suite.Reduced {
			verified++
		}
	}
	return []string{
		c.name, strconv.Itoa(solved), strconv.Itoa(full), fmt.Sprintf("%d of %d", verified, graded), strconv.Itoa(near), megabytes(peak),
	}
}

// ratios compares the mean times over all instances, then over those that both solve,
// where no failure weighs in.
func (p *Peers) ratios(dikin, other column) []string {
	var ours, theirs []float64
	for i, r := range dikin.records {
		if r.Counts() && other.records[i].Counts() {
			ours, theirs = append(ours, r.Time()), append(theirs, other.records[i].Time())
		}
	}
	cells := []string{
		fmt.Sprintf("%.3f", p.mean(dikin)/p.mean(other)), fmt.Sprintf("%.3f", p.lenientMean(dikin)/p.lenientMean(other)),
		strconv.Itoa(len(ours)),
	}
	for _, shift := range []float64{p.Shift.Seconds(), 0} {
		if ours != nil {
			cells = append(cells, fmt.Sprintf("%.3f", shiftedMean(ours, shift)/shiftedMean(theirs, shift)))
		}
	}
	return cells
}

// writeLosses lists each instance on which a peer does far better than Dikin.
func (p *Peers) writeLosses(w io.Writer, sets []set) {
	name := p.Backends[p.Builds-1].Name
	lines := [][]string{{"losses", "in", name, "peer", "", "ratio"}}
	for _, s := range sets {
		for _, row := range s.rows {
			for _, k := range s.solvers[p.Builds:] {
				for _, loss := range losses(&row.Records[p.Builds-1], &row.Records[k]) {
					lines = append(lines, []string{s.name + "/" + row.Instance, loss.in, loss.ours, p.Backends[k].Name, loss.theirs, loss.ratio})
				}
			}
		}
	}
	if len(lines) == 1 {
		lines = [][]string{{"losses: none"}}
	}
	writeLines(w, lines)
}

type loss struct{ in, ours, theirs, ratio string }

func losses(ours, theirs *suite.Record) (found []loss) {
	seconds := func(r *suite.Record) string { return strings.TrimSpace(Duration(r.Time())) }
	switch {
	case !theirs.Counts():
		return nil
	case !ours.Counts():
		return []loss{{"answer", string(ours.Outcome), seconds(theirs), ""}}
	}
	if ratio := ours.Time() / theirs.Time(); ratio > lossFactor && ours.Time() > lossSeconds {
		found = append(found, loss{"time", seconds(ours), seconds(theirs), fmt.Sprintf("%.1f", ratio)})
	}
	if ratio := float64(ours.PeakBytes) / float64(theirs.PeakBytes); ratio > lossFactor && (ours.PeakBytes > lossBytes || theirs.Time() > lossSeconds) {
		found = append(found, loss{"memory", megabytes(ours.PeakBytes), megabytes(theirs.PeakBytes), fmt.Sprintf("%.1f", ratio)})
	}
	return found
}
