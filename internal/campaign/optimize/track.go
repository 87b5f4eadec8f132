package optimize

import (
	"cmp"
	"math"
	"slices"
)

// Track follows one optimum through a sequence of trust regions. A trade-off has several, which
// share their candidates.
type Track struct {
	*Problem
	region
	// Converged is set once another batch would gain little.
	Converged bool

	blend   func(objectives [2]float64) float64
	prices  []float64
	offsets []float64 // by which closer measurements have corrected each constraint's surface
	doubts  []float64 // the variance of the error that is left in each
	barred  []region
	noise   float64 // of the cost, that the next batch can bear
	batches int
	spent   int // of the sequence that fills its regions
}

// Survey returns the candidates that every search starts with.
func (p *Problem) Survey(most int) (points [][]float64) {
	whole := region{slices.Repeat([]float64{0.5}, p.Dimensions), slices.Repeat([]float64{0.5}, p.Dimensions)}
	for n := range min(6+5*p.Dimensions, most) {
		points = append(points, whole.spread(n))
		p.Snap(points[n])
	}
	return points
}

// NewTracks starts from the best of the survey: one track, or that many along a trade-off. There are
// none if every candidate failed.
func (p *Problem) NewTracks(all []Candidate, members int) (tracks []*Track) {
	const firstRadius, firstNoise = 0.3, 0.1
	measured := slices.DeleteFunc(slices.Clone(all), func(c Candidate) bool { return c.Values == nil })
	if p.Objectives == 1 {
		members = 1
	}
	for member := 0; member < members && len(measured) > 0; member++ {
		t := &Track{Problem: p, blend: func(objectives [2]float64) float64 { return objectives[0] }, offsets: make([]float64, p.Constraints), noise: firstNoise}
		if p.Objectives == 2 {
			t.blend = p.chebyshev(measured, float64(member)/float64(max(members-1, 1)))
		}
		t.prices = slices.Repeat([]float64{0.3}, p.Constraints)
		t.region, t.spent = region{t.Best(measured).X, slices.Repeat([]float64{firstRadius}, p.Dimensions)}, 1000*(member+1)
		tracks = append(tracks, t)
	}
	return tracks
}

// chebyshev blends two objectives so that its least lies that share of the way along their trade-off.
func (p *Problem) chebyshev(measured []Candidate, share float64) func([2]float64) float64 {
	const leastSpan, evenness = 0.02, 0.03
	var ends [2]Candidate
	for k := range ends {
		ends[k] = (&Track{Problem: p, blend: func(objectives [2]float64) float64 { return objectives[k] }}).Best(measured)
	}
	var spans, aim [2]float64
	for k := range ends {
		spans[k] = max(ends[1-k].Values[k].Mean-ends[k].Values[k].Mean, leastSpan)
		aim[k] = ends[k].Values[k].Mean + float64([2]float64{share, 1 - share}[k]*spans[k])
	}
	return func(objectives [2]float64) float64 {
		a, b := (objectives[0]-aim[0])/spans[0], (objectives[1]-aim[1])/spans[1]
		worse := max(a, b)
		if share == 0 || share == 1 { // an end, which may lie far beyond the survey's
			worse = [2]float64{a, b}[int(share)]
		}
		return float64(math.Sqrt(spans[0]*spans[1]) * (worse + float64(evenness*(a+b))))
	}
}

// Best goes by the candidates' own values. Some must have them.
func (t *Track) Best(all []Candidate) (best Candidate) {
	least := merit{math.Inf(1), 0}
	for _, c := range all {
		if c.Values == nil {
			continue
		}
		m := merit{cost: t.blend([2]float64{c.Values[0].Mean, c.Values[t.Objectives-1].Mean})}
		for _, v := range c.Values[t.Objectives:] {
			m.violation += max(v.Mean, 0)
		}
		if m.beats(least) {
			best, least = c, m
		}
	}
	return best
}

// BatchSize is about as many candidates as a surface has terms to be learnt anew.
func (p *Problem) BatchSize() int { return 4 + p.Dimensions*(p.Dimensions+5)/3 + p.Dimensions }

// Batch returns the next candidates: the centre, and others that fill the region.
func (t *Track) Batch(size int) (points [][]float64) {
	points = append(points, slices.Clone(t.centre))
	for range size - 1 {
		t.spent++
		points = append(points, t.spread(t.spent))
	}
	for _, x := range points {
		t.Snap(x)
	}
	return points
}

// Effort is what each of them needs, if the errors near the centre go on falling with it.
func (t *Track) Effort(all []Candidate) float64 {
	return t.effortFor(all, t.noise, func(c Candidate) (variance float64) {
		for k, v := range c.Values {
			weight := 1.0
			if k >= t.Objectives {
				weight = t.prices[k-t.Objectives]
			}
			variance += float64(float64(weight*v.Error) * float64(weight*v.Error))
		}
		return variance
	})
}

// effortFor takes the median of the nearest few candidates, since each one's error is itself uncertain.
func (t *Track) effortFor(all []Candidate, wanted float64, variance func(Candidate) float64) float64 {
	var efforts []float64
	for _, c := range t.nearest(all) {
		efforts = append(efforts, c.Effort*variance(c)/(wanted*wanted))
	}
	slices.Sort(efforts)
	return efforts[len(efforts)/2]
}

// nearest returns the few measured candidates that lie nearest to the centre, in that order.
func (t *Track) nearest(all []Candidate) []Candidate {
	const few = 7
	near := slices.DeleteFunc(slices.Clone(all), func(c Candidate) bool { return c.Values == nil })
	slices.SortStableFunc(near, func(a, b Candidate) int { return cmp.Compare(distance(a.X, t.centre), distance(b.X, t.centre)) })
	return near[:min(len(near), few)]
}

// Learn moves the region to the surfaces' solution. It narrows a dimension in which that lay well
// inside, for as long as the cost still varies along it.
func (t *Track) Learn(all []Candidate) {
	const (
		inside, narrowing, widening, widest = 0.7, 0.6, 1.4, 0.5
		// A dimension is resolved once the cost varies by less along it, and a surface once it misses by less.
		resolved, fitting = 0.06, 0.015
		smallGain         = 0.005
		leastNoise        = 0.035
		leastBatches      = 3
	)
	m := t.model(t.region, all)
	next, found := m.solve(t.region, 0)
	t.prices, t.batches = m.prices(), t.batches+1
	gain, misfit := m.lagrangian(t.centre, t.prices)-m.lagrangian(next, t.prices), 0.0
	for k, s := range m.surfaces {
		if k >= t.Objectives {
			misfit += float64(t.prices[k-t.Objectives] * s.misfit)
		} else if t.Exact[k] == nil {
			misfit += s.misfit
		}
	}
	radii, settled, variation := slices.Clone(t.radii), true, 0.0
	for i := range radii {
		along := t.variation(m, next, i)
		atSide := math.Abs(next[i]-t.centre[i]) > inside*radii[i] && next[i] > 0 && next[i] < 1
		switch variation = max(variation, along); {
		case atSide && (gain > smallGain || found.violation > 0) && misfit < max(gain, fitting):
			radii[i], settled = min(widening*radii[i], widest), false
		case (along > resolved || misfit > fitting) && radii[i] > t.Least[i]:
			radii[i], settled = max(narrowing*radii[i], t.Least[i]), false
		}
	}
	t.region, t.noise = region{next, radii}, min(max(variation/5, leastNoise), t.noise)
	t.Converged = settled && gain < 2*smallGain && t.batches >= leastBatches && t.noise <= 1.5*leastNoise
}

// variation is how much the Lagrangian bends along one dimension of the region.
func (t *Track) variation(m *model, from []float64, i int) float64 {
	x, sides := slices.Clone(from), 0.0
	for _, side := range []float64{-1, 1} {
		x[i] = from[i] + float64(side*t.radii[i])
		sides += m.lagrangian(x, t.prices)
	}
	return math.Abs(sides/2 - m.lagrangian(from, t.prices))
}
