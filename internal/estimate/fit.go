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
	slope      float64 // of the control
	caution    float64 // how many of its own standard errors the variance is taken to be too low
}

// fit returns the ratio estimate, with the sandwich variance, which holds for
// independent units of unequal size. The total of bottom must be positive.
func (r ratio) fit(u *units) fit {
	f := fit{bottom: r.bottom(&u.total), freedom: float64(len(u.groups) - 1)}
	f.value = r.top(&u.total) / f.bottom
	var residuals [mostUnits]float64
	errors := residuals[:len(u.groups)]
	for i := range errors {
		errors[i] = r.top(&u.groups[i]) - float64(f.value*r.bottom(&u.groups[i]))
	}
	leverage := 0.0
	if r.control != nil {
		leverage = r.regress(u, errors, &f)
	}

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
		f.variance = second * f.value * f.value * (1 + leverage) * n / f.freedom
		f.jump = third / second * f.value
		f.spreadOver = second * second / fourth
	}
	return f
}

// regress removes from the value and the errors what the control explains. It
// returns the relative variance that estimating the slope adds.
func (r ratio) regress(u *units, errors []float64, f *fit) (leverage float64) {
	const leastUnits, mostDeviations = 8, 6
	if len(errors) < leastUnits {
		return 0
	}
	excess := r.control(&u.total)
	var centred [mostUnits]float64
	var covariance, variance, spread float64
	for i, e := range errors {
		g := &u.groups[i]
		c := r.control(g) - float64(excess/f.bottom*r.bottom(g))
		centred[i] = c
		covariance += c * e / float64(g.Phases)
		variance += c * c / float64(g.Phases)
		spread += float64(c * c)
	}
	// With all users at one distance the control is rounding noise.
	if spread < 1e-12*f.bottom || excess*excess > mostDeviations*mostDeviations*spread {
		return 0
	}
	slope := covariance / variance
	adjusted := f.value - slope*excess/f.bottom
	if !(adjusted > 0) {
		return 0
	}
	for i := range errors {
		errors[i] -= float64(slope * centred[i])
	}
	f.value, f.controlled, f.slope = adjusted, true, slope
	f.freedom--
	return excess * excess / spread / float64(len(errors))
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
