package model

import "math"

// ReplicationPhases returns how many phases a replication discards while its
// queue settles, and how many it then measures.
//
// The backlog moves like a diffusion between empty and full. The warm-up allows
// eight of its relaxation times, twice the time to drift from end to end, and,
// in a busy cell, the time to cross one phase's capacity with no drift at all,
// which retransmissions can cancel.
func (s Scenario) ReplicationPhases() (warmUp, measured int) {
	const leastMeasured, measuredPerWarmUp = 1000, 5
	if s.Retransmissions == 0 || s.Load == 0 {
		return 0, leastMeasured // no packet ever waits
	}
	capacity, rounds := float64(s.Capacity()), float64(s.Retransmissions+1)
	span, drift := float64(rounds*capacity), math.Abs(capacity-s.Load)
	variance := float64(s.Load * (1.1 - s.Load/float64(s.Users))) // a tenth for decoding failures
	diffusing := 2 * span * span / (math.Pi * math.Pi * variance)
	relaxing := 1 / (1/diffusing + drift*drift/(2*variance))
	phases := float64(4*rounds) + float64(8*relaxing) + float64(2*min(span/drift, diffusing))
	if s.Load > capacity/2 || s.TargetBLER > 0.01 && s.Load > capacity/rounds {
		phases += capacity * capacity / variance
	}
	warmUp = int(math.Ceil(phases))
	return warmUp, max(leastMeasured, measuredPerWarmUp*warmUp)
}
