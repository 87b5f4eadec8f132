package model

import (
	"math"

	"github.com/fivenines/fivenines/internal/base/portable"
	"github.com/fivenines/fivenines/model/internal/blocklength"
	"github.com/fivenines/fivenines/model/internal/cell"
	"github.com/fivenines/fivenines/model/internal/paper"
	"github.com/fivenines/fivenines/model/internal/random"
)

// paperConfig puts a valid scenario in the terms of the cell and the policies.
func (s Scenario) paperConfig() paper.Config {
	c := cell.Config{
		Combining: map[HARQ]cell.Combining{CC: cell.Chase, IR: cell.Incremental, FiniteIR: cell.ShortBlocks}[s.HARQ],
		Blocks:    s.Blocks, Capacity: s.Capacity(), LastRound: uint8(s.Retransmissions),
		Residual: portable.Expm1(float64(s.Rate * math.Ln2)), Budget: s.TargetBLER, Traffic: s.traffic(),
		Antennas: max(s.Antennas, 1), MaxPower: math.Inf(1), SICResidual: s.SICResidual, GrantLoss: s.GrantLoss,
	}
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

func (s Scenario) traffic() cell.Traffic {
	if s.Traffic == Periodic && s.Load > 0 {
		return cell.Traffic{Period: uint64(math.Round(float64(s.Users) / s.Load))}
	}
	countAt := func(load float64) *random.Count {
		if s.Traffic == Poisson {
			return random.NewPoisson(load)
		}
		return random.NewBinomial(s.Users, load/float64(s.Users))
	}
	t := cell.Traffic{Repeats: s.Traffic == Poisson}
	t.Counts[0] = countAt(s.Load)
	if s.BurstStart > 0 {
		t.Counts[1], t.AlarmStart, t.AlarmEnd = countAt(s.BurstLoad), s.BurstStart, 1/s.BurstLength
	}
	return t
}

func (s Scenario) layout() cell.Layout {
	return cell.Layout{
		Users: s.Users, MinDistance: s.MinDistance, MaxDistance: s.MaxDistance, Distances: s.Distances,
		Spread:           map[Placement]cell.Spread{Random: cell.Uniform, Disc: cell.Disc, Even: cell.Even, Explicit: cell.Listed}[s.Placement],
		PathlossExponent: s.PathlossExponent, Pathloss1mDB: s.Pathloss1mDB, ShadowingDB: s.ShadowingDB,
	}
}
