package model

import (
	"math"
	"slices"

	"github.com/fivenines/fivenines/internal/base/portable"
	"github.com/fivenines/fivenines/model/internal/blocklength"
	"github.com/fivenines/fivenines/model/internal/cell"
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
	p := cell.Parts{
		Traffic: s.traffic(),
		Fading:  func(sampler *sample.Sampler) fading.Law { return fading.NewRayleigh(max(s.Antennas, 1), sampler) },
		Decoder: decode.NewThreshold,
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
	c := cell.Config{Blocks: s.Blocks, Capacity: s.Capacity(), MaxPower: math.Inf(1), Config: decode.Config{
		Combining: map[HARQ]decode.Combining{CC: decode.Chase, IR: decode.Incremental, FiniteIR: decode.ShortBlocks}[s.HARQ],
		LastRound: uint8(s.Retransmissions), Residual: s.threshold(), Budget: s.TargetBLER,
		Antennas: max(s.Antennas, 1), SICResidual: s.SICResidual, GrantLoss: s.GrantLoss,
	}}
	if s.HARQ == FiniteIR {
		c.Code = blocklength.NewCode(s.Rate, s.Symbols)
	}
	if s.MaxPowerDBm != nil {
		c.MaxPower = portable.FromDecibels(*s.MaxPowerDBm - s.NoiseDBm)
	}
	return paper.Config{
		Cell: c, Rate: s.Rate, TargetBLER: s.TargetBLER, FadeDrop: s.FadeDrop, Symbols: s.Symbols, NoiseDBm: s.NoiseDBm,
		PairAll: s.Access == RCNOMA,
	}
}

// threshold is γ.
func (s Scenario) threshold() float64 { return portable.Expm1(float64(s.Rate * math.Ln2)) }

func (s Scenario) traffic() func() traffic.Model {
	if s.Traffic == Periodic && s.Load > 0 {
		return func() traffic.Model {
			return &traffic.Periodic{Users: uint64(s.Users), Period: uint64(math.Round(float64(s.Users) / s.Load))}
		}
	}
	countAt := func(load float64) *sample.Count {
		if s.Traffic == Poisson {
			return sample.NewPoisson(load)
		}
		return sample.NewBinomial(s.Users, load/float64(s.Users))
	}
	t := traffic.Random{Repeats: s.Traffic == Poisson}
	t.Counts[traffic.Calm] = countAt(s.Load)
	if s.BurstStart > 0 {
		t.Counts[traffic.Alarm], t.AlarmStart, t.AlarmEnd = countAt(s.BurstLoad), s.BurstStart, 1/s.BurstLength
	}
	return func() traffic.Model { return new(t) }
}

func (s Scenario) layout() layout.Config {
	return layout.Config{
		Users: s.Users, MinDistance: s.MinDistance, MaxDistance: s.MaxDistance, Distances: s.Distances,
		Spread:           map[Placement]layout.Spread{Random: layout.Uniform, Disc: layout.Disc, Even: layout.Even, Explicit: layout.Listed}[s.Placement],
		PathlossExponent: s.PathlossExponent, Pathloss1mDB: s.Pathloss1mDB, ShadowingDB: s.ShadowingDB,
	}
}
