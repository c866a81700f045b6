package main

import (
	"cmp"
	"fmt"
	"strings"

	"github.com/dikin-solver/dikin"
	"github.com/dikin-solver/dikin/ipm/augmented"
	"github.com/dikin-solver/dikin/ipm/domain"
	"github.com/dikin-solver/dikin/ipm/kernel"
	"github.com/dikin-solver/dikin/ipm/lifting"
	"github.com/dikin-solver/dikin/ipm/primal"
)

// theories are the methods that can take the steps of their papers' proofs.
var theories = []dikin.Method{
	kernel.Method{Theory: true}, lifting.Method{Theory: true}, primal.Method{Theory: true},
	domain.Method{Theory: true}, augmented.Method{Theory: true},
}

// chosenMethod returns the method that the flags ask for.
func (f *flags) chosenMethod() (dikin.Method, error) {
	name := cmp.Or(f.method, dikin.MethodNames()[0])
	if !f.theory {
		return dikin.MethodNamed(name)
	}
	var names []string
	for _, m := range theories {
		if m.Name() == name {
			return m, nil
		}
		names = append(names, m.Name())
	}
	return nil, fmt.Errorf("the method %s has no theory mode; --theory needs a --method of: %s", name, strings.Join(names, ", "))
}
