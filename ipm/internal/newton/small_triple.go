package newton

// The functions here are those of small.go spelt out for three rows, which most small
// cones have.

type row3 struct{ x, y, z float64 }

func (u row3) dot(v row3) float64 { return u.x*v.x + u.y*v.y + u.z*v.z }

func (u row3) minus(a float64, v row3) row3 { return row3{u.x - a*v.x, u.y - a*v.y, u.z - a*v.z} }

// multiplier returns the multiple of the pivot row that is taken from u.
func multiplier(u, pivot row3, square float64) float64 {
	if square > 0 {
		return u.dot(pivot) / square
	}
	return 0
}

func orthogonalise3(root, t *[9]float64, squares *[3]float64) {
	v := [3]row3{{root[0], root[1], root[2]}, {root[3], root[4], root[5]}, {root[6], root[7], root[8]}}
	*squares = [3]float64{v[0].dot(v[0]), v[1].dot(v[1]), v[2].dot(v[2])}
	i, j, k := 0, 1, 2 // the order of the pivots
	if squares[j] > squares[i] {
		i, j = j, i
	}
	if squares[k] > squares[i] {
		i, k = k, i
	}
	ji, ki := multiplier(v[j], v[i], squares[i]), multiplier(v[k], v[i], squares[i])
	second, third := v[j].minus(ji, v[i]), v[k].minus(ki, v[i])
	if third.dot(third) > second.dot(second) {
		j, k, ji, ki, second, third = k, j, ki, ji, third, second
	}
	squares[j] = second.dot(second)
	kj := multiplier(third, second, squares[j])
	third = third.minus(kj, second)
	squares[k] = third.dot(third)
	*t = [9]float64{1, 0, 0, 0, 1, 0, 0, 0, 1}
	t[3*j+i], t[3*k+j], t[3*k+i] = -ji, -kj, kj*ji-ki
}

// assemble3 writes the three columns of a rotated block, each with its diagonal entry last.
func assemble3(values, rows []float64, t *[9]float64, diagonal *[3]float64) {
	n := len(rows) / 3
	u, v, w := values[:n+1], values[n+1:][:n+1], values[2*n+2:][:n+1]
	for c := range n {
		x, y, z := rows[c], rows[n+c], rows[2*n+c]
		u[c], v[c], w[c] = t[0]*x+t[1]*y+t[2]*z, t[3]*x+t[4]*y+t[5]*z, t[6]*x+t[7]*y+t[8]*z
	}
	u[n], v[n], w[n] = -diagonal[0], -diagonal[1], -diagonal[2]
}

func rotate3(v *[3]float64, t *[9]float64) {
	x, y, z := v[0], v[1], v[2]
	v[0], v[1], v[2] = t[0]*x+t[1]*y+t[2]*z, t[3]*x+t[4]*y+t[5]*z, t[6]*x+t[7]*y+t[8]*z
}

func rotateBack3(v *[3]float64, t *[9]float64) {
	x, y, z := v[0], v[1], v[2]
	v[0], v[1], v[2] = t[0]*x+t[3]*y+t[6]*z, t[1]*x+t[4]*y+t[7]*z, t[2]*x+t[5]*y+t[8]*z
}
