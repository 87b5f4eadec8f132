package portable

import "math"

const (
	logSteps = 256
	// The bits of 0.75, less half a step: mantissas are reduced to [0.75, 1.5),
	// and 1 is the centre of a step, so that Log stays accurate around it.
	logOffset = 0x3fe8000000000000 - 1<<43
)

type logStep struct{ centre, inverse, log float64 }

// logTable comes from the series ln c = 2 artanh((c − 1)/(c + 1)).
var logTable = func() (table [logSteps]logStep) {
	for j := range table {
		centre := math.Float64frombits(logOffset + uint64(j)<<44 + 1<<43)
		s, sum := (centre-1)/(centre+1), 0.0
		for n := 31.0; n >= 1; n -= 2 {
			sum = 1/n + float64(sum*float64(s*s))
		}
		table[j] = logStep{centre, 1 / centre, 2 * s * sum}
	}
	return table
}()

// Log returns ln x to a few units in the last place.
func Log(x float64) float64 {
	bits := math.Float64bits(x)
	if bits-1<<52 >= 0x7fe<<52 {
		return logOutsideNormalRange(x)
	}
	offset := bits - logOffset
	exponent := float64(int64(offset) >> 52)
	step := &logTable[offset>>44&(logSteps-1)]
	r := float64((math.Float64frombits(bits-offset&(0xfff<<52)) - step.centre) * step.inverse)
	r2 := float64(r * r)
	tail := -0.5 + float64(r*(1.0/3)) + float64(r2*(-0.25+float64(r*0.2)-float64(r2*(1.0/6))))
	return float64(exponent*math.Ln2) + step.log + (r + float64(r2*tail))
}

func logOutsideNormalRange(x float64) float64 {
	switch {
	case x == 0:
		return math.Inf(-1)
	case x > 1:
		return x
	case x > 0:
		return Log(x*(1<<52)) - 52*math.Ln2
	}
	return math.NaN()
}

// Log1p returns ln(1 + x) for finite x > −1, accurately also near 0.
func Log1p(x float64) float64 {
	rounded := 1 + x
	return Log(rounded) + (x-(rounded-1))/rounded
}
