package stats

import (
	"math"

	"github.com/fivenines/fivenines/internal/base/portable"
)

// Quotient returns the interval of top over bottom, whose errors have that correlation. top's
// value and bottom's lower limit must be positive. The arms add in quadrature on a log scale
// (Zou and Donner). Only what sampling explains of an arm can cancel: not its room for the unseen.
func Quotient(top, bottom Interval, z, correlation float64) Interval {
	a, b := top.StdError/top.Value, bottom.StdError/bottom.Value
	combined := func(up, down, spreadUp, spreadDown float64) float64 {
		shared := float64(2 * correlation * min(up, spreadUp) * min(down, spreadDown))
		return math.Sqrt(max(float64(up*up)+float64(down*down)-shared, 0))
	}
	arm := func(over, under Interval, spreadOver, spreadUnder float64) float64 {
		return combined(portable.Log(over.Upper/over.Value), portable.Log(under.Value/under.Lower), z*spreadOver, z*spreadUnder)
	}
	value := top.Value / bottom.Value
	v := Interval{Value: value, Upper: value * portable.Exp(arm(top, bottom, a, b)), StdError: value * combined(a, b, a, b)}
	if top.Lower > 0 {
		v.Lower = value * portable.Exp(-arm(bottom, top, b, a))
	}
	return v
}

// Correlation is that of two lists of errors. It is 0 unless it stands out, and a
// positive one is taken at less than it looks.
func Correlation(x, y []float64) float64 {
	const leastPairs, standsOut, most = 12, 2, 0.995
	filled := 0.0
	for i := range x {
		if x[i] != 0 && y[i] != 0 {
			filled++
		}
	}
	if filled < leastPairs {
		return 0
	}
	r := max(min(dot(x, y)/math.Sqrt(dot(x, x)*dot(y, y)), most), -most)
	fisher, stdError := float64(portable.Log((1+r)/(1-r))/2), 1/math.Sqrt(filled-3)
	switch {
	case math.Abs(fisher) < standsOut*stdError:
		return 0
	case fisher > 0:
		return 1 - 2/(portable.Exp(2*(fisher-stdError))+1)
	}
	return r
}
