package stats

import "math"

// control is a blend of a sample's controls, as each batch has it after centring.
type control struct {
	blend   []float64 // how much of each
	centred []float64
	excess  float64 // its total
	square  float64 // of centred, by the weights of the regression
}

// regression takes controls out of a ratio's errors one by one, each made
// orthogonal to those before it.
type regression struct {
	Sample
	errors []float64
	fit    *Fit
	taken  []control
}

// regress removes from the value and the errors what the controls explain.
func (s Sample) regress(errors []float64, f *Fit) {
	const (
		leastBatches   = 8
		batchesForEach = 6 // of the controls that must prove themselves
		significant    = 4 // the square of a slope over its standard error
		// With fewer events than 1/this², a slope would rest on one or two of them.
		mostError = 0.25
	)
	g, n := regression{Sample: s, errors: errors, fit: f}, len(errors)
	if n < leastBatches || len(s.Controls) == 0 {
		return
	}
	f.slopes = make([]float64, len(s.Controls))
	for which, values := range s.Controls {
		if f.excess = append(f.excess, total(values)); which < s.Trusted {
			f.Controlled = g.try(which, 0) || f.Controlled
		}
	}
	trusted := len(g.taken)
	if spread := dot(errors, errors); spread > 0 && math.Sqrt(spread) < mostError*f.Value*f.Bottom {
		for which := s.Trusted; which < len(s.Controls) && len(g.taken) < n/batchesForEach; which++ {
			g.try(which, significant/float64(n-len(g.taken)))
		}
	}
	if len(g.taken) == 0 {
		return
	}
	f.freedom -= float64(len(g.taken))
	if bias := g.leaveOneOut() / f.Bottom; len(g.taken) > trusted && f.Value+bias > 0 {
		f.Value += bias
	}
}

// try takes a control out if it explains at least that share of what is left.
func (g *regression) try(which int, share float64) bool {
	const mostDeviations = 6
	c := control{blend: make([]float64, len(g.Controls)), centred: make([]float64, len(g.errors)), excess: g.fit.excess[which]}
	c.blend[which] = 1
	for i := range c.centred {
		c.centred[i] = g.Controls[which][i] - float64(c.excess/g.fit.Bottom*g.Bottom[i])
	}
	whole := dot(c.centred, c.centred)
	for _, earlier := range g.taken {
		times := g.weighted(c.centred, earlier.centred) / earlier.square
		addTimes(c.centred, earlier.centred, -times)
		addTimes(c.blend, earlier.blend, -times)
		c.excess -= float64(times * earlier.excess)
	}
	// It may be mere rounding noise, as where all values are alike.
	spread := dot(c.centred, c.centred)
	if spread < float64(1e-12*total(g.Size))+float64(1e-9*whole) || c.excess*c.excess > mostDeviations*mostDeviations*spread {
		return false
	}
	c.square = g.weighted(c.centred, c.centred)
	slope := g.weighted(c.centred, g.errors) / c.square
	adjusted := g.fit.Value - slope*c.excess/g.fit.Bottom
	if !(adjusted > 0) || slope*slope*c.square < share*g.weighted(g.errors, g.errors) {
		return false
	}
	addTimes(g.errors, c.centred, -slope)
	addTimes(g.fit.slopes, c.blend, slope)
	g.fit.Value, g.taken = adjusted, append(g.taken, c)
	return true
}

// leaveOneOut turns each error into the shift that its batch causes, slopes and all.
// Their sum is the jackknife's correction for the bias of estimated slopes.
func (g *regression) leaveOneOut() (sum float64) {
	const mostLeverage = 0.9
	for i := range g.errors {
		pull, leverage := 1.0, 0.0
		for _, c := range g.taken {
			part := c.centred[i] / g.Size[i] / c.square
			pull, leverage = pull-float64(part*c.excess), leverage+float64(part*c.centred[i])
		}
		g.errors[i] = g.errors[i] * pull / (1 - min(leverage, mostLeverage))
		sum += g.errors[i]
	}
	return sum
}

func addTimes(sums, more []float64, factor float64) {
	for i, x := range more {
		sums[i] += float64(factor * x)
	}
}

// weighted counts a batch the less the larger it is, as its variance is the more.
func (g *regression) weighted(a, b []float64) (sum float64) {
	for i := range a {
		sum += a[i] * b[i] / g.Size[i]
	}
	return sum
}

func dot(a, b []float64) (sum float64) {
	for i := range a {
		sum += float64(a[i] * b[i])
	}
	return sum
}
