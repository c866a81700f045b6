package symbolic

// heavyChildren returns the child with the longest column of each node, which is
// the one to share a supernode with it, or −1. The root has none.
func (t *Tree) heavyChildren() []int32 {
	root := len(t.Parent)
	heavy := make([]int32, root+1)
	for j := range heavy {
		heavy[j] = -1
	}
	for j, p := range t.Parent {
		if heavy[p] < 0 || t.Count[j] >= t.Count[heavy[p]] {
			heavy[p] = int32(j)
		}
	}
	heavy[root] = -1
	return heavy
}

// classify reports which columns belong in supernodes. The ancestors of such a
// column do too.
func (t *Tree) classify(heavy []int32, limits Thresholds) []bool {
	root := len(t.Parent)
	wide := make([]bool, root+1)
	fan := make([]int32, root+1)
	for j, p := range t.Parent {
		if fan[j] >= limits.Fan || heavy[j] >= 0 && t.Count[j] > Reach {
			wide[j] = true
		}
		if t.Count[j] >= fanLength {
			fan[p]++
		}
		if wide[j] || t.Count[j] >= limits.Short {
			wide[p] = true
		}
	}
	for j := root - 1; j >= 0; j-- {
		if child := heavy[j]; wide[j] && child >= 0 && t.Count[child] == t.Count[j]+1 {
			wide[child] = true
		}
	}
	return wide[:root]
}

// separate moves the thin columns in front of the wide ones, each kind in the
// order of place, and returns their number.
func (t *Tree) separate(wide []bool, place []int32) (thin int) {
	sequence := make([]int32, len(wide))
	for j, w := range wide {
		sequence[place[j]] = int32(j)
		if !w {
			thin++
		}
	}
	nextThin, nextWide := int32(0), int32(thin)
	for _, j := range sequence {
		if wide[j] {
			place[j] = nextWide
			nextWide++
		} else {
			place[j] = nextThin
			nextThin++
		}
	}
	t.permute(place)
	return thin
}

// supernodeEnds divides the columns from first on into supernodes, and returns
// the column that follows each. One that is too wide becomes equal panels.
func (t *Tree) supernodeEnds(first int) (ends []int32) {
	for first < len(t.Parent) {
		width := t.relaxedWidth(first)
		panels := (width + MaxWidth - 1) / MaxWidth
		for k := range panels {
			ends = append(ends, int32(first+(k+1)*width/panels))
		}
		first += width
	}
	return ends
}

// exactWidth returns the number of columns from first on whose patterns nest
// with no zero between them.
func (t *Tree) exactWidth(first int) int {
	j := first + 1
	for j < len(t.Parent) && int(t.Parent[j-1]) == j && t.Count[j-1] == t.Count[j]+1 {
		j++
	}
	return j - first
}

// relaxedWidth returns the width of the supernode that starts at first. It takes
// in parents for as long as few enough zeros have to be stored.
func (t *Tree) relaxedWidth(first int) int {
	end := first + t.exactWidth(first)
	zeros := 0.0
	for end < len(t.Parent) && int(t.Parent[end-1]) == end {
		next := end + t.exactWidth(end)
		zeros += float64(end-first) * float64(t.Count[end]+1-t.Count[end-1])
		width := float64(next - first)
		if zeros > zeroShare(next-first)*width*((width+1)/2+float64(t.Count[next-1])) {
			break
		}
		end = next
	}
	return end - first
}

// zeroShare returns the share of stored zeros that a supernode may have. A
// narrow one gains more from growing than the solves lose by reading the zeros.
func zeroShare(width int) float64 {
	switch {
	case width <= 8:
		return 0.4
	case width <= 16:
		return 0.25
	case width <= 48:
		return 0.1
	}
	return 0.03
}
