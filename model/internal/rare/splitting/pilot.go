package splitting

import "slices"

const (
	// effort is about how many branches each factor e of rarity gets.
	effort = 0.25
	// pilotBranches bounds a pilot run's population.
	pilotBranches = 24
	// Where more trouble could add this share to a mean at most, it is not explored.
	negligibleShare = 1e-3
	lull            = 0.05
)

// Goal says what splitting is to measure.
type Goal struct {
	// Depths has an entry for each score whose mean is wanted: the least probability
	// that is worth reaching for it. A path may give more scores after those.
	Depths []float64
	// Whole, unless it is 0, says that the last of them is a part of that one, from 1. It need be
	// followed only as far as it could matter there.
	Whole int
	// Unbounded says that a deeper state may score more than any that has been seen.
	Unbounded bool
	// Abrupt says that too, of scores that have a limit.
	Abrupt bool
	// Even asks for even effort down to this probability, whatever the scores.
	Even float64
	// Chain, over a state's rarity, is its least importance.
	Chain float64
}

// peaks are, for each regime and coordinate, one more than the highest count since a
// branch left the trunk. Only a pilot run keeps them.
type peaks struct {
	counts  [Regimes][Coordinates]int32
	lull    bool // this step's input was sought for being small
	chained bool // since then, a chain of setbacks has given it its importance
}

func (p *peaks) raise(r *Reading, coordinates int, in Input) {
	counts := &p.counts[in.Regime]
	counts[0] = max(counts[0], int32(r.Coordinates[0]+in.Count+1))
	for coordinate := 1; coordinate < coordinates; coordinate++ {
		counts[coordinate] = max(counts[coordinate], int32(r.Coordinates[coordinate]+1))
	}
}

// level is what a pilot run has seen of one count of one coordinate.
type level struct {
	since  float64   // the steps before it was first reached
	weight float64   // of the states with this count
	scores []float64 // for each wanted score, its sum on the branches that peaked here
}

// pilot learns, while it splits, how rare each count of each coordinate is, and how
// much of each mean comes from beyond it.
type pilot struct {
	Goal
	coordinates                        int
	steps                              float64
	levels                             [Regimes][Coordinates][]level
	rarity                             [Regimes][Coordinates]levels // the inverse of the probability that it reads so high
	total, most, duringLulls, onChains []float64                    // of each score
}

// Length is the least that a pilot run takes. It takes more where the scores lie deep.
type Length struct {
	Steps int64 // of all paths together
	Span  int   // steps of the trunk in each stretch: enough for trouble to build up
}

// Findings are what a pilot run has learnt.
type Findings struct {
	*Importance
	Means []float64 // of the scores, for one step
	// OnChains is the largest share of a wanted mean that came by way of a rare chain of setbacks.
	OnChains float64
	pilot    *pilot
}

// Calibrate makes a pilot run, or returns nil once stopped says so. Before each stretch
// of the run, restart readies the trunk.
func Calibrate(system System, goal Goal, least Length, stopped func() bool, restart func(stretch uint64)) *Findings {
	const stretches, mostStretches, stepsPerBranch = 4, 12, 1500
	p := &pilot{Goal: goal, coordinates: system.Coordinates}
	im := p.newImportance()
	s := NewSplitter(system, im)
	s.pilot, s.most = p, pilotBranches
	for stretch := int64(0); ; stretch++ {
		restart(uint64(stretch))
		spanned := p.steps + float64(least.Span)
		for s.Begin(); s.Steps+int64(p.steps) < (stretch+1)*least.Steps/stretches || p.steps < spanned; s.Step() {
			if stopped() {
				return nil
			}
			p.steps++
			p.update(im, p.steps, p.ceiling(stretch == 0 && (goal.Unbounded || goal.Abrupt)))
		}
		if stretch+1 >= stretches {
			steered := p.steer()
			if stretch+1 == mostStretches || float64(s.Steps)+p.steps >= stepsPerBranch*p.branches(steered) {
				f := &Findings{Importance: steered, OnChains: p.largestShare(p.onChains), pilot: p}
				for _, total := range p.total {
					f.Means = append(f.Means, total/(p.steps+1))
				}
				return f
			}
		}
	}
}

func (g Goal) newImportance() *Importance {
	if g.Unbounded {
		return &Importance{chain: g.Chain, lull: lull}
	}
	return &Importance{chain: g.Chain}
}

// branches is about how many the first coordinate would ask for in a step.
func (p *pilot) branches(im *Importance) (branches float64) {
	for regime := range p.levels {
		for count, l := range p.levels[regime][0] {
			branches += float64((im.byCoordinate[regime][0][count] - 1) * l.weight)
		}
	}
	return branches / p.steps
}

func (p *pilot) at(regime, coordinate, count int) *level {
	levels := &p.levels[regime][coordinate]
	for len(*levels) <= count {
		*levels = append(*levels, level{since: p.steps, scores: make([]float64, len(p.Depths))})
	}
	return &(*levels)[count]
}

func (p *pilot) observe(o *outcome) {
	for regime, inflow := range &o.Inflows {
		weight := float64(o.weight * inflow.Chance)
		if weight == 0 {
			continue
		}
		for coordinate := 1; coordinate < p.coordinates; coordinate++ {
			p.at(regime, coordinate, o.Coordinates[coordinate]).weight += weight
		}
		least := o.Coordinates[0] + inflow.Least
		p.at(regime, 0, least+len(inflow.Probability)-1)
		for k, probability := range inflow.Probability {
			p.levels[regime][0][least+k].weight += float64(weight * probability)
		}
	}
}

func (p *pilot) score(b *branch, scores []float64, weight float64) {
	if p.total == nil {
		p.total, p.most, p.duringLulls = make([]float64, len(scores)), make([]float64, len(scores)), make([]float64, len(scores))
		p.onChains = make([]float64, len(scores))
	}
	for i, score := range scores {
		p.total[i] += float64(weight * score)
		p.most[i] = larger(p.most[i], score)
		if b.peaks.lull {
			p.duringLulls[i] += float64(weight * score)
		}
		if b.peaks.chained {
			p.onChains[i] += float64(weight * score)
		}
	}
	for regime := range b.peaks.counts {
		for coordinate, peak := range b.peaks.counts[regime][:p.coordinates] {
			if peak == 0 {
				continue
			}
			sums := p.at(regime, coordinate, int(peak-1)).scores
			for i := range sums {
				sums[i] += float64(weight * scores[i])
			}
		}
	}
}

// ceiling is the importance beyond which even the highest scores seen would add
// nothing to the means. A score that has never been positive, or every score while
// exploring, is followed to its depth.
func (p *pilot) ceiling(exploring bool) float64 {
	ceiling := 1.0
	if p.Even > 0 {
		ceiling = 1 / p.Even
	}
	for wanted := range p.Depths {
		own := 1 / p.depth(wanted)
		if p.total != nil && p.total[wanted] > 0 && !exploring {
			own = min(own, effort*p.most[wanted]*p.steps/(negligibleShare*p.total[wanted]))
		}
		ceiling = max(ceiling, own)
	}
	return ceiling
}

func (g *Goal) isMinor(score int) bool { return g.Whole > 0 && score == len(g.Depths)-1 }

// depth is the least probability worth reaching for a score.
func (p *pilot) depth(score int) float64 {
	const minorShare = 5e-5 // a step that scores may score tens, and the bound on it is cautious
	if p.isMinor(score) && p.total != nil {
		return max(p.Depths[score], minorShare*p.total[p.Whole-1]/p.steps)
	}
	return p.Depths[score]
}

// update gives every count that has been seen an even effort.
func (p *pilot) update(im *Importance, steps, ceiling float64) {
	for regime := range p.levels {
		for coordinate, seen := range p.levels[regime][:p.coordinates] {
			rarity := slices.Grow(p.rarity[regime][coordinate][:0], len(seen))[:len(seen)]
			tail := 1e-300
			for count := len(seen) - 1; count >= 0; count-- {
				tail += seen[count].weight
				rarity[count] = (steps - seen[count].since) / tail
			}
			table, importance := im.byCoordinate[regime][coordinate][:0], 1.0
			for _, r := range rarity {
				importance = larger(importance, effort*r)
				table = append(table, min(importance, ceiling))
			}
			p.rarity[regime][coordinate], im.byCoordinate[regime][coordinate], im.sure[regime][coordinate] = rarity, table, table
		}
	}
}
