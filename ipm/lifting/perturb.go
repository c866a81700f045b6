package lifting

// The data of a model are of about unit size. Steps are short from a start that is smaller
// than the solution. But an unbounded optimal set keeps the iterates at the size of the
// start, and a large one then costs the last digits.
const largeStart, smallStart = 1e3, 3

// perturb starts at x = 0, with s and z on the central rays of the cones. That point
// is on the path of a problem with another cost and right-hand side, which has an
// interior even if the model has none. A prediction removes the share α of the change.
func (p *path) perturb(size float64) {
	u, m := &p.point, p.model
	for k := range m.Blocks {
		m.Blocks[k].Centre(u.Point, size, size)
	}
	p.mu = size * size
}
