package report

import (
	"path/filepath"
	"strings"

	"gonum.org/v1/plot/plotter"
	"gonum.org/v1/plot/plotutil"
	"gonum.org/v1/plot/vg"
	"gonum.org/v1/plot/vg/draw"
)

// growth returns time against size on each back end, for each generated family and method.
func (r *Run) growth() map[string][]curve {
	families := map[string][]curve{}
	for _, row := range r.Rows {
		name := strings.TrimSpace(row.Group + " " + row.Family + " " + row.Method)
		for k, record := range row.Records {
			if row.File != "" || !record.Counts() || record.Time() == 0 {
				continue
			}
			if families[name] == nil {
				families[name] = make([]curve, len(r.Backends))
			}
			c := &families[name][k]
			c.name, c.points = r.Backends[k].Name, append(c.points, plotter.XY{X: float64(row.Size), Y: record.Time()})
		}
	}
	return families
}

// saveGrowth draws the families that were timed at more than one size.
func (r *Run) saveGrowth(folder string) error {
	for name, curves := range r.growth() {
		p := newPlot(name, "size", "seconds")
		makeLogarithmic(&p.Y)
		for k, c := range curves {
			if c.points == nil {
				continue
			}
			line := &plotter.Line{XYs: c.points, LineStyle: lineStyle(k)}
			marks := &plotter.Scatter{XYs: c.points, GlyphStyle: draw.GlyphStyle{
				Color: line.Color, Radius: vg.Points(3), Shape: plotutil.Shape(k),
			}}
			p.Add(line, marks)
			p.Legend.Add(c.name, line, marks)
		}
		if p.X.Min == p.X.Max {
			continue
		}
		p.X.Min, p.X.Max, p.Y.Min, p.Y.Max = p.X.Min/1.1, p.X.Max*1.1, p.Y.Min/1.6, p.Y.Max*1.6
		file := "size-" + strings.ReplaceAll(name, " ", "-") + ".png"
		if err := p.Save(plotWidth, plotHeight, filepath.Join(folder, file)); err != nil {
			return err
		}
	}
	return nil
}
