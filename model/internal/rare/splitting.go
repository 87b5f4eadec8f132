package rare

import "slices"

// Splitter runs an ordinary trajectory, the trunk, beside a population of
// weighted branches. Of the probability of a state with importance H, the trunk
// stands for 1/H and the branches for the rest. Where the trunk could become more
// important it hands weight to the branches, and where a branch becomes less
// important it hands weight back. So every step's weighted scores have exactly
// the mean of an ordinary run's.
//
// After each step the branches are drawn anew, over every possible input, so that
// each has the weight 1/H. A burst of input need not occur by chance to be
// explored. Nor need bad luck: a step is redone under a tilted law, and the two
// outcomes share its weight by the balance heuristic of multiple importance sampling.
type Splitter struct {
	System
	importance *Importance
	most       float64 // branches at a time
	scale      float64

	outcomes []outcome // of the latest step
	masses   []float64 // for each of them and each input, the branches that it is due
	branches []branch
	slot     int // the next free one
	trunk    outcome

	// Steps counts those of the branches.
	Steps int64
	pilot *pilot // nil unless this is a pilot run
}

// mostBranches bounds time and memory whatever the importance, and adds no bias.
const mostBranches = 64

// NewSplitter prepares to split a system.
func NewSplitter(system System, im *Importance) *Splitter {
	return &Splitter{System: system, importance: im, most: mostBranches}
}

// outcome is a state after a step.
type outcome struct {
	Reading
	slot       int
	ofTrunk    bool
	weight     float64 // with its share
	importance float64 // during the step
	floors     [Regimes]float64
	from       int // its place in masses
	mass       float64
	peaks      peaks
}

// branch is a state and its input, about to take a step.
type branch struct {
	Input
	slot               int
	weight, importance float64
	peaks              peaks
}

// Begin starts without branches, from the trunk's state. The replication as a
// whole will be given the weight scale.
func (s *Splitter) Begin(scale float64) {
	s.scale, s.outcomes, s.masses, s.slot = scale, s.outcomes[:0], s.masses[:0], 0
	s.keep(s.Trunk, &branch{weight: 1, importance: 1}, 1, true)
	s.trunk = s.outcomes[0]
}

// Step advances the trunk and the branches by one step.
func (s *Splitter) Step() {
	s.drawBranches()
	s.outcomes, s.masses = s.outcomes[:0], s.masses[:0]
	// The slots alternate between even and odd, so that this step's do not overwrite the last one's.
	s.slot = (s.slot + 1) % 2

	main := branch{Input: s.Trunk.Draw()}
	main.importance = s.importanceOf(&s.trunk, main.Input)
	main.weight = 1 / main.importance
	if s.pilot != nil {
		main.peaks.raise(&s.trunk.Reading, s.Gauges, main.Input)
	}
	if redone := s.step(s.Trunk, &main, true); redone {
		s.Trunk.Load(s.outcomes[0].slot)
	}
	s.trunk = s.outcomes[0]
	for i := range s.branches {
		s.Branch.Load(s.branches[i].slot)
		s.step(s.Branch, &s.branches[i], false)
	}
	s.Steps += int64(len(s.branches))
}

func (s *Splitter) step(path Path, b *branch, ofTrunk bool) (redone bool) {
	s.settle(path, b, path.Step(b.Input), ofTrunk)
	next := s.Choices.Uniform()
	for law, times := range &s.Redone {
		for next -= times; next < 0; next++ {
			s.settle(path, b, path.Redo(law), ofTrunk)
			redone = true
		}
	}
	return redone
}

func (s *Splitter) settle(path Path, b *branch, likelihoods *[Laws]float64, ofTrunk bool) {
	samples := 1.0
	for law, times := range &s.Redone {
		samples += float64(times * likelihoods[law])
	}
	share := 1 / samples
	scores, given := path.Score(b.weight, share)
	if s.pilot != nil && given > 0 {
		s.pilot.score(b, scores, given)
	}
	s.keep(path, b, share, ofTrunk)
}

// keep makes a path's state an outcome.
func (s *Splitter) keep(path Path, b *branch, share float64, ofTrunk bool) {
	s.outcomes = slices.Grow(s.outcomes, 1)[:len(s.outcomes)+1]
	o := &s.outcomes[len(s.outcomes)-1]
	o.slot, o.ofTrunk, o.weight, o.importance = s.slot, ofTrunk, float64(b.weight*share), b.importance
	path.Read(&o.Reading)
	if s.pilot != nil {
		o.peaks = b.peaks
		s.pilot.observe(o)
	} else if !s.weigh(o) && len(s.outcomes) > 1 {
		s.outcomes = s.outcomes[:len(s.outcomes)-1]
		return
	}
	path.Save(s.slot)
	s.slot += 2
}

func (s *Splitter) importanceOf(o *outcome, in Input) float64 {
	return larger(o.floors[in.Regime], s.scale*s.importance.byGauge[in.Regime][0].at(o.Gauges[0]+in.Count))
}
