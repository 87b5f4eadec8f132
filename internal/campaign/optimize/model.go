package optimize

import (
	"cmp"
	"math"
	"slices"
)

// model is what the candidates near a region say of it.
type model struct {
	*Track
	region   region
	surfaces []*surface // the objectives' and then the constraints'
	failed   bool       // some candidate did
	all      []Candidate
	caution  float64 // how many standard errors are added to each objective
}

func (t *Track) model(r region, all []Candidate) *model {
	// A surface is trusted less far from the region, and a constraint's far from its limit.
	const leastError, perReach, perDistance = 0.002, 0.02, 0.01
	m := &model{Track: t, region: r, all: all}
	for k := range t.Objectives + t.Constraints {
		var observations []observation
		for _, c := range all {
			if m.failed = m.failed || c.Values == nil; c.Values == nil {
				continue
			}
			v, beyond := c.Values[k], max(r.reach(c.X)-0.9, 0)
			doubt := leastError + float64(perReach*beyond*(1+float64(25*beyond*beyond*beyond)))
			if k >= t.Objectives {
				doubt += float64(perDistance * v.Mean * v.Mean / (1 + math.Abs(v.Mean)/10))
			}
			noise := float64(v.Error * v.Error)
			observations = append(observations, observation{c.X, v.Mean, noise + float64(doubt*doubt), noise})
		}
		m.surfaces = append(m.surfaces, fit(r, observations))
	}
	return m
}

func (m *model) cost(x []float64) float64 {
	var values [2]float64
	for k := range m.Objectives {
		if exact := m.Exact[k]; exact != nil {
			values[k] = exact(x)
		} else {
			values[k] = m.surfaces[k].at(x)
			if m.caution > 0 {
				values[k] += float64(m.caution * m.surfaces[k].stdError(x))
			}
		}
	}
	return m.blend(values)
}

func (m *model) constraint(k int, x []float64) float64 {
	return m.surfaces[m.Objectives+k].at(x) + m.offsets[k]
}

// judge keeps each constraint that far under its limit. It bars what lies nearer to a failed
// candidate than to any other.
func (m *model) judge(x []float64, margin float64) merit {
	const barred = 1e3
	judged := merit{cost: m.cost(x)}
	for k := range m.Constraints {
		judged.violation += max(m.constraint(k, x)+margin, 0)
	}
	if m.failed {
		nearest := slices.MinFunc(m.all, func(a, b Candidate) int { return cmp.Compare(distance(a.X, x), distance(b.X, x)) })
		if nearest.Values == nil {
			judged.violation += barred
		}
	}
	for _, r := range m.barred {
		if r.reach(x) <= 1 {
			judged.violation += barred
		}
	}
	return judged
}

func distance(a, b []float64) (squared float64) {
	for i := range a {
		squared += float64((a[i] - b[i]) * (a[i] - b[i]))
	}
	return squared
}

func (m *model) solve(r region, margin float64) ([]float64, merit) {
	return evolve(r, m.Snap, func(x []float64) merit { return m.judge(x, margin) })
}

// prices says what each constraint's limit costs: the Lagrange multipliers, near a solution. They
// are found with no regard to whole numbers, in a region wide enough for the solution to move in.
func (m *model) prices() []float64 {
	const step, dearest = 0.1, 10
	prices := make([]float64, m.Constraints)
	solve := func() merit {
		_, best := evolve(m.region.surroundings(), func([]float64) {}, func(x []float64) merit { return m.judge(x, 0) })
		return best
	}
	if m.Constraints == 0 {
		return nil
	}
	at := solve()
	for k := range prices {
		before := m.offsets[k]
		m.offsets[k] -= step
		looser := solve()
		if m.offsets[k], prices[k] = before, min(max((at.cost-looser.cost)/step, 0), dearest); looser.violation < at.violation {
			prices[k] = 1 // it stands in the way of any solution
		}
	}
	return prices
}

// lagrangian is flat at a solution.
func (m *model) lagrangian(x, prices []float64) float64 {
	value := m.cost(x)
	for k, price := range prices {
		value += float64(price * m.constraint(k, x))
	}
	return value
}

// Latitude returns, for each dimension, how far the solution may move at that cost if the others
// follow. It looks no farther than the surfaces can be trusted.
func (t *Track) Latitude(all []Candidate, from []float64, cost float64) (ends [][2]float64) {
	const widening, halvings = 2, 6
	wide := region{from, t.radii}.scaled(widening)
	m := t.model(wide.scaled(0.75), all)
	_, best := m.solve(wide, 0)
	for i := range from {
		pinned := region{slices.Clone(from), slices.Clone(wide.radii)}
		pinned.radii[i] = 0
		affordable := func(x float64) bool {
			pinned.centre[i] = x
			_, there := m.solve(pinned, 0)
			return there.violation <= best.violation && there.cost <= best.cost+cost
		}
		ends = append(ends, [2]float64{wide.low(i), wide.high(i)})
		for side, far := range ends[i] {
			if affordable(far) {
				continue
			}
			near := from[i]
			for range halvings {
				if middle := (near + far) / 2; affordable(middle) {
					near = middle
				} else {
					far = middle
				}
			}
			ends[i][side] = near
		}
	}
	return ends
}
