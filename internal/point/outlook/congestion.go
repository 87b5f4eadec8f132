package outlook

import (
	"math"

	"github.com/fivenines/fivenines/internal/base/portable"
	"github.com/fivenines/fivenines/model"
)

// Congestion is what can be said of a scenario's rare bursts before any are
// seen. It sets how much room an interval leaves for them.
type Congestion struct {
	OutageBurst float64 // phases in outage that come together
	DropBurst   float64 // packets that one burst drops or postpones

	// Certain upper bounds; 0 where the event cannot occur.
	MostOutage, MostDropRate float64
	// The most packets that an outage can drop, or +Inf where packets can also be
	// dropped for want of allowed pairs.
	MostDropsPerOutage float64
}

func NewCongestion(s model.Scenario) Congestion {
	capacity := float64(s.Capacity())
	// No burst outlasts the queue's memory, which the warm-up spans several times.
	warmUp, _ := s.ReplicationPhases()
	longest := 1 + float64(float64(warmUp)/4)
	c := Congestion{OutageBurst: 1, DropBurst: 1, MostDropsPerOutage: max(float64(s.Users)-capacity, 0)}
	// A backlog that drifts down overshoots by about variance/drift packets.
	if variance := arrivalVariance(s); variance > 0 {
		drift := math.Abs(capacity - s.Load)
		c.OutageBurst = min(1+variance/(drift*drift), longest)
		c.DropBurst = 1 + min(variance/drift, math.Sqrt(variance*longest))
	}

	// All last-round packets arrived in the same phase, so an outage needs more
	// arrivals than the capacity.
	c.MostOutage = arrivalTail(s, capacity+1)
	// Under Chase combining a packet has at most 2L forbidden partners, so with more
	// blocks than that the pairs never run short. Otherwise those left unpaired are
	// of one user, and the only one of them in its last round gets a block.
	room := capacity
	if s.HARQ == model.CC && s.Access != model.OMA && s.Blocks <= 2*s.Retransmissions {
		room, c.MostDropsPerOutage = float64(s.Blocks), math.Inf(1)
	}
	if s.Load > 0 {
		c.MostDropRate = min(max(float64(s.Users)-room, 0)*arrivalTail(s, room+1)/s.Load, 1)
	}
	return c
}

func arrivalVariance(s model.Scenario) float64 {
	return float64(s.Load * (1 - s.Load/float64(s.Users)))
}

// arrivalTail is Chernoff's upper bound on the probability that at least count
// packets arrive in one phase.
func arrivalTail(s model.Scenario, count float64) float64 {
	trials, p := float64(s.Users), s.Load/float64(s.Users)
	share := count / trials
	switch {
	case share > 1 || p == 0:
		return 0
	case share <= p:
		return 1
	}
	divergence := float64(share * portable.Log(share/p))
	if share < 1 {
		divergence += float64((1 - share) * portable.Log((1-share)/(1-p)))
	}
	return max(portable.Exp(float64(-trials*divergence)), 1e-300)
}
