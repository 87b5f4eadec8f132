package splitting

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
// explored. Nor need a setback: a step is redone under a proposal, and the two
// outcomes share its weight by the balance heuristic of multiple importance sampling.
type Splitter struct {
	System
	importance *Importance
	most       float64 // branches at a time

	outcomes []outcome // of the latest step
	masses   []float64 // for each of them and each input, the branches that it is due
	branches []branch
	slot     int // the next free one
	trunk    outcome

	// Steps counts those of the branches.
	Steps    int64
	Controls Controls
	pilot    *pilot // nil unless this is a pilot run
}

// These bound time and memory whatever the importance, and add no bias.
const (
	mostBranches = 128
	mostShare    = 0.25 // of them, for one outcome, which must not crowd out the others
)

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
	// The expected worth of its branches, and of the trunk if it goes on from here.
	handedOn, kept float64
	peaks          peaks
}

// branch is a state and its input, about to take a step.
type branch struct {
	Input
	slot               int
	weight, importance float64
	worth, slope       float64 // with its weight: what it is worth, and what one more count would add
	peaks              peaks
}

// Begin starts without branches, from the trunk's state.
func (s *Splitter) Begin() {
	s.outcomes, s.masses, s.slot = s.outcomes[:0], s.masses[:0], 0
	s.keep(s.Trunk, &branch{weight: 1, importance: 1}, 1, true)
	s.trunk = s.outcomes[0]
}

// Step advances the trunk and the branches by one step.
func (s *Splitter) Step() {
	s.drawBranches()
	s.outcomes, s.masses = s.outcomes[:0], s.masses[:0]
	// The slots alternate between even and odd, so that this step's do not overwrite the last one's.
	s.slot = (s.slot + 1) % 2

	main := s.branchOf(&s.trunk, s.trunk.draw(s.Inputs), 1)
	s.Controls[byTrunkInput] += main.worth - s.trunk.kept
	if s.pilot != nil {
		main.peaks.raise(&s.trunk.Reading, s.Coordinates, main.Input)
	}
	if redone := s.step(s.Trunk, &main, true); redone {
		s.Trunk.Load(s.outcomes[0].slot)
	}
	s.trunk = s.outcomes[0]
	for i := range s.branches {
		s.Controls[byInput] += s.branches[i].worth
		s.Branch.Load(s.branches[i].slot)
		s.step(s.Branch, &s.branches[i], false)
	}
	s.Steps += int64(len(s.branches))
}

func (s *Splitter) step(path Path, b *branch, ofTrunk bool) (redone bool) {
	draws := path.Step(b.Input)
	if draws == nil {
		s.settle(path, b, 1, ofTrunk)
		return false
	}
	if ofTrunk { // it goes on from here, whatever this outcome's share
		s.Controls[byTrunkSetbacks] += float64(b.slope * draws.Setbacks)
	}
	shares, setbacks := 0.0, 0.0
	settle := func(draws *Draws) {
		share := s.share(draws)
		shares, setbacks = shares+share, setbacks+float64(share*draws.Setbacks)
		s.settle(path, b, share, ofTrunk)
	}
	settle(draws)
	next := s.Choices.Uniform()
	for proposal, times := range &s.Redone {
		for next -= times; next < 0; next++ {
			settle(path.Redo(proposal))
			redone = true
		}
	}
	if !ofTrunk {
		s.Controls[bySharing] += float64(b.worth * (shares - 1))
		s.Controls[bySetbacks] += float64(b.slope * setbacks)
	}
	return redone
}

// share is an outcome's part of its step's weight.
func (s *Splitter) share(draws *Draws) float64 {
	samples := 1.0
	for proposal, times := range &s.Redone {
		samples += float64(times * draws.Likelihoods[proposal])
	}
	return 1 / samples
}

func (s *Splitter) settle(path Path, b *branch, share float64, ofTrunk bool) {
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

// branchOf follows an outcome with an input. It stands for mass times its due.
func (s *Splitter) branchOf(o *outcome, in Input, mass float64) branch {
	count := o.Coordinates[0] + in.Count
	importance := larger(o.floors[in.Regime], s.importance.byCoordinate[in.Regime][0].at(count))
	weight, worths := mass/importance, s.importance.worth[in.Regime]
	return branch{
		Input: in, slot: o.slot, weight: weight, importance: importance,
		worth: float64(weight * worths.at(count)), slope: float64(weight * min(worths.at(count+1)-worths.at(count), worths.at(count))),
	}
}
