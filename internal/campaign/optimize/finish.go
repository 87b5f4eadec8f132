package optimize

import "math"

// Margin is how far under their limits the constraints must lie for a run to show it, at a cost of [Slack].
func (t *Track) Margin() float64 {
	const least, most = 0.01, 0.25
	price := 0.0
	for _, p := range t.prices {
		price += p
	}
	return min(max(Slack/price, least), most)
}

// Choose returns the surfaces' solution with that margin.
func (t *Track) Choose(all []Candidate, margin float64) []float64 {
	x, _ := t.model(t.region, all).solve(t.scaled(1.5), margin)
	return x
}

// EffortToPlace is what it takes to measure the constraints that bind at a point to that error. It is 0 if none does.
func (t *Track) EffortToPlace(all []Candidate, x []float64, margin, wanted float64) float64 {
	const near = 0.3
	m := t.model(t.region, all)
	return t.effortFor(all, wanted, func(c Candidate) (variance float64) {
		for k, v := range c.Values[t.Objectives:] {
			if math.Abs(m.constraint(k, x)+margin) < near {
				variance = max(variance, float64(v.Error*v.Error))
			}
		}
		return variance
	})
}

// Correct shifts the constraints' surfaces towards a close measurement, which is not among the
// candidates. Those share their random numbers, and so an error that no number of them averages out.
func (t *Track) Correct(all []Candidate, closer Candidate) {
	const surfaceError = 0.03
	m := t.model(t.region, all)
	for k, v := range closer.Values[t.Objectives:] {
		trust := surfaceError * surfaceError / (surfaceError*surfaceError + float64(v.Error*v.Error))
		if miss := v.Mean - m.constraint(k, closer.X); math.Abs(miss) > 3*v.Error {
			t.offsets[k] += miss
		} else {
			t.offsets[k] += float64(trust * miss)
		}
	}
}

// Bar keeps the solution away from a point that turned out not to serve.
func (t *Track) Bar(x []float64) {
	t.barred = append(t.barred, region{x, t.radii}.scaled(float64(len(t.barred)+1)/2))
	t.region = t.scaled(1.5)
}
