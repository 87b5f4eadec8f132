package certain

import (
	"math"

	"github.com/fivenines/fivenines/internal/base/portable"
	"github.com/fivenines/fivenines/internal/point/metric"
	"github.com/fivenines/fivenines/model"
)

func (f *Facts) boundCongestion(s model.Scenario) {
	if s.Access == model.GrantFree {
		f.Most[metric.Outage], f.Most[metric.Dropped] = 0, 0
	}
	if s.Access == model.GrantFree || f.Extended {
		return
	}
	// All last-round packets of a class arrived in the same phase, so an outage needs more
	// arrivals than the capacity.
	f.Most[metric.Outage], _ = arrivalsBeyond(s, float64(f.Capacity), 1)

	// Unless they go first, all that wait compete. A policy in Go need not even use its blocks.
	room, phases := f.Room, 1
	if room == 0 {
		room, phases = s.Blocks, f.Rounds
	}
	if f.Load == 0 {
		f.Most[metric.Dropped] = 0
	} else if s.Policy.Version == 0 {
		_, excess := arrivalsBeyond(s, float64(room), phases)
		f.Most[metric.Dropped] = min(excess/f.Load, 1)
	}
}

// arrivalsBeyond bounds the probability that more than count packets arrive in
// that many phases, and the mean number beyond count.
func arrivalsBeyond(s model.Scenario, count float64, phases int) (probability, excess float64) {
	n := float64(phases)
	if s.Traffic == model.Periodic && len(s.Classes) < 2 {
		if excess = float64(n*math.Ceil(s.Load-1e-9)) - count; excess > 0 {
			return 1, excess
		}
		return 0, 0
	}
	if len(s.Classes) > 1 {
		return classesBeyond(s, count, n)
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

// classesBeyond takes what periodic classes can bring at most, and bounds the rest by Poisson
// traffic, whose tail is heavier than that of any mixture with the same mean.
func classesBeyond(s model.Scenario, count, phases float64) (probability, excess float64) {
	var means [2]float64 // when calm, and in an alarm
	most := 0.0
	for _, c := range s.ByClass() {
		if c.Traffic == model.Periodic {
			count -= float64(phases * math.Ceil(c.Load-1e-9))
			continue
		}
		means[0], means[1] = means[0]+float64(phases*c.Load), means[1]+float64(phases*max(c.Load, c.BurstLoad))
		if most += float64(phases * float64(c.Users)); c.Traffic == model.Poisson {
			most = math.Inf(1)
		}
	}
	switch {
	case most <= count:
		return 0, 0
	case count < 0:
		return 1, means[1] - count
	}
	for i, chance := range [2]float64{1, min(phases*float64(len(s.Classes))*s.AlarmShare(), 1)} {
		tail := float64(chance * poissonTail(means[i], count+1))
		probability, excess = probability+tail, excess+float64(tail*(means[i]+1))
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
