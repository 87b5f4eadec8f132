// Package rare measures rare events by splitting, in any system whose state can be
// copied, stepped and scored. It knows nothing of radios.
package rare

import "github.com/fivenines/fivenines/model/internal/random"

const (
	// Regimes is the number of modes in which input can arrive.
	Regimes = 2
	// Gauges is the most counts by which a state is described.
	Gauges = 15
	// Laws is the number of tilted laws under which a step can be redone.
	Laws = 5
	// Natural stands for the true law where a tilted one could be named.
	Natural = -1
	// MostScores is the most quantities that a step is scored on.
	MostScores = 16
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
	// Gauges are counts that rise as trouble builds up. The next input adds to the first.
	Gauges [Gauges]int
	// Rarity is about the probability of the longest run of bad luck that the state holds.
	Rarity  float64
	Inflows [Regimes]Inflow
}

// Luck describes the draws of one step.
type Luck struct {
	// Likelihoods are their probability under each tilted law, over the natural one.
	Likelihoods [Laws]float64
	// Setbacks is how many of them added to the first gauge, less the natural mean of that.
	Setbacks float64
}

// Scores are the quantities whose means are wanted, for one step.
type Scores [MostScores]float64

// Path is a trajectory of the system. All paths of a [System] share their slots.
type Path interface {
	Save(slot int)
	Load(slot int)
	Read(*Reading)
	// Draw returns the next input, as nature would have it.
	Draw() Input
	// Step takes a step by the natural law, and Redo takes the same step again by
	// a tilted one. Step returns nil if no luck could have changed anything.
	Step(Input) *Luck
	Redo(law int) *Luck
	// Score counts the latest Step or Redo. The two have the same weight, and of
	// what depends on their luck each counts for its share. Score returns the
	// scores and the weight that it gave them.
	Score(weight, share float64) (scores *Scores, given float64)
}

// System is a pair of paths, and how to split them.
type System struct {
	Trunk, Branch Path
	Gauges        int           // how many are in use
	Redone        [Laws]float64 // how often a step is redone under each law
	Choices       *random.Stream
}
