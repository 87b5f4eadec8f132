package model

import (
	"cmp"
	"math"
)

// Phases returns how many phases a replication of the batch discards while its
// queue settles, and how many it then measures. Under [Subset] each episode has that warm-up.
func (b Batch) Phases(s Scenario) (warmUp, measured int) {
	warmUp, measured = s.ReplicationPhases()
	if b.WarmUp > 0 {
		warmUp, measured = b.WarmUp, max(measured, b.WarmUp)
	}
	if b.Estimator == Splitting { // short, so that many layouts get their turn
		measured = max(100, min(4*warmUp, max(1000, warmUp/4)))
	}
	if b.Estimator == Subset {
		measured = b.episodes()
	}
	return warmUp, measured
}

func (b Batch) episodes() int { return cmp.Or(b.Episodes, 4096) }

// episodePhases is how many an episode measures. Where trouble takes long to build up, more
// of them give it more chances. The part of the warm-up that is for users' pasts needs fewer.
func episodePhases(warmUp, past int) int {
	const ample, ofALongOne = 24, 3 // more would only lengthen every step of a chain
	past = min(past, warmUp)
	return max(min((warmUp-past)/2, max(ample, (warmUp-past)/ofALongOne))+past/8, 1)
}

// ReplicationPhases is [Batch.Phases] for a plain batch with the usual warm-up.
// [Simulator.Settling] measures whether that is enough.
//
// The backlog moves like a diffusion between empty and full. The warm-up allows
// eight of its relaxation times, twice the time to drift from end to end, and,
// in a busy cell, the time to cross one phase's capacity with no drift at all,
// which retransmissions can cancel.
func (s Scenario) ReplicationPhases() (warmUp, measured int) {
	const leastMeasured, measuredPerWarmUp = 1000, 5
	s = s.Whole()
	warmUp = s.usualWarmUp(s.Load)
	if s.BurstStart > 0 {
		warmUp = max(warmUp, s.usualWarmUp(s.BurstLoad))
	}
	warmUp += s.policyWarmUp()
	return warmUp, max(leastMeasured, measuredPerWarmUp*warmUp)
}

func (s Scenario) usualWarmUp(load float64) int {
	if s.Retransmissions == 0 || load == 0 {
		return 0 // no packet ever waits
	}
	if s.Access == GrantFree { // which has no queue, only copies that make others fail
		return 8 * (s.Retransmissions + 1)
	}
	capacity, rounds := float64(s.Capacity()), float64(s.Retransmissions+1)
	span, drift := float64(rounds*capacity), math.Abs(capacity-load)
	activation := load / float64(s.Users)
	switch s.Traffic {
	case Poisson:
		activation = 0
	case Periodic:
		activation = 1
	case Bernoulli:
	}
	variance := float64(load * (1.1 - activation)) // a tenth for decoding failures
	diffusing := 2 * span * span / (math.Pi * math.Pi * variance)
	relaxing := 1 / (1/diffusing + drift*drift/(2*variance))
	phases := float64(4*rounds) + float64(8*relaxing) + float64(2*min(span/drift, diffusing))
	if load > capacity/2 || s.TargetBLER > 0.01 && load > capacity/rounds {
		phases += capacity * capacity / variance
	}
	return int(math.Ceil(phases))
}
