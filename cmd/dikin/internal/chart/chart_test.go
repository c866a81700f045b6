package chart

import (
	"bytes"
	"encoding/xml"
	"math"
	"strings"
	"testing"
)

func TestALongRunKeepsItsEndsAndAnEvenSample(t *testing.T) {
	c := Chart{Names: []string{"x"}}
	for i := range 100_003 {
		c.Add(i, float64(-i))
	}
	points := c.curve(0)
	last := len(points) - 1
	if last < maxSamples/2 || last >= maxSamples || points[last].X != 100_002 {
		t.Fatalf("there are %d points, up to %v", len(points), points[last])
	}
	for k, p := range points[:last] {
		if p.X != float64(128*k) || p.Y != -p.X {
			t.Fatalf("point %d is %v", k, p)
		}
	}
}

func TestAnyValuesAreDrawn(t *testing.T) {
	for _, values := range [][]float64{
		{}, {0}, {1}, {1e20, 1e20}, {math.NaN(), math.Inf(1), math.Inf(-1)}, {-1e299, 1e299, math.MaxFloat64}, {5e-324, 1e-320}, {1, 1 + 1e-15},
	} {
		for _, logarithmic := range []bool{false, true} {
			c := Chart{Title: "a <b> & c", Names: []string{"curve"}, Logarithmic: logarithmic}
			for i, v := range values {
				c.Add(i, v)
			}
			var out bytes.Buffer
			if err := c.WriteSVG(&out); err != nil {
				t.Fatal(err)
			}
			err := xml.Unmarshal(out.Bytes(), new(struct{}))
			if svg := out.String(); err != nil || !strings.Contains(svg, ">curve<") || strings.Contains(svg, "NaN") || strings.Contains(svg, "Inf") {
				t.Errorf("%v gives the error %v in\n%s", values, err, svg)
			}
		}
	}
}
