package rare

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
	Scores []int // those whose means are wanted
	// Unbounded says that a deeper state may score more than any that has been seen.
	Unbounded bool
	// Even asks for even effort down to this probability, whatever the scores.
	Even float64
	// Depths are the least probabilities worth reaching, for each score.
	Depths Scores
	// Chain, over a state's rarity, is its least importance.
	Chain float64
}

// peaks are, for each regime and gauge, one more than the highest count since a
// branch left the trunk. Only a pilot run keeps them.
type peaks struct {
	counts [Regimes][Gauges]int32
	lull   bool // this step's input was sought for being small
}

func (p *peaks) raise(r *Reading, gauges int, in Input) {
	counts := &p.counts[in.Regime]
	counts[0] = max(counts[0], int32(r.Gauges[0]+in.Count+1))
	for gauge := 1; gauge < gauges; gauge++ {
		counts[gauge] = max(counts[gauge], int32(r.Gauges[gauge]+1))
	}
}

// level is what a pilot run has seen of one count of one gauge.
type level struct {
	since  float64   // the steps before it was first reached
	weight float64   // of the states with this count
	scores []float64 // for each wanted score, its sum on the branches that peaked here
}

// pilot learns, while it splits, how rare each count of each gauge is, and how
// much of each mean comes from beyond it.
type pilot struct {
	Goal
	gauges      int
	steps       float64
	levels      [Regimes][Gauges][]level
	total, most Scores
	duringLulls Scores
}

// Length is the least that a pilot run takes. It takes more where the scores lie deep.
type Length struct {
	Steps int64 // of all paths together
	Span  int   // steps of the trunk in each stretch: enough for trouble to build up
}

// Calibrate learns an importance from a pilot run, or returns nil once stopped says
// so. Before each stretch of the run, restart readies the trunk.
func Calibrate(system System, goal Goal, least Length, stopped func() bool, restart func(stretch uint64)) *Importance {
	const stretches, mostStretches, stepsPerBranch = 4, 12, 1500
	p := &pilot{Goal: goal, gauges: system.Gauges}
	im := p.newImportance()
	s := NewSplitter(system, im)
	s.pilot, s.most = p, pilotBranches
	for stretch := int64(0); ; stretch++ {
		restart(uint64(stretch))
		spanned := p.steps + float64(least.Span)
		for s.Begin(1); s.Steps+int64(p.steps) < (stretch+1)*least.Steps/stretches || p.steps < spanned; s.Step() {
			if stopped() {
				return nil
			}
			p.steps++
			p.update(im, p.steps, p.ceiling(stretch == 0 && goal.Unbounded))
		}
		if stretch+1 >= stretches {
			steered := p.steer()
			if stretch+1 == mostStretches || float64(s.Steps)+p.steps >= stepsPerBranch*p.branches(steered) {
				return steered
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

// branches is about how many the first gauge would ask for in a step.
func (p *pilot) branches(im *Importance) (branches float64) {
	for regime := range p.levels {
		for count, l := range p.levels[regime][0] {
			branches += float64((im.byGauge[regime][0][count] - 1) * l.weight)
		}
	}
	return branches / p.steps
}

func (p *pilot) at(regime, gauge, count int) *level {
	levels := &p.levels[regime][gauge]
	for len(*levels) <= count {
		*levels = append(*levels, level{since: p.steps, scores: make([]float64, len(p.Scores))})
	}
	return &(*levels)[count]
}

func (p *pilot) observe(o *outcome) {
	for regime, inflow := range &o.Inflows {
		weight := float64(o.weight * inflow.Chance)
		if weight == 0 {
			continue
		}
		for gauge := 1; gauge < p.gauges; gauge++ {
			p.at(regime, gauge, o.Gauges[gauge]).weight += weight
		}
		least := o.Gauges[0] + inflow.Least
		p.at(regime, 0, least+len(inflow.Probability)-1)
		for k, probability := range inflow.Probability {
			p.levels[regime][0][least+k].weight += float64(weight * probability)
		}
	}
}

func (p *pilot) score(b *branch, scores *Scores, weight float64) {
	for i, score := range scores {
		p.total[i] += float64(weight * score)
		p.most[i] = larger(p.most[i], score)
		if b.peaks.lull {
			p.duringLulls[i] += float64(weight * score)
		}
	}
	for regime := range b.peaks.counts {
		for gauge, peak := range b.peaks.counts[regime][:p.gauges] {
			if peak == 0 {
				continue
			}
			sums := p.at(regime, gauge, int(peak-1)).scores
			for i, wanted := range p.Scores {
				sums[i] += float64(weight * scores[wanted])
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
	for _, wanted := range p.Scores {
		own := 1 / p.Depths[wanted]
		if p.total[wanted] > 0 && !exploring {
			own = min(own, effort*p.most[wanted]*p.steps/(negligibleShare*p.total[wanted]))
		}
		ceiling = max(ceiling, own)
	}
	return ceiling
}

// update gives every count that has been seen an even effort.
func (p *pilot) update(im *Importance, steps, ceiling float64) {
	for regime := range p.levels {
		for gauge, seen := range p.levels[regime][:p.gauges] {
			rarity := slices.Grow(im.rarity[regime][gauge][:0], len(seen))[:len(seen)]
			tail := 1e-300
			for count := len(seen) - 1; count >= 0; count-- {
				tail += seen[count].weight
				rarity[count] = (steps - seen[count].since) / tail
			}
			table, importance := im.byGauge[regime][gauge][:0], 1.0
			for _, r := range rarity {
				importance = larger(importance, effort*r)
				table = append(table, min(importance, ceiling))
			}
			im.rarity[regime][gauge], im.byGauge[regime][gauge], im.sure[regime][gauge] = rarity, table, table
		}
	}
}
