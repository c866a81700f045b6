package suite

import "slices"

// Yardstick is the family of the cases in whose times the targets are stated.
const Yardstick = "yardstick"

// Target is what a run of the group Targets must give. A zero field asks nothing.
type Target struct {
	// Tolerance and Seconds, the time limit, are settings of the run.
	Tolerance, Seconds float64
	// Lower and Integer are the least values of the two lower bounds.
	Lower, Integer float64
	Proved         bool
	Bytes          int64
	// The time must be at most Ratio times that of the yardstick with the label Against.
	Against string
	Ratio   float64
}

// headline lists the targets on named QAPLIB instances.
var headline = []struct {
	family, instance, method string
	Target
}{
	{"schur", "nug12", "hsd", Target{Tolerance: 1e-6, Lower: 567.985, Bytes: 600e6, Against: "sdpa", Ratio: 0.2}},
	{"schur", "nug15", "hsd", Target{Tolerance: 1e-6, Lower: 1140.555, Bytes: 2.8e9, Against: "cholesky-16758", Ratio: 40}},
	{"default", "nug20", "auto", Target{Integer: 2507, Against: "eigenvectors-362", Ratio: 700}},
	{"default", "tai20a", "auto", Target{Integer: 671675, Against: "eigenvectors-362", Ratio: 700}},
	{"default", "nug30", "auto", Target{Integer: 5950, Bytes: 500e6, Against: "eigenvectors-842", Ratio: 1500}},
	{"proof", "had12", "auto", Target{Proved: true}},
	{"proof", "tai12a", "auto", Target{Proved: true}},
	{"proof", "chr12a", "auto", Target{Proved: true}},
	{"proof", "tai12b", "auto", Target{Proved: true}},
}

// TargetsOf returns the cases of the group Targets: those of the headline whose
// instances are among the given cases, a short run on every QAPLIB instance there,
// and a generated instance of size 50.
func TargetsOf(cases []Case) (targets []Case) {
	add := func(c Case, family, method string, t Target) {
		c.Group, c.Family, c.Method, c.Target = Targets, family, method, &t
		targets = append(targets, c)
	}
	files := slices.DeleteFunc(slices.Clone(cases), func(c Case) bool { return c.Group != QAP || c.File == "" })
	for _, h := range headline {
		if k := slices.IndexFunc(files, func(c Case) bool { return c.Instance == h.instance }); k >= 0 {
			add(files[k], h.family, h.method, h.Target)
		}
	}
	for _, c := range files {
		add(c, "enclosure", "auto", Target{Seconds: 1})
	}
	add(Case{Size: 50}, "large", "auto", Target{Seconds: 60, Bytes: 2e9})
	return targets
}

// WithYardsticks puts each yardstick before the first case that is measured by it.
// SDPA is given the file of that case.
func WithYardsticks(cases []Case) (all []Case) {
	seen := map[string]bool{"": true}
	for _, c := range cases {
		if c.Target != nil && !seen[c.Target.Against] {
			seen[c.Target.Against] = true
			all = append(all, Case{Group: Targets, Family: Yardstick, Instance: c.Target.Against, File: c.File, Target: c.Target})
		}
		all = append(all, c)
	}
	return all
}
