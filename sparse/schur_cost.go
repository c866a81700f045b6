package sparse

import (
	"cmp"
	"math"
	"math/bits"
	"slices"
)

type schurFormula uint8

const (
	schurByEntries schurFormula = iota
	schurByFactors
	schurByProduct
)

// The time of each step, in operations of a large matrix product.
const (
	schurCostSweep  = 90   // one outer product evaluated at one position
	schurCostGather = 25   // one indexed multiplication and addition
	schurCostStream = 8    // one number of a vector copied, packed or updated
	schurCostColumn = 400  // one entry of M written down a column
	schurCostCall   = 300  // starting a vector operation
	schurCostLevel3 = 6000 // starting a matrix product
)

// schurCostMultiply gives the two ways to multiply the cover×rows nonzero part of
// a constraint into a matrix of order n: term by term, and as a dense product.
func schurCostMultiply(n, terms, cover, rows float64) (byTerms, dense float64) {
	return terms * (schurCostCall + schurCostStream*n),
		schurCostLevel3 + 2*cover*rows*n + 2*schurCostStream*rows*(n+cover) + schurCostGather*terms
}

// schurCostEvaluate gives the two ways to evaluate a sum of outer products of
// order n at some positions: there alone, and by forming all of it.
func schurCostEvaluate(n, pairs, positions float64) (swept, dense float64) {
	return pairs * (schurCostCall + schurCostSweep*positions),
		schurCostLevel3 + (2*pairs+schurCostStream)*n*n + 4*schurCostStream*pairs*n + schurCostGather*positions
}

// schurFamily sums up the constraints of about the same size and structure. The
// cost of a formula depends on the formulas of the other constraints, so that a
// choice made for one of many alike would be short-sighted.
type schurFamily struct {
	key                                int
	formula                            schurFormula
	count, terms, rows, cover, vectors float64
}

func (c *schurConstraint) familyKey() int {
	return bits.Len(uint(len(c.terms)))<<16 | bits.Len(uint(c.cover))<<8 | bits.Len(uint(c.vectors()))
}

func findSchurFamily(families []schurFamily, key int) (int, bool) {
	return slices.BinarySearchFunc(families, key, func(f schurFamily, key int) int { return cmp.Compare(f.key, key) })
}

// families returns the families by increasing number of terms.
func (d *schurData) families() []schurFamily {
	var families []schurFamily
	for j := range d.constraints {
		c := &d.constraints[j]
		k, found := findSchurFamily(families, c.familyKey())
		if !found {
			families = slices.Insert(families, k, schurFamily{key: c.familyKey()})
		}
		f := &families[k]
		f.count++
		f.terms += float64(len(c.terms))
		f.rows += float64(c.rows)
		f.cover += float64(c.cover)
		f.vectors += float64(c.vectors())
	}
	return families
}

// chooseFormulas sets the formula of every constraint and returns the cost. It
// descends one family at a time, from each of the three uniform choices.
func (d *schurData) chooseFormulas() float64 {
	families := d.families()
	best, least := slices.Clone(families), math.Inf(1)
	for start := range schurByProduct + 1 {
		for k := range families {
			families[k].formula = start
			if !d.allows(&families[k]) {
				families[k].formula = schurByEntries
			}
		}
		if cost := d.descend(families); cost < least {
			least = cost
			copy(best, families)
		}
	}
	for j := range d.constraints {
		k, _ := findSchurFamily(best, d.constraints[j].familyKey())
		d.constraints[j].formula = best[k].formula
	}
	return least
}

// allows refuses factors that save few terms, or that would take far more
// memory as dense vectors than the data do.
func (d *schurData) allows(f *schurFamily) bool {
	return f.formula != schurByFactors ||
		2*f.vectors+2*f.count <= f.terms && f.vectors*float64(d.order) <= 8*f.terms+1<<18
}

func (d *schurData) descend(families []schurFamily) float64 {
	least := d.cost(families)
	for improved := true; improved; {
		improved = false
		for k := len(families) - 1; k >= 0; k-- {
			f := &families[k]
			for formula := range schurByProduct + 1 {
				kept := f.formula
				f.formula = formula
				if cost := d.cost(families); cost < least && d.allows(f) {
					least, improved = cost, true
				} else {
					f.formula = kept
				}
			}
		}
	}
	return least
}

// cost estimates the time of an assembly with L = R. With L ≠ R most parts of
// it double, which seldom changes the choice.
func (d *schurData) cost(families []schurFamily) float64 {
	n, m := float64(d.order), float64(len(d.constraints))
	total := schurCostGather * m * m / 2
	var swept, vectors float64
	var below schurPartners
	var count [schurByProduct + 1]float64
	for _, f := range families {
		count[f.formula] += f.count
		terms := f.terms
		switch f.formula {
		case schurByProduct:
			continue
		case schurByFactors:
			terms = f.vectors
			vectors += terms
		}
		swept += terms
		total += schurCostCall*terms + schurCostSweep*terms*terms/f.count/2
		below.include(f, 1, float64(d.positions))
	}
	total += schurCostSweep * swept * swept / 2
	// About half of the entries between two formulas go down a column.
	entries, factors, products := count[schurByEntries], count[schurByFactors], count[schurByProduct]
	total += schurCostColumn * (entries*factors + (entries+factors)*products) / 2
	if vectors > 0 {
		total += 2*schurCostLevel3 + (2*vectors+schurCostStream)*n*n + vectors*vectors*(1.5*n+schurCostStream)
	}
	for _, f := range families {
		if f.formula != schurByProduct {
			continue
		}
		average := below
		average.include(f, (f.count+1)/(2*f.count), float64(d.positions))
		multiply := math.Min(schurCostMultiply(n, f.terms/f.count, f.cover/f.count, f.rows/f.count))
		evaluate := math.Min(schurCostEvaluate(n, f.cover/f.count, min(average.terms, float64(d.positions))))
		total += f.count*(multiply+evaluate+average.innerProducts) + 2*f.cover*(schurCostCall+schurCostStream*n)
		below.include(f, 1, float64(d.positions))
	}
	return total
}

// schurPartners sums up the constraints that a product is multiplied into.
type schurPartners struct {
	terms, innerProducts float64
}

func (p *schurPartners) include(f schurFamily, share, positions float64) {
	p.terms += share * f.terms
	if schurIsDense(f.terms/f.count, positions) {
		p.innerProducts += share * f.count * (3*positions + schurCostGather)
	} else {
		p.innerProducts += share * schurCostGather * (f.terms + 6*f.count)
	}
}

// schurIsDense reports whether a constraint fills enough of the positions for
// its inner products to be taken as a dense vector.
func schurIsDense(terms, positions float64) bool { return 8*terms >= positions }
