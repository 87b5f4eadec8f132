package certain

import (
	"math"

	"github.com/fivenines/fivenines/internal/base/portable"
	"github.com/fivenines/fivenines/model"
)

func (f *Facts) boundCongestion(s model.Scenario) {
	// All last-round packets arrived in the same phase, so an outage needs more
	// arrivals than the capacity.
	capacity := float64(s.Capacity())
	f.MostOutage, _ = arrivalsBeyond(s, capacity, 1)

	// Under the paper's policy last-round packets go first. Under Chase combining a
	// packet has at most 2L forbidden partners, so with more blocks than that the pairs
	// never run short, unless one user has several new packets. Otherwise those left
	// unpaired are of one user, and the only one of them in its last round gets a block.
	room, phases := capacity, 1
	f.MostDropsPerOutage = max(float64(s.Users)-capacity, 0)
	if s.Traffic == model.Poisson {
		f.MostDropsPerOutage = math.Inf(1)
	}
	if !s.Policy.IsPaper() {
		room, phases, f.MostDropsPerOutage = float64(s.Blocks), f.Rounds, math.Inf(1)
	} else if s.Access != model.OMA && (s.HARQ == model.CC && s.Blocks <= 2*s.Retransmissions || s.Traffic == model.Poisson) {
		room, f.MostDropsPerOutage = float64(s.Blocks), math.Inf(1)
	}
	if f.Load > 0 {
		_, excess := arrivalsBeyond(s, room, phases)
		f.MostDropRate = min(excess/f.Load, 1)
	}
}

// arrivalsBeyond bounds the probability that more than count packets arrive in
// that many phases, and the mean number beyond count.
func arrivalsBeyond(s model.Scenario, count float64, phases int) (probability, excess float64) {
	n := float64(phases)
	if s.Traffic == model.Periodic {
		if excess = float64(n*math.Ceil(s.Load-1e-9)) - count; excess > 0 {
			return 1, excess
		}
		return 0, 0
	}
	chances := [2]float64{1, min(n*s.AlarmShare(), 1)}
	for i, load := range [2]float64{s.Load, max(s.Load, s.BurstLoad)} {
		mean, trials := float64(n*load), float64(n*float64(s.Users))
		tail, most := binomialTail(trials, mean, count+1), trials-count
		if s.Traffic == model.Poisson {
			// Beyond the mean the terms fall at least geometrically.
			tail, most = poissonTail(mean, count+1), mean+1
		}
		if tail > 0 {
			probability += float64(chances[i] * tail)
			excess += float64(chances[i] * tail * most)
		}
	}
	return min(probability, 1), excess
}

// binomialTail is Chernoff's upper bound on the probability of at least count successes.
func binomialTail(trials, mean, count float64) float64 {
	p, share := mean/trials, count/trials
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

func poissonTail(mean, count float64) float64 {
	switch {
	case mean == 0:
		return 0
	case count <= mean:
		return 1
	}
	return max(portable.Exp(count-mean-float64(count*portable.Log(count/mean))), 1e-300)
}
