package report

import (
	"math"
	"strconv"

	"gonum.org/v1/plot"
	"gonum.org/v1/plot/plotter"
	"gonum.org/v1/plot/plotutil"
	"gonum.org/v1/plot/vg"
	"gonum.org/v1/plot/vg/draw"
)

const plotWidth, plotHeight = 7 * vg.Inch, 4.5 * vg.Inch

type curve struct {
	name   string
	points plotter.XYs
}

// newPlot returns a plot with a logarithmic horizontal axis.
func newPlot(title, xLabel, yLabel string) *plot.Plot {
	p := plot.New()
	p.Title.Text, p.X.Label.Text, p.Y.Label.Text = title, xLabel, yLabel
	makeLogarithmic(&p.X)
	p.Legend.YOffs = vg.Points(6)
	p.Add(plotter.NewGrid())
	return p
}

// makeLogarithmic labels 1, 2 and 5 times the powers of ten, so that an axis that spans
// less than a decade has labels too.
func makeLogarithmic(axis *plot.Axis) {
	axis.Scale = plot.LogScale{}
	axis.Tick.Marker = plot.TickerFunc(func(from, to float64) (ticks []plot.Tick) {
		for exponent := int(math.Floor(math.Log10(from))); math.Pow10(exponent) <= to; exponent++ {
			for _, digit := range []float64{1, 2, 5} {
				tick := plot.Tick{Value: digit * math.Pow10(exponent)}
				if digit == 1 || to < 1e3*from {
					tick.Label = strconv.FormatFloat(tick.Value, 'g', 6, 64)
				}
				if from <= tick.Value && tick.Value <= to {
					ticks = append(ticks, tick)
				}
			}
		}
		return ticks
	})
}

func lineStyle(k int) draw.LineStyle {
	return draw.LineStyle{Color: plotutil.DarkColors[k%len(plotutil.DarkColors)], Width: vg.Points(1.5), Dashes: plotutil.Dashes(k)}
}
