// Package splitting measures rare events in any system whose state can be copied, stepped
// and scored. It knows nothing of radios.
package splitting

import "github.com/fivenines/fivenines/model/internal/sample"

const (
	// Regimes is the number of modes in which input can arrive.
	Regimes = 2
	// Coordinates is the most reaction coordinates by which a state is described.
	Coordinates = 15
	// Proposals is the number of laws under which a step can be redone.
	Proposals = 5
	// Natural stands for the true law where a proposal could be named.
	Natural = -1
)

// Input is what enters the system in one step.
type Input struct{ Regime, Count int }

// Inflow is the law of the next step's input within one regime.
type Inflow struct {
	Chance      float64   // of the regime
	Probability []float64 // of the counts from Least on
	Least       int
}

// Reading describes a state between two steps.
type Reading struct {
	// Coordinates are counts that rise as trouble builds up. The next input adds to the first.
	Coordinates [Coordinates]int
	// Rarity is about the probability of the longest chain of setbacks that the state holds.
	Rarity  float64
	Inflows [Regimes]Inflow
}

// Draws describes the random numbers of one step.
type Draws struct {
	// Likelihoods are their probability under each proposal, over the natural one.
	Likelihoods [Proposals]float64
	// Setbacks is how many of them added to the first coordinate, less the natural mean of that.
	Setbacks float64
}

// Path is a trajectory of the system. All paths of a [System] share their slots.
type Path interface {
	Save(slot int)
	Load(slot int)
	Read(*Reading)
	// Step takes a step by the natural law, and Redo takes the same step again by a
	// proposal. Step returns nil if no draw could have changed anything.
	Step(Input) *Draws
	Redo(proposal int) *Draws
	// Score counts the latest Step or Redo. The two have the same weight, and of what
	// depends on their draws each counts for its share. Score returns the scores, which
	// are the quantities whose means are wanted, and the weight that it gave them.
	Score(weight, share float64) (scores []float64, given float64)
}

// System is a pair of paths, and how to split them.
type System struct {
	Trunk, Branch Path
	Coordinates   int                // how many are in use
	Redone        [Proposals]float64 // how often a step is redone under each proposal
	// Inputs gives the trunk its own, and Choices serves all else.
	Inputs, Choices *sample.Stream
}

// draw returns an input as nature would have it.
func (r *Reading) draw(s *sample.Stream) (in Input) {
	if chance := r.Inflows[1].Chance; chance > 0 && s.Uniform() < chance {
		in.Regime = 1
	}
	inflow, k := &r.Inflows[in.Regime], 0
	for u := s.Uniform() - inflow.Probability[0]; u > 0 && k+1 < len(inflow.Probability); u -= inflow.Probability[k] {
		k++
	}
	in.Count = inflow.Least + k
	return in
}
