package model

import (
	"cmp"
	"math"
	"slices"

	"github.com/fivenines/fivenines/internal/base/portable"
	"github.com/fivenines/fivenines/internal/point/formula"
	"github.com/fivenines/fivenines/model/internal/blocklength"
	"github.com/fivenines/fivenines/model/internal/cell"
	"github.com/fivenines/fivenines/model/internal/curve"
	"github.com/fivenines/fivenines/model/internal/decode"
	"github.com/fivenines/fivenines/model/internal/fading"
	"github.com/fivenines/fivenines/model/internal/layout"
	"github.com/fivenines/fivenines/model/internal/paper"
	"github.com/fivenines/fivenines/model/internal/sample"
	"github.com/fivenines/fivenines/model/internal/traffic"
)

// An extension exchanges parts of the cell in the scenarios that use it. Nothing that is
// proved of the usual parts is then assumed, and subset simulation does the searching.
type extension struct {
	uses     func(Scenario) bool
	validate func(Scenario, *faults)
	exchange func(Scenario, *cell.Parts)
}

// extensions are added by their own files. See docs/extending.md.
var extensions []extension

func (s Scenario) extended() bool {
	return slices.ContainsFunc(extensions, func(e extension) bool { return e.uses(s) })
}

// parts returns those of a valid scenario.
func (s Scenario) parts() cell.Parts {
	antennas := max(s.Antennas, 1)
	p := cell.Parts{
		Traffic: s.traffic(),
		Fading:  func(sampler *sample.Sampler) fading.Law { return fading.NewRayleigh(antennas, sampler) },
		Decoder: decode.NewThreshold,
	}
	if c, differs := s.correlation(); differs {
		p.Fading = func(sampler *sample.Sampler) fading.Law { return fading.NewCorrelated(c, s.Users, antennas, sampler) }
	}
	if s.HARQ == FiniteIR {
		p.Decoder = decode.NewShortBlocks
	}
	for _, e := range extensions {
		if e.uses(s) {
			e.exchange(s, &p)
		}
	}
	return p
}

// paperConfig puts a valid scenario in the terms of the cell and the policies.
func (s Scenario) paperConfig() paper.Config {
	reads := s.Policy.reads(s.Access)
	c := cell.Config{
		Blocks: s.Blocks, Capacity: s.Capacity(), Remembers: reads&formula.OfThePast != 0,
		FeedbackDelay: uint8(s.FeedbackDelay),
		Config: decode.Config{
			Combining: map[HARQ]decode.Combining{CC: decode.Chase, IR: decode.Incremental, FiniteIR: decode.ShortBlocks}[s.HARQ],
			Antennas:  max(s.Antennas, 1), SICResidual: s.SICResidual, GrantLoss: s.GrantLoss,
			KeepsGains: reads>>formula.LastGain&1 == 1, GrantFree: s.Access == GrantFree,
		},
	}
	for _, class := range s.ByClass() {
		c.Links = append(c.Links, class.link())
	}
	_, correlated := s.correlation()
	return paper.Config{
		Cell: c, Symbols: s.Symbols, NoiseDBm: s.NoiseDBm, PairAll: s.Access == RCNOMA, CountsFades: correlated || s.extended(),
	}
}

func (s Scenario) link() decode.Link {
	l := decode.Link{
		Deadline: uint8(s.Retransmissions), LastRound: uint8(s.Rounds() - 1), Rate: s.plannedRate(), Residual: min(s.Threshold(), curve.Never),
		Budget: s.TargetBLER, Curve: s.curve(), MaxPower: math.Inf(1), Survival: or(s.SurvivalPackets, 1), Rounds: s.sendingRounds(), SNR: s.ReceivedSNR(),
	}
	if s.HARQ == FiniteIR {
		l.Code, l.FadeDrop = blocklength.NewCode(s.Rate, s.Symbols), s.FadeDrop
	}
	if s.MaxPowerDBm != nil {
		l.MaxPower = portable.FromDecibels(*s.MaxPowerDBm - s.NoiseDBm)
	}
	return l
}

func (s Scenario) traffic() func() traffic.Model {
	var sources []traffic.Source
	for _, class := range s.ByClass() {
		sources = append(sources, class.source())
	}
	var alarms traffic.Alarms
	if s.BurstStart > 0 {
		alarms = traffic.Alarms{Start: s.BurstStart, End: 1 / s.BurstLength}
	}
	return func() traffic.Model {
		switch only := sources[0]; {
		case len(sources) > 1:
			return traffic.NewMixed(sources, alarms)
		case only.Period > 0:
			return &traffic.Periodic{Users: uint64(only.Users), Period: only.Period}
		default:
			return &traffic.Random{Counts: only.Counts, Repeats: only.Repeats, Alarms: alarms}
		}
	}
}

func (s Scenario) source() traffic.Source {
	t := traffic.Source{Users: s.Users, Repeats: s.Traffic == Poisson}
	if s.Traffic == Periodic && s.Load > 0 {
		t.Period = uint64(math.Round(float64(s.Users) / s.Load))
		return t
	}
	for regime, load := range [traffic.Regimes]float64{s.Load, cmp.Or(s.BurstLoad, s.Load)} {
		if t.Repeats {
			t.Counts[regime] = sample.NewPoisson(load)
		} else {
			t.Counts[regime] = sample.NewBinomial(s.Users, load/float64(s.Users))
		}
	}
	return t
}

func (s Scenario) users() *layout.Users {
	var classes []layout.Config
	for _, c := range s.ByClass() {
		l := layout.Config{
			Users: c.Users, MinDistance: c.MinDistance, MaxDistance: c.MaxDistance, Distances: slices.Clone(c.Distances), PathlossesDB: slices.Clone(c.PathlossesDB),
			Spread:           map[Placement]layout.Spread{Random: layout.Uniform, Disc: layout.Disc, Even: layout.Even, Explicit: layout.Listed}[c.Placement],
			PathlossExponent: s.PathlossExponent, Pathloss1mDB: s.Pathloss1mDB, ShadowingDB: s.ShadowingDB,
		}
		if c.measured() {
			l.Spread = layout.Measured
		}
		classes = append(classes, l)
	}
	return layout.NewClasses(classes, s.MinDistance, s.MaxDistance)
}

func (s Scenario) measured() bool { return len(s.PathlossesDB) > 0 }
