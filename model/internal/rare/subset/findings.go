package subset

import (
	"math"
	"slices"

	"github.com/fivenines/fivenines/internal/base/portable"
)

// Findings are what a pilot run has learnt.
type Findings struct {
	Ladder
	// Size is about how many episodes a replication needs to have a moderate error.
	Size float64
	// Means are those of the scores, in one episode.
	Means []float64
	// Unreached, by route, is about the most probability that a goal which was never met can have.
	Unreached []float64
	// Refused is about the probability that the system has no result.
	Refused float64

	pilot *pilot
}

func (p *pilot) findings() *Findings {
	// A goal that chains stepped on this many times as often as it was counted has not really been reached.
	// One heavy step does not show that: about one pilot in a hundred has such a stroke of luck.
	const starved = 300
	f := &Findings{Means: p.totals, Unreached: make([]float64, len(p.Routes)), Refused: p.refused, pilot: p}
	for route := range p.Routes {
		if seen := p.glimpsed[route]; p.seeks(route) || seen.total-seen.heaviest > starved*p.atGoal[route] {
			if f.Unreached[route] = p.stuck[route]; p.stuck[route] == 0 {
				_, f.Unreached[route] = f.Reach(route)
			}
			// Its chains were turned back from the goal, which lies on a route that did not find it.
			f.Unreached[route] = max(f.Unreached[route], seen.total)
		}
	}
	p.weighDoubts()
	f.allot()
	return f
}

// weighDoubts raises the shares of what lies far beyond the bulk of a mean. Chains that stall for a few
// stages put its probability a hundred times too low, and it would then get neither effort nor room.
func (p *pilot) weighDoubts() {
	const trustedStages, doubtForEach = 8, 1.6
	for score, total := range p.totals {
		sum, bulk := 0.0, 0
		for _, r := range p.counted { // which are in the order of their stages
			if sum < total/2 {
				sum, bulk = sum+float64(r.weight*r.scores[score]), r.stage
			}
		}
		for i := range p.counted {
			r := &p.counted[i]
			r.doubts = append(r.doubts, portable.Pow(doubtForEach, float64(max(r.stage-bulk-trustedStages, 0))))
		}
	}
}

// Or is for findings without a score. It returns those of another run, if any, which leave room for what either did not reach.
func (f *Findings) Or(other *Findings) *Findings {
	if other != nil && slices.Max(other.Means) == 0 {
		for route, unreached := range f.Unreached {
			other.Unreached[route] = max(other.Unreached[route], unreached)
		}
	}
	return other
}

// Widen gives the ordinary episodes at least that share of a replication.
func (f *Findings) Widen(roots float64) {
	if f.Roots >= roots {
		return
	}
	rest := (1 - roots) / (1 - f.Roots)
	for _, rungs := range f.Stages {
		for route := range rungs {
			rungs[route].Effort *= rest
		}
	}
	f.Roots, f.Size = roots, f.Size/rest
}

// Reach returns the highest level that a route got to, and about its probability.
func (f *Findings) Reach(route int) (level, mass float64) {
	for stage, masses := range slices.Backward(f.pilot.masses) {
		if masses[route] > 0 {
			return f.pilot.stages[stage][route].Level, masses[route]
		}
	}
	return math.Inf(-1), 1
}

// Tail visits a route's levels, up to one that is no higher than most. It gives the probability
// of each, and for each score the share of its mean that comes from there on.
func (f *Findings) Tail(route int, most float64, visit func(mass float64, shares []float64)) {
	p := f.pilot
	for stage, rungs := range p.stages {
		level := rungs[route].Level
		if level == closed {
			return
		}
		if mass := p.masses[stage][route]; mass > 0 {
			visit(mass, p.shares(func(r *record) bool { return r.margins[route].Value >= min(level, most) }))
		}
		if level >= most {
			return
		}
	}
}

// Larger has in entry k the share of a score's mean that comes from episodes with at least 4^k times that mean.
func (f *Findings) Larger(score int) (shares []float64) {
	const telling = 1e-4
	for size := f.Means[score]; size > 0; size *= 4 {
		share := f.pilot.shares(func(r *record) bool { return r.scores[score] >= size })[score]
		if share < telling {
			break
		}
		shares = append(shares, share)
	}
	return shares
}

// shares returns, for each score, the share of its mean that some of the records hold.
func (p *pilot) shares(chosen func(*record) bool) []float64 {
	return p.partShares(func(r *record) float64 {
		if chosen(r) {
			return 1
		}
		return 0
	})
}

// partShares is shares where a part of a record may count.
func (p *pilot) partShares(part func(*record) float64) []float64 {
	shares := make([]float64, len(p.scores))
	for i := range p.counted {
		r := &p.counted[i]
		weight := part(r) * r.weight
		for score, x := range r.scores {
			shares[score] += float64(float64(weight*x) * r.doubts[score])
		}
	}
	for score := range shares {
		shares[score] /= max(p.totals[score], p.scores[score].Least, 1e-300)
	}
	return shares
}

// Heaviness says how the tail of a score with no limit falls off.
type Heaviness int

// The degrees of heaviness.
const (
	Light      Heaviness = iota
	NoVariance           // the rarest episodes make the variance, as far as the search went
	NoMean               // and the mean too
)

// Heaviness looks at how much of a score, and of its square, the last stages hold.
func (f *Findings) Heaviness(score int) Heaviness {
	const lastStages, ofTheMean, ofTheSquare = 5, 0.01, 0.2
	p := f.pilot
	if !math.IsInf(p.scores[score].Largest, 1) || math.Ldexp(1, -2*len(p.stages)) > unboundedDepth && p.refused == 0 {
		return Light
	}
	var sums [2][2]float64 // of all stages and of the last, the score and its square
	for _, r := range p.counted {
		x := r.scores[score] / max(p.totals[score], 1e-300)
		for part := range 2 {
			if part == 0 || r.stage > len(p.stages)-lastStages {
				sums[part][0] += float64(r.weight * x)
				sums[part][1] += float64(float64(r.weight*x) * x)
			}
		}
	}
	switch {
	case sums[1][0] > ofTheMean*sums[0][0]:
		return NoMean
	case sums[1][1] > ofTheSquare*sums[0][1]:
		return NoVariance
	}
	return Light
}
