// Package permute enumerates permutations.
package permute

import "iter"

// Identity returns 0 … n−1.
func Identity(n int) []int {
	p := make([]int, n)
	for i := range p {
		p[i] = i
	}
	return p
}

// All yields every permutation of 0 … n−1, the identity first, in one slice
// that it overwrites.
func All(n int) iter.Seq[[]int] {
	return func(yield func([]int) bool) { extend(Identity(n), 0, yield) }
}

// extend yields the permutations that share p[:fixed], until yield refuses one.
func extend(p []int, fixed int, yield func([]int) bool) bool {
	if fixed == len(p) {
		return yield(p)
	}
	for i := fixed; i < len(p); i++ {
		p[fixed], p[i] = p[i], p[fixed]
		if !extend(p, fixed+1, yield) {
			return false
		}
		p[fixed], p[i] = p[i], p[fixed]
	}
	return true
}
