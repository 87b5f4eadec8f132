package estimate

import (
	"math"

	"github.com/fivenines/fivenines/internal/point/shard"
)

// column reads one sum.
type column func(*shard.Row) float64

// ratio is a metric's definition: the mean of top over the mean of bottom.
type ratio struct {
	top, bottom column
	control     column // a sum of known mean 0 that moves with top; may be nil
}

// fit is a ratio's estimate and the shape of its error.
type fit struct {
	value    float64
	variance float64
	// The typical step, up or (if negative) down, by which one more of the events
	// that make the variance would move the value: the third cumulant over the second.
	jump       float64
	freedom    float64 // degrees of freedom of the variance
	spreadOver float64 // the effective number of units that make the variance
	bottom     float64
	controlled bool
	terms      []term  // what was regressed out
	earliness  float64 // the factor by which it is taken to be too low, for want of replications
	caution    float64 // how many of its own standard errors the variance is taken to be too low
}

// fit returns the ratio estimate, with the sandwich variance, which holds for
// independent units of unequal size. The total of bottom must be positive. helpers
// are sums of mean 0, which are regressed out where they help.
func (r ratio) fit(u *units, helpers []column) fit {
	f := fit{bottom: r.bottom(&u.total), freedom: float64(len(u.groups) - 1), earliness: 1}
	f.value = r.top(&u.total) / f.bottom
	var residuals [mostUnits]float64
	errors := residuals[:len(u.groups)]
	for i := range errors {
		errors[i] = r.top(&u.groups[i]) - float64(f.value*r.bottom(&u.groups[i]))
	}
	r.regress(u, helpers, errors, &f)

	var second, third, fourth float64
	for _, e := range errors {
		if f.value != 0 {
			e /= f.value * f.bottom // relative, so that its fourth power stays in range
		}
		square := float64(e * e)
		second, third, fourth = second+square, third+float64(square*e), fourth+float64(square*square)
	}
	n := float64(len(errors))
	f.spreadOver = n
	if fourth > 0 && f.freedom > 0 {
		f.variance = second * f.value * f.value * n / (n - 1)
		f.jump = third / second * f.value
		f.spreadOver = second * second / fourth
	}
	return f
}

// events is how many independent, equal events would give this relative error.
func (f fit) events() float64 {
	if f.value == 0 {
		return 0
	}
	return f.value * f.value / f.variance
}

// grown is the fit to expect from that many times the data.
func (f fit) grown(factor float64) fit {
	f.variance, f.jump, f.bottom = f.variance/factor, f.jump/factor, f.bottom*factor
	if factor > 1 {
		f.freedom = min(f.freedom*factor, mostUnits)
		f.spreadOver = min(f.spreadOver*factor, mostUnits/3)
	}
	return f
}

func (f fit) stdError() float64 { return math.Sqrt(f.variance) }
