package search

import (
	"cmp"
	"math"
	"slices"
	"strconv"
	"strings"

	"github.com/fivenines/fivenines/internal/base/portable"
	"github.com/fivenines/fivenines/internal/campaign/findings"
	"github.com/fivenines/fivenines/internal/campaign/optimize"
	"github.com/fivenines/fivenines/internal/estimate"
	"github.com/fivenines/fivenines/internal/point/metric"
	"github.com/fivenines/fivenines/sweep"
)

// scales put an optimize block in the optimiser's terms: the unit cube, and values in nepers.
type scales struct {
	*sweep.Optimize
	constraints []sweep.Requirement
}

func (s scales) problem() *optimize.Problem {
	const leastRadius = 0.002
	p := &optimize.Problem{Dimensions: len(s.Over), Objectives: len(s.Objectives), Constraints: len(s.constraints), Snap: func(x []float64) {
		for i, r := range s.Over {
			if r.Integer {
				x[i] = shareOf(r, math.Round(unrounded(r, x[i])))
			}
		}
	}}
	for _, r := range s.Over {
		if p.Least = append(p.Least, leastRadius); r.Integer && !r.Log {
			p.Least[len(p.Least)-1] = max(1.5/(r.High-r.Low), leastRadius)
		}
	}
	for _, o := range s.Objectives {
		p.Exact = append(p.Exact, s.exact(o))
	}
	return p
}

func unrounded(r sweep.Range, share float64) float64 {
	if r.Log {
		return r.Low * portable.Pow(r.High/r.Low, share)
	}
	return r.Low + float64(share*(r.High-r.Low))
}

func shareOf(r sweep.Range, value float64) float64 {
	if r.Log {
		return min(max(portable.Log(value/r.Low)/portable.Log(r.High/r.Low), 0), 1)
	}
	return (value - r.Low) / (r.High - r.Low)
}

// rounded is a short decimal, with about that many digits to the range.
func rounded(r sweep.Range, share float64, digits int) float64 {
	value, size := unrounded(r, share), r.High-r.Low
	if r.Log {
		size = value
	}
	_, exponent, _ := strings.Cut(strconv.FormatFloat(size, 'e', 3, 64), "e")
	magnitude, _ := strconv.Atoi(exponent)
	decimals := max(digits-1-magnitude, 0)
	switch {
	case share <= 0:
		return r.Low
	case share >= 1:
		return r.High
	case r.Integer:
		decimals = 0
	}
	value, _ = strconv.ParseFloat(strconv.FormatFloat(value, 'f', decimals, 64), 64)
	return min(max(value, r.Low), r.High) + 0
}

func (s scales) values(x []float64) (values []float64) {
	for i, r := range s.Over {
		values = append(values, rounded(r, x[i], 4))
	}
	return values
}

// exact is nil for a metric. A parameter counts by its ratios, unless it is in decibels or may be 0.
func (s scales) exact(o sweep.Objective) func([]float64) float64 {
	at := slices.IndexFunc(s.Over, func(r sweep.Range) bool { return r.Parameter == o.Name })
	if !o.IsParameter {
		return nil
	}
	r, inDecibels := s.Over[at], strings.HasSuffix(o.Name, "_db") || strings.HasSuffix(o.Name, "_dbm")
	return func(x []float64) float64 {
		value := unrounded(r, x[at])
		switch {
		case inDecibels:
			value = float64(value * portable.NepersPerDB)
		case r.Low > 0:
			value = portable.Log(value)
		default:
			value = float64(3 * x[at])
		}
		return float64(sign(o.Maximize) * value)
	}
}

func sign(reversed bool) float64 {
	if reversed {
		return -1
	}
	return 1
}

// inNepers takes a value of 0 for a third of its bound. It reports false for what has neither.
func inNepers(e estimate.Estimate) (v optimize.Value, ok bool) {
	const impossible = -80
	switch {
	case e.Method == estimate.MethodImpossible:
		return optimize.Value{Mean: impossible}, true
	case e.Value != nil && e.Metric == metric.PowerDBm:
		return optimize.Value{Mean: float64(*e.Value * portable.NepersPerDB), Error: float64(*cmp.Or(e.StdError, new(0.0)) * portable.NepersPerDB)}, true
	case e.Value != nil && *e.Value > 0:
		return optimize.Value{Mean: portable.Log(*e.Value), Error: *cmp.Or(e.StdError, new(0.0)) / *e.Value}, true
	case e.Value != nil && e.Upper != nil && *e.Upper > 0:
		return optimize.Value{Mean: portable.Log(*e.Upper / 3), Error: 1}, true
	case e.Value == nil && e.Lower != nil:
		return optimize.Value{Mean: portable.Log(*e.Lower * 3), Error: 1}, true
	}
	return v, false
}

// measured returns a candidate's values, or nil if it cannot win.
func (s scales) measured(x []float64, summary *estimate.Summary) (values []optimize.Value) {
	// A constraint that lies farther inside its limit, or has met no event, says only that it holds there.
	const farInside, unseen = -25, -4
	for _, o := range s.Objectives {
		v, ok := inNepers(summary.Estimate(estimate.Qualified(o.Class, o.Name)))
		if v.Mean = float64(v.Mean * sign(o.Maximize)); o.IsParameter {
			v, ok = optimize.Value{Mean: s.exact(o)(x)}, summary.Shards > 0
		}
		if values = append(values, v); !ok || summary.Stop == estimate.StopFailed {
			return nil
		}
	}
	for _, r := range s.constraints {
		e := findings.Required(summary, r)
		limit, _ := inNepers(estimate.Estimate{Metric: r.Metric, Value: &r.Limit})
		v, ok := inNepers(e)
		v.Mean = max(float64((v.Mean-limit.Mean)*sign(r.AtLeast)), farInside)
		if m, _ := metric.Named(r.Metric); !ok || findings.IsBound(e) && !r.AtLeast || e.Value == nil && m.Kind == metric.YearsBetween {
			v = optimize.Value{Mean: min(v.Mean, unseen), Error: -unseen / 2}
		}
		values = append(values, v)
	}
	return values
}
