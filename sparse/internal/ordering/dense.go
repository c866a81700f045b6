package ordering

import (
	"math"
	"math/bits"
	"slices"
)

const (
	// hubDegree is the degree up to which a node is never worth setting aside,
	// unless the graph is tiny.
	hubDegree = 64
	// stepsPerEdge is the time that the hubs are allowed, for each end of an edge.
	stepsPerEdge = 48
)

// denseLimit returns the degree above which a node is set aside. A node of
// degree d costs minimum degree about d² steps, so no limit is above 10√n. Where
// the hubs would still take most of the time it is lower, provided that it sets
// aside no more nodes than the limit itself: those can fill no more among
// themselves than they have edges.
func denseLimit(degree []int32) int32 {
	var hubs []int32
	var n, budget float64
	for _, d := range degree {
		if d != stripped {
			n, budget = n+1, budget+stepsPerEdge*float64(d)
		}
		if d > hubDegree {
			hubs = append(hubs, d)
		}
	}
	slices.Sort(hubs)
	limit := int32(max(16, 10*math.Sqrt(n)))
	for k, d := range hubs {
		if budget -= float64(d) * float64(d); budget < 0 && d <= limit {
			if first, _ := slices.BinarySearch(hubs[:k], d); len(hubs)-first < int(d) {
				return d - 1
			}
		}
	}
	return limit
}

// A sketch stands for the dense nodes next to a variable, so that they count in
// its degree though they are not in the graph. Each has one of the 64 bits,
// which makes the sketch exact for so many.
type sketch struct {
	bits uint64
	size int32
}

// sketchNeighbours returns the sketch of the dense neighbours of every node, or
// nil if no node is dense.
func sketchNeighbours(g *Graph, dense []int32) []sketch {
	if len(dense) == 0 {
		return nil
	}
	sketches := make([]sketch, g.Len())
	for k, v := range dense {
		bit := uint64(1) << (k * 64 / len(dense))
		for _, u := range g.Neighbours(v) {
			sketches[u].bits |= bit
			sketches[u].size++
		}
	}
	return sketches
}

// join makes s the union of s and t, taking the nodes of t to be spread evenly
// over its bits.
func (s *sketch) join(t sketch) {
	if fresh := t.bits &^ s.bits; fresh != 0 {
		s.size += int32(int64(t.size) * int64(bits.OnesCount64(fresh)) / int64(bits.OnesCount64(t.bits)))
	}
	s.bits, s.size = s.bits|t.bits, max(s.size, t.size)
}

// within reports whether s seems to be a subset of t.
func (s sketch) within(t sketch) bool { return s.bits&^t.bits == 0 && s.size <= t.size }
