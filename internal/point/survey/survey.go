// Package survey is what a pilot run tells an estimate of the events that a run may
// not see, and the names under which a shard's details hold it.
package survey

import "math"

// The lists that estimators of rare events add to a shard's details.
const (
	Plan        = "plan"         // a pilot's: how the replications are to search
	Causes      = "causes"       // losses, by cause and then by zone
	Controls    = "controls"     // sums with a mean of 0
	OwnExpected = "own_expected" // undecoded_expected, of the packets that undecoded counts
	Sizes       = "sizes_"       // and an aim: phases and their total, by how much they add to it
	Weighted    = "weighted_"    // and a column of whole numbers: its weighted sum
	Ordinary    = "ordinary"     // the episodes that were drawn as nature would
)

// Backlogs sort the phases by how many packets are in their last round, and by how many have
// waited, up to as many as an outage needs.
var Backlogs = [...]string{"last_rounds", "backlogs"}

// Foresight is the aim of counting losses under short blocks before they happen.
const Foresight = "foresight"

// Survey is that of subset simulation's pilot run. Its probabilities are rough.
type Survey struct {
	// Congestion is the probability of coming as near to a drop as the run did, if it found none.
	Congestion float64
	// Unreached is the probability of coming as near as the run did to a last round, or to a
	// way through the policy, that it never reached.
	Unreached float64
	// Stronger is the probability of a transmission over StrongestDBm, the most that it went beyond.
	StrongestDBm, Stronger float64
	// Size is about how many episodes a replication should have.
	Size float64
	Aims map[string]*Aim
}

// SizedVariance is that of a replication of the Size that is asked for, over its mean squared. At 1 its tail would be heavy.
const SizedVariance = 0.25

// Aim is what the run found of one metric.
type Aim struct {
	// Entry k is the share of the mean that comes from what splitting does not steer by, and is
	// rarer than 2^−k: in Lasting what holds for a whole replication, and in Passing the rest.
	Lasting, Passing []float64
	// Entry k is the share that comes from episodes whose phases add at least 4^k times the Mean.
	Larger []float64
	Mean   float64 // of its top in a phase; 0 for a table that has several
	Found  bool    // any of its events
	// Its tail is too heavy for these.
	NoVariance, NoMean bool
}

// Unseen returns the share of the mean that so many independent trials would hardly meet.
func Unseen(shares []float64, trials float64) float64 {
	const fewestMeetings = 4
	_, class := math.Frexp(max(trials/fewestMeetings, 1))
	if class > len(shares) {
		return 0
	}
	return shares[class-1]
}

var number = map[bool]float64{true: 1}

// Write adds the survey to a shard's details.
func (s *Survey) Write(add func(name string, sums ...float64)) {
	add("survey", s.Congestion, s.Unreached, s.StrongestDBm, s.Stronger, s.Size)
	for name, aim := range s.Aims {
		add("flags_"+name, number[aim.Found], number[aim.NoVariance], number[aim.NoMean], aim.Mean)
		add("lasting_"+name, aim.Lasting...)
		add("passing_"+name, aim.Passing...)
		add("larger_"+name, aim.Larger...)
	}
}

// Read is the inverse of [Survey.Write], for those aims.
func Read(lists map[string][]float64, aims []string) *Survey {
	var head [5]float64
	copy(head[:], lists["survey"])
	s := &Survey{head[0], head[1], head[2], head[3], head[4], map[string]*Aim{}}
	for _, name := range aims {
		var flags [4]float64
		copy(flags[:], lists["flags_"+name])
		s.Aims[name] = &Aim{lists["lasting_"+name], lists["passing_"+name], lists["larger_"+name], flags[3], flags[0] == 1, flags[1] == 1, flags[2] == 1}
	}
	return s
}
