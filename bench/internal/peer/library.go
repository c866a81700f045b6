// Package peer runs other solvers: libraries through a Python script, and programs on
// SDPA files. It needs Linux.
package peer

import (
	"bufio"
	"bytes"
	"context"
	_ "embed"
	"encoding/binary"
	"encoding/json"
	"errors"
	"fmt"
	"io"
	"math"
	"os/exec"
	"slices"
	"strings"
	"time"

	"github.com/dikin-solver/dikin/conic"
	"github.com/dikin-solver/dikin/sparse"
)

//go:embed solve.py
var script string

// Interpreter is where build/install-peers.sh puts the libraries, from the top of the module.
const Interpreter = "bench/.venv/bin/python"

// Answer is what a solver found, in Dikin's terms, and what that cost.
type Answer struct {
	conic.Solution
	Words               string // the status in the solver's own terms
	EitherInfeasible    bool   // the problem or its dual is, and the solver does not say which
	Seconds, CPUSeconds float64
	PeakBytes           int64
}

// Settings are the same for every solver.
type Settings struct {
	Tolerance float64
	Threads   int
	MinTime   time.Duration // for how long a library's call is repeated; if 0, it is not measured
}

// Library is a solver in a Python process. It is not safe for concurrent use.
type Library struct {
	Version string

	name, python string
	environment  []string
	process      *exec.Cmd
	requests     io.Writer
	replies      *bufio.Reader
	complaints   bytes.Buffer
}

// StartLibrary has an interpreter import a solver. The caller must Close it.
func StartLibrary(name, python string, environment []string) (*Library, error) {
	l := &Library{name: name, python: python, environment: environment}
	return l, l.start()
}

func (l *Library) start() (err error) {
	process := exec.Command(l.python, "-c", script, l.name)
	l.complaints.Reset()
	process.Env, process.Stderr, process.WaitDelay = l.environment, &l.complaints, time.Second
	if l.requests, err = process.StdinPipe(); err != nil {
		return err
	}
	replies, err := process.StdoutPipe()
	if err != nil {
		return err
	}
	if err := process.Start(); err != nil {
		return err
	}
	l.process, l.replies = process, bufio.NewReader(replies)
	version, err := l.replies.ReadString('\n')
	if err != nil {
		return l.fail(err)
	}
	l.Version = strings.TrimSpace(version)
	return nil
}

// Close ends the process.
func (l *Library) Close() {
	if l.process != nil {
		_ = l.process.Process.Kill() // it may have ended already
		_ = l.process.Wait()
		l.process = nil
	}
}

// fail ends the process, and adds its last words to err.
func (l *Library) fail(err error) error {
	l.Close()
	return fmt.Errorf("%w: %s", err, lastLine(l.complaints.String()))
}

func lastLine(text string) string {
	text = strings.TrimSpace(text)
	return text[strings.LastIndexByte(text, '\n')+1:]
}

// Solve times the solver's call, from its own matrices to its result. PeakBytes is the
// growth of resident memory during the call. The solver is killed when ctx ends.
func (l *Library) Solve(ctx context.Context, p *conic.Problem, settings Settings) (*Answer, error) {
	canonical, err := p.Canonical()
	if err != nil {
		return nil, err
	}
	r, err := restate(canonical)
	if err != nil {
		return nil, err
	}
	if err := scopes[l.name].admit(r); err != nil {
		return nil, err
	}
	if l.process == nil {
		return nil, errors.New("the interpreter has ended")
	}
	process := l.process.Process
	spare := context.AfterFunc(ctx, func() { _ = process.Kill() })
	answer, err := l.exchange(r, settings)
	if !spare() {
		err = ctx.Err()
	}
	if err != nil {
		// Start again now, so that the next problem is not charged for it.
		return nil, errors.Join(l.fail(err), l.start())
	}
	return answer, nil
}

func (l *Library) exchange(r *restated, settings Settings) (*Answer, error) {
	request, err := json.Marshal(map[string]any{
		"Rows": r.rows, "Columns": r.cols, "Cones": r.cones,
		"Tolerance": settings.Tolerance, "Threads": settings.Threads, "MinSeconds": settings.MinTime.Seconds(),
	})
	if err != nil {
		return nil, err
	}
	p, c, a, b := r.data()
	request = appendFloats(appendMatrix(appendFloats(appendMatrix(append(request, '\n'), p), c), a), b)
	if _, err := l.requests.Write(request); err != nil {
		return nil, err
	}
	line, err := l.replies.ReadBytes('\n')
	if err != nil {
		return nil, err
	}
	var reply struct {
		Answer
		HasVectors bool
	}
	if err := json.Unmarshal(line, &reply); err != nil || !reply.HasVectors {
		return &reply.Answer, err
	}
	vectors := make([]float64, r.cols+2*r.rows)
	if err := binary.Read(l.replies, binary.LittleEndian, vectors); err != nil {
		return nil, err
	}
	r.restore(&reply.Solution, vectors[:r.cols], vectors[r.cols:][:r.rows], vectors[r.cols+r.rows:])
	return &reply.Answer, nil
}

func appendMatrix(data []byte, m *sparse.Matrix) []byte {
	for _, i := range slices.Concat(m.Start, m.Index) {
		data = binary.LittleEndian.AppendUint64(data, uint64(i))
	}
	return appendFloats(data, m.Value)
}

func appendFloats(data []byte, values []float64) []byte {
	for _, v := range values {
		data = binary.LittleEndian.AppendUint64(data, math.Float64bits(v))
	}
	return data
}
