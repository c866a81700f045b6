package main

import (
	"cmp"
	"context"
	"fmt"
	"io"
	"math"
	"slices"
	"strings"
	"time"

	"github.com/dikin-solver/dikin/bench/internal/report"
	"github.com/dikin-solver/dikin/bench/internal/suite"
)

// player is a back end that can take a turn.
type player struct {
	name    string
	measure func(context.Context, suite.Request) suite.Result
}

// scheduler lets the back ends take turns at each case, so that a drift in the speed
// of the machine falls on all of them alike.
type scheduler struct {
	*options
	players  []player
	progress io.Writer
	tooSlow  map[series]string // the size that was over budget
	// repeatWithin, unless it is 0, takes the place of the budget for the turns after the first.
	repeatWithin time.Duration
}

// series is the sizes of one generated family, by one method on one back end.
type series struct {
	group, family, method string
	player                int
}

// play runs the cases in order. If ctx ends, it returns those that it has begun.
func (s *scheduler) play(ctx context.Context, cases []suite.Case) (rows []report.Row) {
	s.tooSlow = map[series]string{}
	start := time.Now()
	for i, c := range cases {
		if ctx.Err() != nil {
			break
		}
		fmt.Fprintf(s.progress, "[%d/%d %v] %s:", i+1, len(cases), time.Since(start).Round(time.Second), c.Name())
		row := report.Row{Case: c, Records: s.playCase(ctx, c)}
		for k, record := range row.Records {
			if record.Counts() {
				fmt.Fprintf(s.progress, "  %s %s", s.players[k].name, strings.TrimSpace(report.Duration(record.Time())))
			} else if record.Outcome != "" {
				fmt.Fprintf(s.progress, "  %s %s", s.players[k].name, record.Outcome)
			}
		}
		fmt.Fprintln(s.progress)
		rows = append(rows, row)
	}
	return rows
}

// playCase gives a back end another turn for as long as one more would fit its budget.
// Each round starts with a different back end.
func (s *scheduler) playCase(ctx context.Context, c suite.Case) []suite.Record {
	records, spent := make([]suite.Record, len(s.players)), make([]time.Duration, len(s.players))
	playing, repeatWithin := len(s.players), cmp.Or(s.repeatWithin, s.budgetFor(c))
	if c.Group == suite.Scaling {
		playing = 1 // it has no dense algebra to compare
	}
	baseline := max(0, slices.IndexFunc(s.players, func(p player) bool { return p.name == "openblas" }))
	for round := range s.repeats {
		for offset := range playing {
			k := (round + offset) % playing
			if c.Family == suite.Yardstick && k != baseline || !plays(s.players[k].name, c) {
				continue
			}
			if round > 0 && (!records[k].Counts() || spent[k]+spent[k]/time.Duration(len(records[k].Samples)) > repeatWithin) {
				continue
			}
			start := time.Now()
			records[k].Add(s.turn(ctx, c, k))
			spent[k] += time.Since(start)
		}
	}
	for k, record := range records {
		if record.Outcome == suite.OverBudget && c.File == "" {
			s.tooSlow[series{c.Group, c.Family, c.Method, k}] = c.Label()
		}
	}
	s.compareBounds(records)
	return records
}

func (s *scheduler) turn(ctx context.Context, c suite.Case, k int) suite.Result {
	if size, ok := s.tooSlow[series{c.Group, c.Family, c.Method, k}]; ok {
		return suite.Result{Outcome: suite.Skipped, Detail: "size " + size + " was over budget"}
	}
	limited, cancel := context.WithTimeout(ctx, s.budgetFor(c))
	defer cancel()
	result := s.players[k].measure(limited, suite.Request{Case: c, Threads: s.threads, Tolerance: s.tolerance})
	switch {
	case result.Outcome == suite.Failed && ctx.Err() != nil:
		return suite.Result{Outcome: suite.Skipped, Detail: "interrupted"}
	case result.Outcome == suite.Failed && limited.Err() != nil:
		return suite.Result{Outcome: suite.OverBudget, Detail: "stopped after " + s.budgetFor(c).String()}
	}
	return result
}

// compareBounds voids the time of a QAP bound that is weaker than another back end's.
// Any low number is a valid bound, so a worker cannot tell that by itself.
func (s *scheduler) compareBounds(records []suite.Record) {
	best := math.Inf(-1)
	for _, record := range records {
		if record.Counts() {
			best = max(best, record.Bound)
		}
	}
	for k, record := range records {
		if record.Counts() && best-record.Bound > max(1e-4, 100*s.tolerance)*(1+math.Abs(best)) {
			records[k].Add(suite.Result{
				Outcome: suite.Wrong, Detail: fmt.Sprintf("the bound is %.10g, where another back end proved %.10g", record.Bound, best),
			})
		}
	}
}
