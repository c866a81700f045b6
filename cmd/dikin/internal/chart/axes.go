package chart

import (
	"math"
	"strconv"

	"gonum.org/v1/plot"
)

// setAxes gives both axes a range that is not empty, and round labels.
func (c *Chart) setAxes(p *plot.Plot) {
	if p.Y.Min > p.Y.Max {
		p.X.Min, p.X.Max, p.Y.Min, p.Y.Max = 0, 0, 0, 0
	}
	p.X.Max = max(p.X.Max, p.X.Min+1)
	p.X.Tick.Marker = ticks(1, func(x float64) string { return strconv.Itoa(int(x)) })
	if c.Logarithmic {
		p.Y.Min, p.Y.Max = math.Floor(p.Y.Min), math.Floor(p.Y.Max)+1
		p.Y.Tick.Marker = ticks(1, func(y float64) string { return "1e" + strconv.Itoa(int(y)) })
		return
	}
	space := max(0.05*(p.Y.Max-p.Y.Min), 1e-6*math.Abs(p.Y.Max))
	if space < 1e-300 {
		space = 1
	}
	p.Y.Min, p.Y.Max = p.Y.Min-space, p.Y.Max+space
	p.Y.Tick.Marker = ticks(0, func(y float64) string { return strconv.FormatFloat(y, 'g', 9, 64) })
}

// ticks marks up to a dozen multiples of 1, 2 or 5 times a power of ten, at a spacing
// of no less than least.
func ticks(least float64, label func(float64) string) plot.TickerFunc {
	return func(from, to float64) (marks []plot.Tick) {
		spacing := max(least, (to-from)/11)
		power := math.Pow10(int(math.Floor(math.Log10(spacing))))
		for _, multiple := range []float64{1, 2, 5, 10} {
			if multiple*power >= spacing {
				spacing = multiple * power
				break
			}
		}
		for k := int(math.Ceil(from / spacing)); float64(k)*spacing <= to; k++ {
			marks = append(marks, plot.Tick{Value: float64(k) * spacing, Label: label(float64(k) * spacing)})
		}
		return marks
	}
}
