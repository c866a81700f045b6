package peer

import (
	"errors"
	"fmt"
	"maps"
	"slices"
)

// ErrUnsupported marks a problem of a kind that a solver does not take.
var ErrUnsupported = errors.New("unsupported")

// scope is the features that a library lacks, and those of which it needs one, if any.
// A feature is the kind of a cone, or "quadratic".
type scope struct{ lacks, needs []string }

var (
	nonsymmetric = []string{"exponential", "power", "generalised power"}
	nonlinear    = slices.Concat(nonsymmetric, []string{"second-order", "semidefinite"})

	scopes = map[string]scope{
		"clarabel":       {},
		"clarabel-tuned": {needs: nonsymmetric}, // its setting has no effect on the rest
		"ecos":           {lacks: []string{"quadratic", "power", "generalised power", "semidefinite"}},
		"highs-hipo":     {lacks: nonlinear},
		"highs-ipx":      {lacks: slices.Concat(nonlinear, []string{"quadratic"})},
	}
)

// LibraryNames returns the names that StartLibrary takes.
func LibraryNames() []string { return slices.Sorted(maps.Keys(scopes)) }

func (s scope) admit(r *restated) error {
	features := map[string]bool{"quadratic": len(r.original.P.Value) > 0}
	for _, k := range r.cones {
		features[k.Kind] = true
	}
	has := func(feature string) bool { return features[feature] }
	if k := slices.IndexFunc(s.lacks, has); k >= 0 {
		return fmt.Errorf("%w: it takes no %s problem", ErrUnsupported, s.lacks[k])
	}
	if s.needs != nil && !slices.ContainsFunc(s.needs, has) {
		return fmt.Errorf("%w: it is for other cones", ErrUnsupported)
	}
	return nil
}
