package estimate

import (
	"math"
	"slices"
)

// term is a multiple of a sum whose mean is 0.
type term struct {
	column
	slope float64
}

// control is a blend of such sums, as each unit has it after centring.
type control struct {
	terms   []term
	centred []float64
	excess  float64 // its total
	square  float64 // of centred, by the weights of the regression
}

// regression takes controls out of a ratio's errors one by one, each made
// orthogonal to those before it.
type regression struct {
	ratio
	*units
	errors   []float64
	fit      *fit
	controls []control
}

// regress removes from the value and the errors what the controls explain.
func (r ratio) regress(u *units, helpers []column, errors []float64, f *fit) {
	const (
		leastUnits   = 8
		unitsForEach = 6 // of the helpers
		significant  = 4 // the square of a slope over its standard error
		// With fewer events than 1/this², a slope would rest on one or two of them.
		mostError = 0.25
	)
	g, n := regression{ratio: r, units: u, errors: errors, fit: f}, len(errors)
	if n < leastUnits {
		return
	}
	f.controlled = r.control != nil && g.try(r.control, 0)
	own := len(g.controls)
	if spread := dot(errors, errors); spread > 0 && math.Sqrt(spread) < mostError*f.value*f.bottom {
		for _, helper := range helpers {
			if len(g.controls) < n/unitsForEach {
				g.try(helper, significant/float64(n-len(g.controls)))
			}
		}
	}
	if len(g.controls) == 0 {
		return
	}
	f.freedom -= float64(len(g.controls))
	if bias := g.leaveOneOut() / f.bottom; len(g.controls) > own && f.value+bias > 0 {
		f.value += bias
	}
}

// try takes a control out if it explains at least that share of what is left.
func (g *regression) try(col column, share float64) bool {
	const mostDeviations = 6
	c := control{terms: []term{{col, 1}}, centred: make([]float64, len(g.errors)), excess: col(&g.total)}
	for i := range c.centred {
		c.centred[i] = col(&g.groups[i]) - float64(c.excess/g.fit.bottom*g.bottom(&g.groups[i]))
	}
	whole := dot(c.centred, c.centred)
	for _, earlier := range g.controls {
		c.subtract(earlier, g.weighted(c.centred, earlier.centred)/earlier.square)
	}
	// It may be mere rounding noise, as with all users at one distance.
	spread := dot(c.centred, c.centred)
	if spread < float64(1e-12*float64(g.total.Phases))+float64(1e-9*whole) || c.excess*c.excess > mostDeviations*mostDeviations*spread {
		return false
	}
	c.square = g.weighted(c.centred, c.centred)
	slope := g.weighted(c.centred, g.errors) / c.square
	adjusted := g.fit.value - slope*c.excess/g.fit.bottom
	if !(adjusted > 0) || slope*slope*c.square < share*g.weighted(g.errors, g.errors) {
		return false
	}
	for i := range g.errors {
		g.errors[i] -= float64(slope * c.centred[i])
	}
	g.fit.value, g.fit.terms, g.controls = adjusted, appendTimes(g.fit.terms, c.terms, slope), append(g.controls, c)
	return true
}

// leaveOneOut turns each error into the shift that its unit causes, slopes and all.
// Their sum is the jackknife's correction for the bias of estimated slopes.
func (g *regression) leaveOneOut() (sum float64) {
	const mostLeverage = 0.9
	for i := range g.errors {
		pull, leverage := 1.0, 0.0
		for _, c := range g.controls {
			part := c.centred[i] / float64(g.groups[i].Phases) / c.square
			pull, leverage = pull-float64(part*c.excess), leverage+float64(part*c.centred[i])
		}
		g.errors[i] = g.errors[i] * pull / (1 - min(leverage, mostLeverage))
		sum += g.errors[i]
	}
	return sum
}

func (c *control) subtract(other control, times float64) {
	for i := range c.centred {
		c.centred[i] -= float64(times * other.centred[i])
	}
	c.terms, c.excess = appendTimes(c.terms, other.terms, -times), c.excess-float64(times*other.excess)
}

func appendTimes(terms, more []term, factor float64) []term {
	terms = slices.Grow(terms, len(more))
	for _, t := range more {
		terms = append(terms, term{t.column, t.slope * factor})
	}
	return terms
}

// weighted counts a unit the less the longer it is, as its variance is the more.
func (g *regression) weighted(a, b []float64) (sum float64) {
	for i := range a {
		sum += a[i] * b[i] / float64(g.groups[i].Phases)
	}
	return sum
}

func dot(a, b []float64) (sum float64) {
	for i := range a {
		sum += float64(a[i] * b[i])
	}
	return sum
}
