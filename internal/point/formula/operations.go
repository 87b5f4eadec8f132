package formula

import (
	"math"

	"github.com/fivenines/fivenines/internal/base/portable"
)

// An operation fills out from its operands, which are as long. NaN spreads through
// every operation, so that a mistake is never taken for "false", except from a branch
// that is not taken.
type operation struct {
	operands int
	commutes bool
	form     string // for Readable, with A, B and C as the first, middle and last operand
	run      func(out, a, b, c []float64)
}

var operations = map[string]operation{
	"add": {2, true, "A + C", func(out, a, b, _ []float64) {
		for i := range out {
			out[i] = a[i] + b[i]
		}
	}},
	"sub": {2, false, "A - C", func(out, a, b, _ []float64) {
		for i := range out {
			out[i] = a[i] - b[i]
		}
	}},
	"mul": {2, true, "A * C", func(out, a, b, _ []float64) {
		for i := range out {
			out[i] = a[i] * b[i]
		}
	}},
	"if": {3, false, "A ? B : C", func(out, a, b, c []float64) {
		for i := range out {
			switch out[i] = a[i]; a[i] {
			case 1:
				out[i] = b[i]
			case 0:
				out[i] = c[i]
			}
		}
	}},
	"div": binary(false, "A / C", func(a, b float64) float64 { return a / b }),
	"mod": binary(false, "A % C", math.Mod),
	"min": binary(true, "", func(a, b float64) float64 { return min(a, b) }),
	"max": binary(true, "", func(a, b float64) float64 { return max(a, b) }),
	"pow": binary(false, "", pow),
	"lt":  binary(false, "A < C", func(a, b float64) float64 { return truth(a < b, a, b) }),
	"le":  binary(false, "A <= C", func(a, b float64) float64 { return truth(a <= b, a, b) }),
	"eq":  binary(true, "A == C", func(a, b float64) float64 { return truth(a == b, a, b) }),

	"not":    {1, false, "!A", unary(func(a float64) float64 { return 1 - a }).run},
	"neg":    {1, false, "-A", unary(func(a float64) float64 { return 0 - a }).run},
	"abs":    unary(math.Abs),
	"signum": unary(func(a float64) float64 { return truth(a > 0, a, 0) - truth(a < 0, a, 0) }),
	"ceil":   unary(math.Ceil),
	"floor":  unary(math.Floor),
	"round":  unary(math.Round),
	"sqrt":   unary(math.Sqrt),
	"exp":    unary(portable.Exp),
	"log":    unary(portable.Log),
}

func unary(f func(float64) float64) operation {
	return operation{operands: 1, run: func(out, a, _, _ []float64) {
		for i := range out {
			out[i] = f(a[i])
		}
	}}
}

func binary(commutes bool, form string, f func(a, b float64) float64) operation {
	return operation{2, commutes, form, func(out, a, b, _ []float64) {
		for i := range out {
			out[i] = f(a[i], b[i])
		}
	}}
}

func truth(holds bool, a, b float64) float64 {
	switch {
	case holds:
		return 1
	case math.IsNaN(a) || math.IsNaN(b):
		return math.NaN()
	}
	return 0
}

// pow multiplies small whole powers out, so that pow(2, 3) is exactly 8.
func pow(base, exponent float64) float64 {
	const mostFactors = 64
	whole := exponent == math.Trunc(exponent)
	switch {
	case math.IsNaN(base) || math.IsNaN(exponent) || base < 0 && !whole:
		return math.NaN()
	case whole && math.Abs(exponent) <= mostFactors:
		power := 1.0
		for n := int(math.Abs(exponent)); n > 0; n, base = n/2, base*base {
			if n%2 == 1 {
				power *= base
			}
		}
		if exponent < 0 {
			return 1 / power
		}
		return power
	case base < 0 && math.Mod(exponent, 2) != 0:
		return -portable.Pow(-base, exponent)
	}
	return portable.Pow(math.Abs(base), exponent)
}
