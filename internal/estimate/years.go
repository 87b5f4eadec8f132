package estimate

import "github.com/fivenines/fivenines/internal/point/metric"

// The time between failures is estimated as their rate, and turned round only at the end.

// yearsForEach is the mean years between two packets of one user, so that the time between
// failures is this over their rate.
func (t *Tracker) yearsForEach(m metric.Metric) float64 {
	const millisecondsAYear = 365.25 * 24 * 3600 * 1000
	traffic := t.classOf(m.Class).Traffic
	return t.rule.PhaseMS * float64(traffic.Users) / traffic.Load / millisecondsAYear
}

// onRate turns a line on the time between failures into the same on their rate.
func (t *Tracker) onRate(l line) line {
	if p := l.precision; p != nil {
		p.Relative /= 1 + p.Relative
	} else {
		l.requirement.Limit, l.requirement.AtLeast = t.yearsForEach(l.metric)/l.requirement.Limit, !l.requirement.AtLeast
		l.enough = l.requirement.Limit
	}
	return l
}

// inverted returns the estimate of a factor over another. What is 0 has no inverse.
func inverted(e Estimate, factor float64) Estimate {
	over := func(x *float64) *float64 {
		if x == nil || *x <= 0 {
			return nil
		}
		return new(factor / *x)
	}
	if e.StdError != nil && e.Value != nil && *e.Value > 0 {
		e.StdError = new(*e.StdError / *e.Value * factor / *e.Value)
	}
	if e.Value, e.Lower, e.Upper = over(e.Value), over(e.Upper), over(e.Lower); e.Upper == nil && e.Lower != nil && e.Warning == "" && e.Verdict != Pass {
		e.Warning = "too few failures were met to give more than a lower limit"
	}
	return e
}
