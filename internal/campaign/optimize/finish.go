package optimize

import "math"

// Margin is how far under their limits the constraints must lie for a run to show it, at a cost of [Slack].
func (t *Track) Margin(all []Candidate) float64 {
	const least, most, shrinking, tooDear = 0.01, 0.25, 0.8, 1.5 * Slack
	price := 0.0
	for _, p := range t.prices {
		price += p
	}
	// Prices hold only near the solution: a limit that does not bind there has none, yet may lie close.
	margin, m := min(max(Slack/price, least), most), t.model(t.region, all)
	_, free := m.solve(t.surroundings(), 0)
	for ; margin > least && free.violation == 0; margin *= shrinking {
		if _, inside := m.solve(t.surroundings(), margin); inside.violation == 0 && inside.cost <= free.cost+tooDear {
			break
		}
	}
	return max(margin, least)
}

// Choose returns the surfaces' solution with that margin. No batch will follow it, so a gain that they
// promise beyond the candidates must be larger than their error there.
func (t *Track) Choose(all []Candidate, margin float64) []float64 {
	m := t.model(t.region, all)
	m.caution = 2
	x, _ := m.solve(t.surroundings(), margin)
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
	const surfaceVariance, sharedVariance = 0.03 * 0.03, 0.5 // the second is a share of a candidate's own
	m := t.model(t.region, all)
	if t.doubts == nil {
		for _, v := range t.nearest(all)[0].Values[t.Objectives:] {
			t.doubts = append(t.doubts, float64(sharedVariance*v.Error*v.Error))
		}
	}
	for k, v := range closer.Values[t.Objectives:] {
		doubt, miss := surfaceVariance+t.doubts[k], v.Mean-m.constraint(k, closer.X)
		trust := doubt / (doubt + float64(v.Error*v.Error))
		if math.Abs(miss) > 3*v.Error {
			trust = 1
		}
		t.offsets[k], t.doubts[k] = t.offsets[k]+float64(trust*miss), float64((1-trust)*t.doubts[k])
	}
}

// Bar keeps the solution away from a point that turned out not to serve.
func (t *Track) Bar(x []float64) {
	t.barred = append(t.barred, region{x, t.radii}.scaled(float64(len(t.barred)+1)/2))
	t.region = t.surroundings()
}
