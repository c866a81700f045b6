package main

import (
	"encoding/json"
	"fmt"

	"github.com/dikin-solver/dikin/barrier"
)

// coneRun stands for Count equal cones in a row. Value is the JSON of the Go type.
type coneRun struct {
	Type  string
	Value json.RawMessage
	Count int
}

var coneTypes = map[string]func(json.RawMessage) (barrier.Cone, error){
	"Zero":              parse[barrier.Zero],
	"Nonnegative":       parse[barrier.Nonnegative],
	"SecondOrder":       parse[barrier.SecondOrder],
	"PSD":               parse[barrier.PSD],
	"DoublyNonnegative": parse[barrier.DoublyNonnegative],
	"Exponential":       parse[barrier.Exponential],
	"DualExponential":   parse[barrier.DualExponential],
	"Power":             parse[barrier.Power],
	"DualPower":         parse[barrier.DualPower],
	"NesterovPower":     parse[barrier.NesterovPower],
	"GenPower":          parse[barrier.GenPower],
	"DualGenPower":      parse[barrier.DualGenPower],
	"PNorm":             parse[barrier.PNorm],
	"ExpEpigraph":       parse[barrier.ExpEpigraph],
	"EntropyEpigraph":   parse[barrier.EntropyEpigraph],
	"PowerEpigraph":     parse[barrier.PowerEpigraph],
	"MatrixEpigraph":    parse[barrier.MatrixEpigraph],
	"QuantumEntropy":    parse[barrier.QuantumEntropy],
}

func parse[T barrier.Cone](value json.RawMessage) (barrier.Cone, error) {
	var cone T
	err := json.Unmarshal(value, &cone)
	return cone, err
}

func expand(runs []coneRun) ([]barrier.Cone, error) {
	var cones []barrier.Cone
	for _, run := range runs {
		read, known := coneTypes[run.Type]
		if !known {
			return nil, fmt.Errorf("cone %d: %s is not a built-in cone", len(cones), run.Type)
		}
		cone, err := read(run.Value)
		if err != nil {
			return nil, fmt.Errorf("cone %d: %w", len(cones), err)
		}
		for range run.Count {
			cones = append(cones, cone)
		}
	}
	return cones, nil
}
