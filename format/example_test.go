package format_test

import (
	"fmt"
	"log"
	"strings"

	"github.com/dikin-solver/dikin/format"
)

func ExampleRead() {
	const file = `NAME diet
ROWS
 N cost
 G protein
COLUMNS
 beans cost 2 protein 4
 bread cost 1 protein 1
RHS
 rhs protein 8
ENDATA`
	p, err := format.Read(strings.NewReader(file), "diet.mps", format.Options{})
	if err != nil {
		log.Fatal(err)
	}
	fmt.Println(p.Name, p.C, p.Cones)

	_, err = format.Read(strings.NewReader(strings.Replace(file, "8", "8,5", 1)), "diet.mps", format.Options{})
	fmt.Println(err)
	// Output:
	// diet [2 1] [Nonnegative(3)]
	// diet.mps: line 9: "8,5" has a comma; write numbers with a decimal point and no separator of thousands
}
