package peer

import (
	"context"
	"encoding/json"
	"errors"
	"fmt"
	"math"
	"os"
	"os/exec"
	"path/filepath"
	"regexp"
	"strconv"
	"strings"
	"time"

	"github.com/dikin-solver/dikin/conic"
	"github.com/dikin-solver/dikin/format"
)

// reducedTolerance is the residual up to which a program that gives up is taken to be
// optimal at reduced accuracy. Its gap is not asked for, since the reference judges the objective.
const reducedTolerance = 1e-4

// gnuTime measures a program's peak memory. That of a child of this process would
// include the peak of this process.
const gnuTime = "/usr/bin/time"

// Program is a solver that reads an SDPA file.
type Program struct {
	path string
	// arguments prepares a run in a folder. If vectors is not empty, the run writes them there.
	arguments func(folder, file, vectors string, s Settings) ([]string, error)
	// read finds the answer in what a run printed.
	read func(log string, exitCode int) (*Answer, error)
	// vectors reads x, s and z into a solution.
	vectors func(text string, p *conic.Problem, solution *conic.Solution) error
}

// Find returns an error unless the program and the tools that measure it are installed.
func (p Program) Find() error {
	for _, tool := range []string{p.path, gnuTime, "setpriv"} {
		if _, err := exec.LookPath(tool); err != nil {
			return err
		}
	}
	return nil
}

var (
	versionLine = regexp.MustCompile(`(?m)^(?:CSDP |SDPA \(Version )([\d.]+)`)
	kernelLine  = regexp.MustCompile(`(?m)^Core: (\w+)`)
)

// Identify returns the version of CSDP or SDPA, and the kernel that its OpenBLAS chooses.
func (p Program) Identify(ctx context.Context, environment []string) (version, kernel string) {
	command := exec.CommandContext(ctx, p.path)
	command.Env = append(environment[:len(environment):len(environment)], "OPENBLAS_VERBOSE=2")
	usage, _ := command.CombinedOutput() // it complains of having no file
	return lastMatch(versionLine, string(usage)), lastMatch(kernelLine, string(usage))
}

// Solve times a whole process on an uncompressed file with an absolute path. If the
// problem in the file is given too, the process also writes its vectors. It is killed
// when ctx ends.
func (p Program) Solve(ctx context.Context, file string, problem *conic.Problem, s Settings, environment []string) (*Answer, error) {
	folder, err := os.MkdirTemp("", "dikin-peer")
	if err != nil {
		return nil, err
	}
	defer os.RemoveAll(folder)
	var vectors string
	if problem != nil {
		vectors = filepath.Join(folder, "vectors")
	}
	arguments, err := p.arguments(folder, file, vectors, s)
	if err != nil {
		return nil, err
	}
	// setpriv makes the program end with GNU time, which is what ctx kills.
	command := exec.CommandContext(ctx, gnuTime, append([]string{"--format=\n%M", "setpriv", "--pdeathsig=KILL", p.path}, arguments...)...)
	var complaints strings.Builder
	command.Dir, command.Env, command.Stderr = folder, environment, &complaints
	start := time.Now()
	log, err := command.Output()
	elapsed, state := time.Since(start), command.ProcessState
	if state == nil || ctx.Err() != nil {
		return nil, errors.Join(err, ctx.Err())
	}
	answer, err := p.read(string(log), state.ExitCode())
	if err != nil {
		return nil, fmt.Errorf("%w: %s", err, strings.Join(strings.Fields(lastLine(string(log))+" "+complaints.String()), " "))
	}
	kibibytes, _ := strconv.ParseInt(lastLine(complaints.String()), 10, 64) // 0 stands for no figure
	answer.Seconds, answer.CPUSeconds = elapsed.Seconds(), (state.UserTime() + state.SystemTime()).Seconds()
	answer.PeakBytes = kibibytes << 10
	if problem == nil {
		return answer, nil
	}
	text, err := os.ReadFile(vectors)
	if err != nil {
		return nil, err
	}
	return answer, p.vectors(string(text), problem, &answer.Solution)
}

// Dikin is the command at a path.
func Dikin(path string) Program {
	return Program{
		path: path,
		arguments: func(_, file, vectors string, s Settings) ([]string, error) {
			arguments := []string{"solve", file, "--json", "--tol", fmt.Sprint(s.Tolerance), "--threads", strconv.Itoa(s.Threads)}
			if vectors != "" {
				arguments = append(arguments, "--solution", vectors)
			}
			return arguments, nil
		},
		read: func(log string, _ int) (*Answer, error) {
			answer := new(Answer)
			err := json.Unmarshal([]byte(log), &answer.Solution)
			answer.Words = answer.Status.String()
			return answer, err
		},
		vectors: func(text string, _ *conic.Problem, solution *conic.Solution) error {
			result, err := format.ReadResult(strings.NewReader(text), "the solution", format.Options{})
			if err == nil {
				*solution = *result.Solution
			}
			return err
		},
	}
}

// lastMatch returns the first group of the last match, or nothing.
func lastMatch(pattern *regexp.Regexp, text string) string {
	matches := pattern.FindAllStringSubmatch(text, -1)
	if matches == nil {
		return ""
	}
	return matches[len(matches)-1][1]
}

// figure returns the number after the last label and its : or = in a log, or NaN.
func figure(log, label string) float64 {
	v, err := strconv.ParseFloat(lastMatch(regexp.MustCompile(regexp.QuoteMeta(label)+` *[:=] *(\S+)`), log), 64)
	if err != nil {
		return math.NaN()
	}
	return v
}

// nearlyOptimal returns AlmostOptimal if the labelled errors are all small, and otherwise Unknown.
func nearlyOptimal(log string, labels ...string) conic.Status {
	for _, label := range labels {
		if !(math.Abs(figure(log, label)) <= reducedTolerance) {
			return conic.Unknown
		}
	}
	return conic.AlmostOptimal
}

func parseFloats(words []string) (values []float64, err error) {
	values = make([]float64, len(words))
	for k := 0; k < len(words) && err == nil; k++ {
		values[k], err = strconv.ParseFloat(words[k], 64)
	}
	return values, err
}
