package subset

import (
	"cmp"
	"math"
	"slices"
)

const (
	// survival is the share of a route's probability that reaches its next level.
	survival = 0.25
	// leastMass ends every search.
	leastMass, mostStages = 1e-32, 60
	// negligible is the share of a mean that the unexplored rest may hold, if it is all trouble.
	negligible = 1e-6
	// Where no limit to a score is known, the search goes at least to unboundedDepth, and
	// on until scores of headroom times the largest seen would be negligible.
	unboundedDepth, headroom = 1e-15, 1e3
	// persistence is how many times as long a route tries before it is taken to be stuck.
	persistence = 8
	// plateau is how many steps to other episodes of the same margin show that a tail has ended.
	plateau = 8
	// ranksApart is the power of two by which a route's claim outweighs that of the rank below.
	ranksApart = 3
	// lowestLevel parts the episodes that have a margin from those that have none. The number next to −Inf would travel as −Inf.
	lowestLevel = -1e300
	// commonGoal is the probability from which ordinary episodes meet a goal often enough.
	commonGoal = 0.3
)

// Score describes a quantity whose mean is wanted.
type Score struct {
	Largest float64 // that an episode can have; +Inf if nothing is known
	Least   float64 // a mean under this need not be resolved
}

// pilot climbs as a replication does, but chooses each level from the episodes before it.
type pilot struct {
	*Search
	scores []Score
	effort int // episodes for each route and stage

	stages  [][]Rung
	masses  [][]float64 // by stage and route: the probability of its level
	counted []record
	totals  []float64 // of the scores, over the counted
	largest []float64
	reached []bool    // by route: its goal
	atGoal  []float64 // by route: the probability of its goal, over the counted
	stuck   []float64 // by route: a bound on what lies above a level that it could not leave
	pool    []particle
}

// record is a counted episode that scored.
type record struct {
	stage   int
	weight  float64
	margins []Margin
	scores  []float64
	descent *descent
	doubts  []float64 // by score: how many times too low its weight may be
}

// Calibrate makes a pilot run with that many episodes for each route and stage. It returns
// nil if the search was stopped or faulty.
func (s *Search) Calibrate(scores []Score, effort int) *Findings {
	routes := len(s.Routes)
	p := &pilot{
		Search: s, scores: scores, effort: effort * s.slowness(), totals: make([]float64, len(scores)), largest: make([]float64, len(scores)),
		reached: make([]bool, routes), atGoal: make([]float64, routes), stuck: make([]float64, routes),
	}
	s.episodes, s.refused = 0, 0
	clear(s.glimpsed)
	s.roots(2*p.effort, 1, p.collect)
	rungs := make([]Rung, routes)
	for route := range rungs {
		rungs[route] = Rung{Level: math.Inf(-1), kernel: newKernel(len(s.moves))}
	}
	for mass := survival; len(p.pool) > 0 && !s.halted(); mass *= survival {
		if rungs = p.nextRungs(rungs, mass); p.deepEnough(mass / survival) {
			rungs = nil
		}
		kept := p.sift(rungs)
		if len(kept) == 0 {
			break
		}
		p.stages = append(p.stages, rungs)
		p.climb(kept, rungs, mass)
	}
	if s.halted() {
		return nil
	}
	return p.findings()
}

func (p *pilot) collect(x particle) { p.pool = append(p.pool, x) }

// climb fills the pool from the particles of a new stage. A route that a jump of its margin
// has taken ahead of that mass waits for the others.
func (p *pilot) climb(kept []particle, rungs []Rung, mass float64) {
	masses := make([]float64, len(rungs))
	for route := range rungs {
		r, rung := &p.Routes[route], &rungs[route]
		if masses[route] = massAbove(kept, route, rung.Level); masses[route] >= 1.5*survival*mass && !(r.Follows && rung.Level < r.Goal) {
			rung.Effort = math.Ldexp(1, ranksApart*r.Rank)
		}
	}
	p.masses = append(p.masses, masses)
	stage := p.newStage(rungs, p.effort, p.collect)
	bins := stage.share(kept)
	for route, bin := range bins {
		if len(bin) > 0 {
			stage.tutors[route] = p.newTutor(&rungs[route], bin, route)
		}
	}
	for route, bin := range bins {
		from := len(p.pool)
		for i := range bin {
			bin[i].descent = &descent{len(p.stages) - 1, route, bin[i].descent}
		}
		if stage.multiply(bin, p.effort); len(bin) == 0 {
			continue
		}
		higher := func(x particle) bool { return x.Margins()[route].Value > rungs[route].Level }
		if own := p.pool[from:]; (p.seeks(route) || len(own) < p.effort/stage.length+fewestChains+plateau) && !slices.ContainsFunc(own, higher) {
			own = slices.Clone(own)
			p.pool = p.pool[:from]
			stage.multiply(own, persistence*p.effort)
		}
	}
}

// seeks reports whether a route has a goal that it has yet to reach.
func (p *pilot) seeks(route int) bool { return !p.reached[route] && !math.IsNaN(p.Routes[route].Goal) }

func massAbove(particles []particle, route int, level float64) (mass float64) {
	for _, x := range particles {
		if x.Margins()[route].Value >= level {
			mass += x.weight
		}
	}
	return mass
}

// nextRungs gives each route the level that about that much probability reaches.
func (p *pilot) nextRungs(rungs []Rung, mass float64) []Rung {
	next := make([]Rung, len(rungs))
	for route, rung := range rungs {
		next[route] = Rung{Level: rung.Level, kernel: rung.kernel.inherited()}
		r := p.Routes[route]
		atGoal := massAbove(p.pool, route, r.Goal)
		if atGoal > 0 {
			p.reached[route], p.stuck[route] = true, 0
		}
		if r.Optional && atGoal >= commonGoal {
			next[route].Level = closed
		} else if rung.Level != closed {
			next[route].Level = p.levelFor(route, rung.Level, mass)
		}
	}
	return next
}

// levelFor returns the lowest level, from the present one on, that no more than about that
// mass reaches. If nothing got above the present one, it is just above that.
func (p *pilot) levelFor(route int, present, mass float64) float64 {
	const slack, trialsForEach = 1.5, 30 // the chains' steps are far from independent
	value := func(x particle) float64 { return x.Margins()[route].Value }
	on := slices.DeleteFunc(slices.Clone(p.pool), func(x particle) bool { return !(value(x) >= present) })
	slices.SortStableFunc(on, func(a, b particle) int { return cmp.Compare(value(b), value(a)) })
	level, above := present, 0.0
	for i := 0; i < len(on); {
		tied, j := 0.0, i
		for ; j < len(on) && value(on[j]) == value(on[i]); j++ {
			tied += on[j].weight
		}
		if above+tied > slack*mass || above >= mass {
			if i == 0 && value(on[0]) > present { // its chains may yet get higher
				return value(on[0])
			}
			if i == 0 && p.seeks(route) {
				p.stuck[route] = tied * min(trialsForEach/float64(persistence*p.effort), 1)
			}
			return math.Nextafter(max(value(on[i]), lowestLevel), closed)
		}
		above, i = above+tied, j
	}
	return level
}

// deepEnough reports whether all that is rarer than that mass can be left unexplored.
func (p *pilot) deepEnough(mass float64) bool {
	if mass < leastMass {
		return true
	}
	totals, largest := slices.Clone(p.totals), slices.Clone(p.largest)
	var scores []float64
	for _, x := range p.pool {
		scores = x.Scores(scores[:0])
		for i, score := range scores {
			totals[i], largest[i] = totals[i]+float64(x.weight*math.Abs(score)), max(largest[i], score)
		}
	}
	for i, score := range p.scores {
		most := score.Largest
		if math.IsInf(most, 1) {
			if most = headroom * largest[i]; mass > unboundedDepth || most == 0 || p.stillClimbing() {
				return false
			}
		}
		if mass*most > negligible*max(totals[i], score.Least) {
			return false
		}
	}
	return !slices.ContainsFunc(p.Routes, func(r Route) bool { return r.Even > 0 && mass > r.Even })
}

// stillClimbing reports whether some route is on its way to a goal.
func (p *pilot) stillClimbing() bool {
	for route := range p.Routes {
		if p.seeks(route) && p.stuck[route] == 0 {
			return true
		}
	}
	return false
}

// sift empties the pool. It counts the particles that reach none of the rungs, and returns the rest.
func (p *pilot) sift(rungs []Rung) (kept []particle) {
	for _, x := range p.pool {
		if reaches(rungs, x.Margins()) {
			kept = append(kept, x)
			continue
		}
		for route, m := range x.Margins() {
			if m.Value >= p.Routes[route].Goal {
				p.atGoal[route] += x.weight
			}
		}
		scores, scored := x.Scores(nil), false
		for i := range scores {
			scores[i] = math.Abs(scores[i])
			p.totals[i], p.largest[i] = p.totals[i]+float64(x.weight*scores[i]), max(p.largest[i], scores[i])
			scored = scored || scores[i] > 0
		}
		if scored {
			p.counted = append(p.counted, record{len(p.stages), x.weight, slices.Clone(x.Margins()), scores, x.descent, nil})
		}
		p.release(x.state)
	}
	p.pool = p.pool[:0]
	return kept
}
