package driver

import (
	"cmp"
	"context"
	"fmt"

	"github.com/dikin-solver/dikin/internal/cluster"
	"github.com/dikin-solver/dikin/internal/memory"
	"github.com/dikin-solver/dikin/ipm"
)

// makeRoom refuses a job that does not fit in memory. If ctx has other ranks, it
// spreads the job's Schur complement over them, and counts the memory of one rank.
func (r *run) makeRoom(ctx context.Context, job *Job, a *ipm.Analysis) error {
	what, team := "the solve", cluster.From(ctx)
	if ranks := team.Size(); ranks > 1 {
		r.log.printf("ranks      %s\n", cluster.Describe(a.SchurOrder, ranks))
		if cluster.Spreads(a.SchurOrder, ranks) {
			what, a.Bytes = fmt.Sprintf("each of %d ranks", ranks), int64(cluster.Bytes(float64(a.Bytes), a.SchurOrder, ranks))
			job.plan.Spread(team, a.Bytes, r.settings.MaxMemory)
		}
	}
	return memory.Check(what, a.Bytes, r.settings.MaxMemory)
}

// close frees what other ranks hold, and fails if they had no room for it.
func (j *Job) close() (err error) {
	for _, system := range j.systems {
		err = cmp.Or(err, system.Close())
	}
	return err
}
