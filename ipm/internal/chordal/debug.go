package chordal

import (
	"fmt"
	"os"
	"strconv"
)

func knob(name string, v float64) float64 {
	if x, err := strconv.ParseFloat(os.Getenv(name), 64); err == nil {
		return x
	}
	return v
}

func debug(t *tree, whole float64) {
	if os.Getenv("DBG") == "" {
		return
	}
	s, k := "", 0
	for i := len(t.nodes) - 1; i >= 0; i-- {
		if n := t.nodes[i]; n.mergedInto == nil {
			if k++; k < 14 || n.size() > 100 {
				s += fmt.Sprintf(" %d/%d/%d", n.size(), len(n.separator), n.unknowns)
			}
		}
	}
	fmt.Fprintf(os.Stderr, "tree %.2e share %.2f k=%d %s\n", t.cost(), t.cost()/whole, k, s)
}
