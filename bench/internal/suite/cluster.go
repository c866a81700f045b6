package suite

// MPI names the back end that runs as many ranks, of one thread, as the others have threads.
const MPI = "mpi"

// ClusterCases returns the cases of the group Cluster, whose Schur complements have
// orders from about 1,000 to 6,300.
func ClusterCases() (cases []Case) {
	add := func(family string, sizes ...int) {
		for _, size := range sizes {
			cases = append(cases, Case{Group: Cluster, Family: family, Size: size, Method: "hsd"})
		}
	}
	add("theta", 200, 300)
	add("grid", 8, 9, 10, 11, 12)
	return cases
}
