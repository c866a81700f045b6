package report

import (
	"math"
	"net/url"
	"path/filepath"
	"slices"

	"gonum.org/v1/plot/plotter"

	"github.com/dikin-solver/dikin/bench/internal/suite"
)

// contest holds the seconds that competitors took on problems. A missing time is a failure.
type contest struct {
	competitors []string
	times       map[string]map[string]float64 // by problem, then competitor
}

func (c *contest) enter(problem, competitor string, record *suite.Record) {
	if !slices.Contains(c.competitors, competitor) {
		c.competitors = append(c.competitors, competitor)
	}
	if c.times == nil {
		c.times = map[string]map[string]float64{}
	}
	if c.times[problem] == nil {
		c.times[problem] = map[string]float64{}
	}
	if record.Counts() && record.Time() > 0 {
		c.times[problem][competitor] = record.Time()
	}
}

// profiles returns the performance profile of each competitor, after Dolan and Moré:
// against τ, the share of the problems that it finished within τ times the best time.
func (c *contest) profiles() []curve {
	ratios, widest := map[string][]float64{}, 2.0
	for _, times := range c.times {
		best := math.Inf(1)
		for _, t := range times {
			best = min(best, t)
		}
		for competitor, t := range times {
			ratios[competitor] = append(ratios[competitor], t/best)
			widest = max(widest, 1.1*t/best)
		}
	}
	var curves []curve
	for _, competitor := range c.competitors {
		slices.Sort(ratios[competitor])
		points, share := plotter.XYs{{X: 1}}, 0.0
		for k, ratio := range ratios[competitor] {
			share = float64(k+1) / float64(len(c.times))
			points = append(points, plotter.XY{X: ratio, Y: share})
		}
		curves = append(curves, curve{competitor, append(points, plotter.XY{X: widest, Y: share})})
	}
	return curves
}

// saveProfiles compares the back ends in each group and over all of them, and the
// methods on the first back end.
func (r *Run) saveProfiles(folder string) error {
	contests := map[string]*contest{"all": {}, "methods": {}}
	for _, row := range r.Rows {
		if row.Group == suite.Scaling || row.Group == suite.Targets {
			continue
		}
		if contests[row.Group] == nil {
			contests[row.Group] = new(contest)
		}
		for k, b := range r.Backends {
			contests["all"].enter(row.Name(), b.Name, &row.Records[k])
			contests[row.Group].enter(row.Name(), b.Name, &row.Records[k])
		}
		if row.Group == suite.Solves {
			contests["methods"].enter(row.Problem(), row.Method, &row.Records[0])
		}
	}
	for name, c := range contests {
		if len(c.competitors) < 2 {
			continue
		}
		if err := c.save(folder, name); err != nil {
			return err
		}
	}
	return nil
}

func (c *contest) save(folder, name string) error {
	p := newPlot("Performance profile: "+name, "time over the best time", "share of cases")
	for k, curve := range c.profiles() {
		line := &plotter.Line{XYs: curve.points, StepStyle: plotter.PostStep, LineStyle: lineStyle(k)}
		p.Add(line)
		p.Legend.Add(curve.name, line)
	}
	p.Y.Min, p.Y.Max = 0, 1.02
	return p.Save(plotWidth, plotHeight, filepath.Join(folder, "profile-"+url.PathEscape(name)+".png"))
}
