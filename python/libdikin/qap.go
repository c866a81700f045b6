package main

import (
	"context"
	"encoding/json"

	"gonum.org/v1/gonum/mat"

	"github.com/dikin-solver/dikin/blas"
	"github.com/dikin-solver/dikin/qap"
)

// qapData is the data of the task "qap".
type qapData struct {
	A, B, Linear *compressed
	Fixed        map[int]int
	Checkpoint   string
}

func solveQAP(ctx context.Context, j *job, r *request) ([]byte, error) {
	var data qapData
	if err := json.Unmarshal(r.Data, &data); err != nil {
		return nil, err
	}
	s, err := r.Settings.limits(j)
	if err != nil {
		return nil, err
	}
	instance := qap.Instance{A: r.matrix(data.A), B: r.matrix(data.B), Linear: r.matrix(data.Linear), Fixed: data.Fixed}
	result, err := qap.Solve(ctx, instance, qap.Settings{
		Method: r.Settings.Method, Tolerance: s.Tolerance, MaxIterations: s.MaxIterations,
		TimeLimit: s.TimeLimit, Threads: s.Threads, MaxMemory: s.MaxMemory, Log: s.Log, Checkpoint: data.Checkpoint,
	})
	if err != nil {
		return nil, err
	}
	contents := fields{
		"status": result.Status, "lower_bound": result.LowerBound, "integer_bound": result.IntegerBound,
		"upper_bound": result.UpperBound, "permutation": result.Permutation, "proved_optimal": result.ProvedOptimal,
		"iterations": result.Iterations, "seconds": result.Elapsed.Seconds(), "method": result.Method,
		"backend": blas.Backend(),
	}
	if result.Weights != nil {
		contents["weights"] = mat.DenseCopyOf(result.Weights).RawMatrix().Data
	}
	if result.CheckpointErr != nil {
		contents["warning"] = result.CheckpointErr.Error()
	}
	return encode("result", contents), nil
}
