// Package certain says what is sure of a scenario before it is simulated. It
// holds bounds that no run can break, and no guesses.
package certain

import (
	"math"
	"slices"

	"github.com/fivenines/fivenines/internal/base/portable"
	"github.com/fivenines/fivenines/internal/point/metric"
	"github.com/fivenines/fivenines/model"
)

// Facts are all that estimates need to know of a scenario.
type Facts struct {
	model.Traits
	Milliwatts float64 // in one unit of power
	Rate       float64 // bits a symbol
	Traffic
	Rounds      int
	Capacity    int
	PerBlock    float64 // the most packets on a block
	FadeDrop    float64 // 0 under a HARQ mode that has no fade drops
	TargetBLER  float64
	FixedLayout bool

	// Most bounds what each cause adds to a packet, or for an outage to a phase, in the mean.
	// It is 0 for what cannot occur, and +Inf where nothing is known. Undecoded has GivenUp in it.
	Most [metric.CauseCount]float64
	// Limits is false where no transmission can be cut by a power limit.
	Limits bool
	// UnevenLoss is set where the policy holds the loss to its target, but last attempts fail
	// by how near an earlier one came to success.
	UnevenLoss bool

	// AlarmLength is the mean phases of an alarm, and AlarmShare the share of phases or
	// packets, whichever is more, that alarms can affect.
	AlarmLength, AlarmShare float64
	// Zoneless is set where some users have a measured path loss in place of a distance.
	Zoneless bool
	// HasRows is set where some code is a table.
	HasRows bool
	// Classes has one for a cell without classes too.
	Classes []Class
}

// Traffic is that of a cell or a class.
type Traffic struct {
	Load  float64 // packets a phase, alarms included
	Users int

	busiest     float64 // the load in an alarm, or else the load
	mostPerUser float64 // packets in a phase
}

// Class is what estimates need to know of one.
type Class struct {
	Name string
	Traffic
	TargetBLER, FadeDrop float64
}

func trafficOf(s model.Scenario, extended bool) Traffic {
	t := Traffic{Load: s.MeanLoad(), Users: s.Users, busiest: max(s.Load, s.BurstLoad), mostPerUser: 1}
	if s.Traffic == model.Poisson || extended {
		t.mostPerUser = math.Inf(1)
	}
	return t
}

// Of returns the facts of a valid scenario.
func Of(s model.Scenario) Facts {
	s = s.Whole()
	f := Facts{
		Traits: s.Traits(), Milliwatts: portable.FromDecibels(s.NoiseDBm), Rate: s.Rate,
		Rounds: s.Rounds(), Capacity: s.Capacity(), PerBlock: float64(s.Capacity() / s.Blocks), TargetBLER: s.TargetBLER,
		FixedLayout: s.FixedLayout(),
	}
	if f.Traffic = trafficOf(s, f.Extended); s.Access == model.GrantFree {
		f.PerBlock = math.Inf(1)
	}
	dearest := 0.0
	for i, c := range s.ByClass() {
		class := Class{Traffic: trafficOf(c, f.Extended), TargetBLER: c.TargetBLER}
		if s.Classes != nil {
			class.Name = s.Classes[i].Name
		}
		if s.HARQ == model.FiniteIR {
			class.FadeDrop = c.FadeDrop
		}
		f.Classes, dearest = append(f.Classes, class), max(dearest, dearestPacket(c, f.Traits))
		f.Zoneless, f.HasRows = f.Zoneless || len(c.PathlossesDB) > 0, f.HasRows || c.Code != nil && c.Code.Symbols == 0
		f.Limits = f.Limits || c.MaxPowerDBm != nil && f.MostPowerDBm >= *c.MaxPowerDBm
	}
	for cause := range f.Most {
		f.Most[cause] = math.Inf(1)
	}
	if share := s.AlarmShare(); share > 0 {
		affected := float64(share / s.BurstLength * (s.BurstLength + float64(s.Retransmissions)))
		f.AlarmLength, f.AlarmShare = s.BurstLength, min(affected*f.busiest/f.Load, 1)
	}
	f.Most[metric.Spent] = min(dearest, float64(f.Rounds)*portable.FromDecibels(min(f.MostPowerDBm-s.NoiseDBm, 1e4)))
	f.boundLosses(s)
	f.boundCongestion(s)
	return f
}

func (f *Facts) boundLosses(s model.Scenario) {
	if s.HARQ == model.FiniteIR {
		f.FadeDrop = s.FadeDrop
	}
	if !f.DropsFades {
		f.Most[metric.FadeDropped] = 0
	} else if !f.Extended && !f.Correlated {
		f.Most[metric.FadeDropped] = f.FadeDrop
	}
	if !f.MayGiveUp {
		f.Most[metric.GivenUp] = 0
	}
	if f.Usual && s.Policy.IsPaper() && s.MaxPowerDBm == nil && s.GrantLoss == 0 && (s.SICResidual == 0 || s.Access == model.OMA) {
		f.Most[metric.Undecoded], f.UnevenLoss = s.TargetBLER, s.HARQ == model.FiniteIR && s.Retransmissions > 0
	}
}

// MostArrivals bounds the packets that some of the users get in that many phases, in all but
// one of that many trials, by Chernoff's bound. Rarer trials hold hardly more in the mean.
func (f *Traffic) MostArrivals(users int, phases, trials float64, inAlarm bool) float64 {
	load := f.Load
	if inAlarm {
		load = f.busiest
	}
	mean, surprise := float64(load*phases*float64(users)/float64(f.Users)), portable.Log(max(trials, 3))
	most := mean + math.Sqrt(2*mean*surprise) + float64(2.0/3*surprise)
	for range 4 { // Newton's steps come down to where the exponent of the bound is the surprise
		if log := portable.Log(most / mean); mean > 0 {
			most -= (float64(most*log) - most + mean - surprise) / log
		}
	}
	return min(max(most, 1), f.mostPerUser*float64(users)*phases)
}

// dearestPacket is known only for the paper's policy where it makes no pairs. On a block of its own
// nothing costs more than the farthest user's one attempt at the whole target.
func dearestPacket(s model.Scenario, t model.Traits) float64 {
	if t.Extended || !s.Policy.IsPaper() || s.Capacity() > s.Blocks || s.ShadowingDB > 0 || t.Correlated && s.HARQ == model.FiniteIR {
		return math.Inf(1)
	}
	distance := s.MaxDistance
	if len(s.Distances) > 0 {
		distance = slices.Max(s.Distances)
	}
	pathloss := portable.Pow(distance, s.PathlossExponent) * portable.FromDecibels(s.Pathloss1mDB)
	if len(s.PathlossesDB) > 0 {
		pathloss = portable.FromDecibels(slices.Max(s.PathlossesDB))
	}
	if s.Access == model.GrantFree {
		return pathloss * s.ReceivedSNR() * float64(s.Rounds())
	}
	if s.HARQ != model.FiniteIR {
		return pathloss * s.Threshold() * (1/s.TargetBLER + float64(s.Retransmissions))
	}
	// The margin is at most √(−2 ln ε), and the variance 2/K an attempt. No attempt is
	// made that costs more than the mean of a last one, which is what that one counts as.
	margin := math.Sqrt(-4 * portable.Log(s.TargetBLER) * float64(s.Retransmissions+1) / float64(s.Symbols))
	snr := portable.Expm1(float64(s.Rate*math.Ln2) + margin)
	return float64(s.Retransmissions+1) * pathloss * snr * (1 - portable.Log(s.FadeDrop))
}
