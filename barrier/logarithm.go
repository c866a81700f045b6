package barrier

import "math"

// The oracles of the exponential and power cones spend most of their time on logarithms,
// which a table makes some three times faster than math.Log, with its division.

const logBits = 7 // the bits of the significand that choose a row of the table

// logTable holds 1/c and log c for the numbers c of logBits bits from 0.75 to below 1.5.
var logTable = func() (table [1 << logBits]struct{ inverse, log float64 }) {
	for k := range table {
		c := 1 + float64(k)/(1<<logBits)
		if c >= 1.5 {
			c /= 2
		}
		table[k].inverse, table[k].log = 1/c, math.Log(c)
	}
	return table
}()

// logarithm is math.Log to within a few units in the last place. With x = 2ᵏ·c·(1 + r) for
// the nearest c of the table, |r| ≤ 2⁻⁸, and seven terms of the series are enough.
func logarithm(x float64) float64 {
	const shift, least, most = 52 - logBits, 0x1p-1000, 0x1p1000
	if !(x >= least && x <= most) {
		return math.Log(x)
	}
	bits := math.Float64bits(x)
	nearest := (bits + 1<<(shift-1)) >> shift
	k := int64(nearest+1<<(logBits-1))>>logBits - 1023
	row, exponent := &logTable[nearest%(1<<logBits)], uint64(k)<<52
	r := (math.Float64frombits(bits-exponent) - math.Float64frombits(nearest<<shift-exponent)) * row.inverse
	r2 := r * r
	series := r2 * ((-1.0/2 + r*(1.0/3)) + r2*((-1.0/4+r*(1.0/5))+r2*(-1.0/6+r*(1.0/7))))
	return (float64(k)*math.Ln2 + row.log) + (r + series)
}

// logOnePlus is math.Log1p in the same way. The second term makes up for the rounding of
// the sum.
func logOnePlus(x float64) float64 {
	sum := 1 + x
	if !positive(sum) {
		return math.Log1p(x)
	}
	return logarithm(sum) + (x-(sum-1))/sum
}
