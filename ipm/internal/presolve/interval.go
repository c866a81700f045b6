package presolve

import "math"

// maxWeight bounds the factor by which a row is scaled to stand for another.
const maxWeight = 1e12

// side is a linear row whose live part is scale times a direction d that it shares
// with other rows. It bounds d·x from above if scale is positive, from below if it
// is negative, and from both sides if it is an equality. The zero value is no row.
type side struct {
	row   int
	scale float64
}

func (s side) exists() bool { return s.scale != 0 }

// interval holds the tightest rows on each side of one direction. An equality
// stands on both.
type interval struct{ lower, upper side }

func (in *interval) isPoint() bool { return in.upper.exists() && in.lower == in.upper }

// rows counts the distinct rows of the interval.
func (in *interval) rows() int32 {
	switch {
	case !in.lower.exists() && !in.upper.exists():
		return 0
	case in.lower.exists() && in.upper.exists() && !in.isPoint():
		return 2
	}
	return 1
}

// value is the bound that s puts on its direction, and size is the magnitude
// against which the rounding of that bound is measured.
func (r *reducer) value(s side) float64 { return r.b.value[s.row] / s.scale }
func (r *reducer) size(s side) float64  { return r.b.size(s.row) / math.Abs(s.scale) }

// width returns upper − lower with the size of its terms.
func (r *reducer) width(lower, upper side) (width, size float64) {
	return r.value(upper) - r.value(lower), r.size(lower) + r.size(upper)
}

// absorb adds the row s to the interval, and drops the rows that become
// redundant. A row that contradicts the interval, or whose scale is out of all
// proportion to it, stays in the problem beside it.
func (r *reducer) absorb(in *interval, s side) {
	isEquality := r.kind[s.row] == equality
	if math.IsInf(r.size(s), 0) || !r.comparable(s, in.lower) || !r.comparable(s, in.upper) ||
		(isEquality || s.scale > 0) && in.lower.exists() && crosses(r.width(in.lower, s)) ||
		(isEquality || s.scale < 0) && in.upper.exists() && crosses(r.width(s, in.upper)) {
		return
	}
	switch {
	case in.isPoint():
		r.supersede(in.upper, s)
	case isEquality:
		r.supersede(s, in.lower)
		r.supersede(s, in.upper)
		in.lower, in.upper = s, s
	case s.scale > 0:
		r.tighten(&in.upper, s)
	default:
		r.tighten(&in.lower, s)
	}
	if in.rows() == 2 && meets(r.width(in.lower, in.upper)) {
		r.steps = append(r.steps, step{
			action: joinRows, row: in.upper.row, index: in.lower.row, factor: in.upper.scale / in.lower.scale,
		})
		r.supersede(in.upper, in.lower)
		r.kind[in.upper.row] = equality
		in.lower = in.upper
	}
}

// tighten leaves in *kept the tighter of two inequalities on the same side.
func (r *reducer) tighten(kept *side, s side) {
	if !kept.exists() || r.b.value[s.row]/math.Abs(s.scale) < r.b.value[kept.row]/math.Abs(kept.scale) {
		*kept, s = s, *kept
	}
	r.supersede(*kept, s)
}

// supersede drops a row that kept implies. If the dropped row was the larger, kept
// is scaled up to it, so that its residual bounds the residuals of both.
func (r *reducer) supersede(kept, dropped side) {
	if !dropped.exists() {
		return
	}
	if r.norm(dropped) > r.norm(kept) {
		r.weight[kept.row] = r.norm(dropped) / math.Abs(kept.scale)
	}
	r.drop(dropped.row)
}

// norm is the magnitude of the scale of s, with its weight.
func (r *reducer) norm(s side) float64 {
	return math.Abs(s.scale) * max(1, r.weight[s.row])
}

func (r *reducer) comparable(s, t side) bool {
	return !t.exists() || r.norm(s) <= maxWeight*math.Abs(t.scale) && r.norm(t) <= maxWeight*math.Abs(s.scale)
}
