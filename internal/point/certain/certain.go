// Package certain says what is sure of a scenario before it is simulated. It
// holds bounds that no run can break, and no guesses.
package certain

import (
	"math"
	"slices"

	"github.com/fivenines/fivenines/internal/base/portable"
	"github.com/fivenines/fivenines/model"
)

// Facts are all that estimates need to know of a scenario.
type Facts struct {
	Milliwatts   float64 // in one unit of power
	Rate         float64 // bits a symbol
	Load         float64 // packets a phase, alarms included
	Users        int
	Rounds       int
	PerBlock     float64 // the most packets on a block
	FadeDrop     float64 // 0 where there are no fade drops
	TargetBLER   float64
	MaxPowerDBm  float64 // +Inf without a limit
	HasOutliers  bool    // see [model.Scenario.HasOutliers]
	HasShadowing bool    // that is drawn anew for each replication

	// Upper bounds. A bound of 0 means that the event cannot occur.
	MostOutage, MostDropRate float64
	MostDropsPerOutage       float64 // +Inf where packets can be dropped without one
	MostDecodeLoss           float64
	MostPowerPerPacket       float64 // +Inf where none is known
	// Where the policy holds the loss to its target, last attempts either fail about
	// equally often, or by how near an earlier one came to success.
	EvenLoss, UnevenLoss bool

	// How often a phase starts an alarm, and the share of phases or packets, whichever
	// is more, that alarms can affect.
	AlarmRate, AlarmShare float64
}

// Of returns the facts of a valid scenario.
func Of(s model.Scenario) Facts {
	f := Facts{
		Milliwatts: portable.FromDecibels(s.NoiseDBm), Rate: s.Rate, Load: s.MeanLoad(), Users: s.Users, Rounds: s.Retransmissions + 1,
		PerBlock: float64(s.Capacity() / s.Blocks), TargetBLER: s.TargetBLER, MaxPowerDBm: math.Inf(1),
		HasOutliers: s.HasOutliers(), HasShadowing: s.ShadowingDB > 0 && !s.FixedLayout(),
		MostDecodeLoss: 1, MostPowerPerPacket: dearestPacket(s),
	}
	if s.HARQ == model.FiniteIR {
		f.FadeDrop = s.FadeDrop
	}
	if s.MaxPowerDBm != nil {
		f.MaxPowerDBm = *s.MaxPowerDBm
		f.MostPowerPerPacket = min(f.MostPowerPerPacket, float64(f.Rounds)*portable.FromDecibels(f.MaxPowerDBm-s.NoiseDBm))
	}
	if s.Policy.IsPaper() && s.MaxPowerDBm == nil && s.GrantLoss == 0 && (s.SICResidual == 0 || s.Access == model.OMA) {
		f.MostDecodeLoss, f.EvenLoss = s.TargetBLER, s.HARQ != model.FiniteIR || s.Retransmissions == 0
		f.UnevenLoss = !f.EvenLoss
	}
	if share := s.AlarmShare(); share > 0 {
		f.AlarmRate = share / s.BurstLength
		affected := float64(f.AlarmRate * (s.BurstLength + float64(s.Retransmissions)))
		f.AlarmShare = min(affected*max(s.BurstLoad, s.Load)/f.Load, 1)
	}
	f.boundCongestion(s)
	return f
}

// dearestPacket is known only for the paper's policy on blocks of their own, where
// nothing costs more than the farthest user's one attempt at the whole target.
func dearestPacket(s model.Scenario) float64 {
	if !s.Policy.IsPaper() || s.Access != model.OMA || s.ShadowingDB > 0 {
		return math.Inf(1)
	}
	distance := s.MaxDistance
	if s.Placement == model.Explicit {
		distance = slices.Max(s.Distances)
	}
	pathloss := portable.Pow(distance, s.PathlossExponent) * portable.FromDecibels(s.Pathloss1mDB)
	if s.HARQ != model.FiniteIR {
		return pathloss * portable.Expm1(float64(s.Rate*math.Ln2)) * (1/s.TargetBLER + float64(s.Retransmissions))
	}
	// The margin is at most √(−2 ln ε), and the variance 2/K an attempt. No attempt is
	// made that costs more than the mean of a last one, which is what that one counts as.
	margin := math.Sqrt(-4 * portable.Log(s.TargetBLER) * float64(s.Retransmissions+1) / float64(s.Symbols))
	snr := portable.Expm1(float64(s.Rate*math.Ln2) + margin)
	return float64(s.Retransmissions+1) * pathloss * snr * (1 - portable.Log(s.FadeDrop))
}
