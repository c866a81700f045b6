package permute

import (
	"fmt"
	"slices"
	"testing"
)

func TestAllYieldsEachPermutationOnce(t *testing.T) {
	for n, want := range []int{1, 1, 2, 6, 24, 120} {
		seen, count := map[string]bool{}, 0
		for p := range All(n) {
			if !slices.Equal(slices.Sorted(slices.Values(p)), Identity(n)) {
				t.Fatalf("%v is not a permutation", p)
			}
			seen[fmt.Sprint(p)] = true
			count++
		}
		if count != want || len(seen) != want {
			t.Errorf("n = %d: %d permutations, %d of them distinct, want %d", n, count, len(seen), want)
		}
	}
}
