package ordering

// Delay moves each hollow node of an order that comes before all its free neighbours to
// just after the first of them. A hollow node has a zero on the diagonal until a
// neighbour is eliminated. The fill hardly changes, as that neighbour would have been
// joined to all the others anyway.
func Delay(g *Graph, order []int32, hollow []bool) []int32 {
	if hollow == nil || order == nil {
		return order
	}
	const (
		untouched = iota
		waiting   // its turn has come
		filled    // a neighbour is eliminated
	)
	state := make([]uint8, g.Len())
	// The nodes that wait leave room for themselves, so the order is rewritten in place.
	delayed := order[:0]
	var waiters []int32
	for _, v := range order {
		if hollow[v] && state[v] == untouched {
			state[v], waiters = waiting, append(waiters, v)
			continue
		}
		delayed = append(delayed, v)
		for _, u := range g.Neighbours(v) {
			if state[u] == waiting {
				delayed = append(delayed, u)
			}
			state[u] = filled
		}
	}
	for _, v := range waiters {
		if state[v] == waiting {
			delayed = append(delayed, v)
		}
	}
	return delayed
}
