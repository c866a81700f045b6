// Package chart records figures iteration by iteration, and draws them as SVG.
package chart

import (
	"image/color"
	"io"
	"math"
	"slices"

	"gonum.org/v1/plot"
	"gonum.org/v1/plot/plotter"
	"gonum.org/v1/plot/plotutil"
	"gonum.org/v1/plot/vg"
	"gonum.org/v1/plot/vg/draw"
	"gonum.org/v1/plot/vg/vgsvg"
)

const (
	width, height = 640, 400 // in points
	// maxSamples bounds the memory and the file, however long the run.
	maxSamples = 1000
	// maxMarked is the longest curve whose points are marked.
	maxMarked = 60
)

// Chart has a curve for each of its names.
type Chart struct {
	Title       string
	Names       []string
	Logarithmic bool

	// samples holds one in 2^thinned of those added, and then the latest.
	samples        []sample
	added, thinned int
}

type sample struct {
	iteration int
	values    []float64
}

// Add records a value for each name. One that the axis cannot show is left out.
func (c *Chart) Add(iteration int, values ...float64) {
	if c.added > 0 && (c.added-1)%(1<<c.thinned) != 0 {
		c.samples = c.samples[:len(c.samples)-1]
	}
	if len(c.samples) == maxSamples {
		for k := range maxSamples / 2 {
			c.samples[k] = c.samples[2*k]
		}
		c.samples = c.samples[:maxSamples/2]
		c.thinned++
	}
	c.samples = append(c.samples, sample{iteration, slices.Clone(values)})
	c.added++
}

// curve returns the points of name k, with the exponents on a logarithmic axis.
func (c *Chart) curve(k int) (points plotter.XYs) {
	for _, s := range c.samples {
		y := s.values[k]
		if c.Logarithmic {
			y = math.Log10(y)
		}
		if math.Abs(y) < 1e300 {
			points = append(points, plotter.XY{X: float64(s.iteration), Y: y})
		}
	}
	return points
}

// WriteSVG draws the chart.
func (c *Chart) WriteSVG(w io.Writer) error {
	p := plot.New()
	p.Title.Text, p.X.Label.Text = c.Title, "iteration"
	grid := plotter.NewGrid()
	grid.Vertical.Color, grid.Horizontal.Color = color.Gray{Y: 225}, color.Gray{Y: 225}
	p.Add(grid)
	for k, name := range c.Names {
		line, marks, err := plotter.NewLinePoints(c.curve(k))
		if err != nil {
			return err
		}
		line.Color, line.Width = plotutil.DarkColors[k], 1.5
		marks.Color, marks.Shape = line.Color, plotutil.Shape(k)
		if p.Add(line); len(line.XYs) > maxMarked {
			p.Legend.Add(name, line)
			continue
		}
		p.Add(marks)
		p.Legend.Add(name, line, marks)
	}
	c.setAxes(p)

	canvas := vgsvg.New(width, height)
	page := draw.New(canvas)
	page.SetColor(color.White)
	page.Fill(page.Path())
	// The legend stands beside the curves, so that it hides none.
	legend := p.Legend
	legend.Top, legend.Left, legend.Padding, p.Legend = true, true, 4, plot.NewLegend()
	const margin, legendWidth vg.Length = 10, 120
	p.Draw(draw.Crop(page, margin, -legendWidth-margin, margin, -margin))
	legend.Draw(draw.Crop(page, width-legendWidth, 0, 0, -3*margin))
	_, err := canvas.WriteTo(w)
	return err
}
