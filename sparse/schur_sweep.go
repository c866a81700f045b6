package sparse

// schurPair is the symmetric outer product weight·(x·yᵀ + y·xᵀ).
//
// Every formula writes L·Aᵢ·R + R·Aᵢ·L as a sum H of these. Then Mᵢⱼ is the sum
// of weight·H[a][b] over the terms of Aⱼ.
type schurPair struct {
	x, y   []float64
	weight float64
}

// sweepSchurPairs adds weight·H[a][b] of each term to the same place in dst,
// where H is the sum of the pairs, whose vectors have one length.
func sweepSchurPairs(dst []float64, terms []schurTerm, pairs []schurPair) {
	for ; len(pairs) >= 2; pairs = pairs[2:] {
		sweepTwoPairs(dst, terms, &pairs[0], &pairs[1])
	}
	if len(pairs) == 1 {
		sweepOnePair(dst, terms, &pairs[0])
	}
}

func sweepOnePair(dst []float64, terms []schurTerm, p *schurPair) {
	x, y, weight := p.x, p.y[:len(p.x)], p.weight
	dst = dst[:len(terms)]
	for k, t := range terms {
		a, b := t.a, t.b
		dst[k] += weight * t.weight * (x[a]*y[b] + x[b]*y[a])
	}
}

func sweepTwoPairs(dst []float64, terms []schurTerm, p, q *schurPair) {
	x, y, first := p.x, p.y[:len(p.x)], p.weight
	u, v, second := q.x[:len(x)], q.y[:len(x)], q.weight
	dst = dst[:len(terms)]
	for k, t := range terms {
		a, b := t.a, t.b
		dst[k] += t.weight * (first*(x[a]*y[b]+x[b]*y[a]) + second*(u[a]*v[b]+u[b]*v[a]))
	}
}

// appendSchurPairs appends the outer products of a term, given the rows a and b
// of L and of R. The two coincide if L = R or a = b.
func appendSchurPairs(pairs []schurPair, t schurTerm, same bool, leftA, leftB, rightA, rightB []float64) []schurPair {
	if same || t.a == t.b {
		return append(pairs, schurPair{leftA, rightB, 2 * t.weight})
	}
	return append(pairs, schurPair{leftA, rightB, t.weight}, schurPair{leftB, rightA, t.weight})
}
