// Package portable has elementary functions that give the same bits on every
// processor, which those of package math do not.
//
// The compiler may fuse x*y + z into one instruction with one rounding, even
// across statements. Code whose bits matter wraps each product that feeds a sum
// in float64(), which forbids that.
package portable

import "math"

const (
	expSteps = 128
	// ln 2 in two parts. The high one has 32 bits, so whole multiples are exact.
	ln2High = 2977044471.0 / (1 << 32)
	ln2Low  = math.Ln2 - ln2High
	// Adding this leaves a number's nearest integer in the low mantissa bits.
	roundingShift = 3 << 51
)

// twoToFraction[j] is 2^(j/expSteps), from the Taylor series of exp.
var twoToFraction = func() (table [expSteps]float64) {
	for j := range table {
		x, sum := float64(j)*(math.Ln2/expSteps), 1.0
		for n := 24.0; n >= 1; n-- {
			sum = 1 + float64(sum*x)/n
		}
		table[j] = sum
	}
	return table
}()

// Exp returns e^x to about two units in the last place. Results under 1e-307
// become 0 and those over 8e307 become +Inf.
func Exp(x float64) float64 {
	if !(x > -707 && x < 709) {
		if x < 0 {
			return 0
		}
		return x * math.Inf(1)
	}
	shifted := float64(x*(expSteps/math.Ln2)) + roundingShift
	k := int64(int32(math.Float64bits(shifted)))
	steps := shifted - roundingShift
	r := x - float64(steps*(ln2High/expSteps)) - float64(steps*(ln2Low/expSteps))
	r2 := float64(r * r)
	tail := 0.5 + float64(r*(1.0/6)) + float64(r2*(1.0/24+float64(r*(1.0/120))))
	scale := math.Float64frombits(math.Float64bits(twoToFraction[k&(expSteps-1)]) + uint64(k>>7)<<52)
	return scale + float64(scale*(r+float64(r2*tail)))
}

// Expm1 returns e^x − 1, with a relative error under 1e-14 also near 0.
func Expm1(x float64) float64 {
	if !(x > -0.0625 && x < 0.0625) {
		return Exp(x) - 1
	}
	x2 := float64(x * x)
	low := 0.5 + float64(x*(1.0/6)) + float64(x2*(1.0/24+float64(x*(1.0/120))))
	high := 1.0/720 + float64(x*(1.0/5040)) + float64(x2*(1.0/40320+float64(x*(1.0/362880))))
	return x + float64(x2*(low+float64(float64(x2*x2)*high)))
}

// Pow returns x^y for x > 0, with a relative error of about 1e-16 × |y ln x|.
func Pow(x, y float64) float64 {
	if y == 2 {
		return float64(x * x)
	}
	return Exp(float64(y * Log(x)))
}
