package suite

// families lists the generated cases. Each family's sizes increase.
var families = []struct {
	group, name string
	sizes       []int
}{
	{Kernels, "gemm", []int{32, 128, 500, 2000}},
	{Kernels, "syrk", []int{128, 1500}},
	{Kernels, "symm", []int{128, 1000}},
	{Kernels, "trsm", []int{128, 1500}},
	{Kernels, "gemv", []int{128, 2000}},
	{Kernels, "symv", []int{128, 2000}},
	{Kernels, "cholesky", []int{32, 250, 1000, 4000}},
	{Kernels, "inverse", []int{128, 1000}},
	{Kernels, "eigenvectors", []int{32, 200, 800}},
	{Kernels, "eigenvalues", []int{200, 800}},
	{Schur, "sparse", []int{50, 300}},
	{Schur, "rank-one", []int{50, 200}},
	{Schur, "dense", []int{30, 150}},
	{Sparse, "grid-2d", []int{100, 400}},
	{Sparse, "grid-3d", []int{15, 35}},
	{Solves, "maxcut", []int{100, 250, 500}},
	{Solves, "theta", []int{50, 100, 150}},
	{Solves, "control", []int{10, 20, 35}},
	{Solves, "portfolio", []int{200, 1000, 5000}},
	{Solves, "entropy", []int{200, 1000, 5000}},
	{Solves, "pnorm", []int{200, 1000, 5000}},
	{Nuclear, "epigraph", []int{100, 500}},
	{Nuclear, "semidefinite", []int{100, 500}},
	{QAP, "grid", []int{5, 7, 8}},
	{Scaling, "banded", []int{100_000, 1_000_000}},
}

// Generated returns the cases that need no file, with the given number of the
// smallest sizes of each family, or all sizes for 0.
func Generated(smallest int) []Case {
	var cases []Case
	for _, f := range families {
		for k, size := range f.sizes {
			if smallest == 0 || k < smallest {
				cases = append(cases, Case{Group: f.group, Family: f.name, Size: size})
			}
		}
	}
	return cases
}

// WithMethods repeats each case of the group Solves for every method. The other whole
// solves use hsd, which for a QAP is the Schur path, unless only domain takes them.
func WithMethods(cases []Case, methods []string) []Case {
	var all []Case
	for _, c := range cases {
		names := []string{c.Method}
		switch c.Group {
		case Solves:
			names = methods
		case Nuclear, QAP, Scaling:
			names = []string{"hsd"}
			if c.Family == "epigraph" {
				names = []string{"domain"}
			}
		}
		for _, c.Method = range names {
			all = append(all, c)
		}
	}
	return all
}
