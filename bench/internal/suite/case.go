// Package suite lists the benchmark cases, and defines what the driver and its
// workers say to each other.
package suite

import "strconv"

// The groups of cases.
const (
	Kernels = "kernels"
	Schur   = "schur"
	Sparse  = "sparse"
	Solves  = "solves"
	Nuclear = "nuclear"
	QAP     = "qap"
	Scaling = "scaling"
	Targets = "targets" // runs only if it is named
	Cluster = "cluster" // likewise
)

// Groups returns the names of all groups, in the order in which they run.
func Groups() []string {
	return []string{Kernels, Schur, Sparse, Solves, Nuclear, QAP, Scaling, Targets, Cluster}
}

// Case is one piece of work to time: generated from Family and Size, or read from File.
type Case struct {
	Group  string
	Family string // for a file, its set
	Size   int
	Method string // only for whole solves

	File, Instance string
	Reference      *Reference
	Target         *Target // only in the group Targets
}

// Reference is the known answer to a problem file.
type Reference struct {
	Statuses  []string // any one of them is right
	Objective float64  // if the status is optimal; for a QAP, the least cost of a permutation
	Tolerance float64  // relative to 1 + |Objective|
}

// Label tells the case from the others of its family: the name of a file, or a size.
func (c Case) Label() string {
	if c.File != "" {
		return c.Instance
	}
	return strconv.Itoa(c.Size)
}

// Problem names the input of the case.
func (c Case) Problem() string { return c.Group + "/" + c.Family + "/" + c.Label() }

// Name is Problem with the method.
func (c Case) Name() string {
	if c.Method == "" {
		return c.Problem()
	}
	return c.Problem() + "/" + c.Method
}

// Request asks a worker for one turn.
type Request struct {
	Case
	Threads   int
	Tolerance float64 // of whole solves; 0 is the group's default
	Peers     bool    // measure and judge a whole solve as those of other solvers are
}

// Outcome says whether a time counts, and if not, why.
type Outcome string

// The outcomes of a turn.
const (
	Checked    Outcome = "ok"
	Unsolved   Outcome = "unsolved"    // the method stopped short of a verdict
	Refused    Outcome = "refused"     // the method does not take this problem
	Wrong      Outcome = "wrong"       // the answer failed its check
	Failed     Outcome = "failed"      // the input was unreadable or the worker died
	OverBudget Outcome = "over budget" // the worker was stopped
	Skipped    Outcome = "skipped"     // a smaller size was over budget, or the run was interrupted
)

// Result is a worker's answer to a Request.
type Result struct {
	Outcome    Outcome
	Detail     string // the reason for any outcome but Checked; for a target, what the run found
	Seconds    float64
	Flops      float64 // nominal count; 0 if there is none
	Iterations int
	PeakBytes  int64   // of the whole worker
	Bound      float64 // the lower bound of a QAP, on which back ends must agree

	// The rest is known only beside peers, where PeakBytes may be the growth during a call.
	CPUSeconds        float64
	Claimed, Verified Grade // by the solver, and by the checker if there were vectors
	NearMiss          bool  // the verdict is right, and the objective not far outside its tolerance
}

// Identity is what a worker says of its own build.
type Identity struct{ Backend, Kernel string }
