package model

import (
	"math"

	"github.com/fivenines/fivenines/internal/base/portable"
	"github.com/fivenines/fivenines/model/internal/cell"
	"github.com/fivenines/fivenines/model/internal/paper"
	"github.com/fivenines/fivenines/model/internal/random"
)

func (s Scenario) cellConfig() cell.Config {
	c := s.paperConfig()
	if s.HARQ == FiniteIR {
		c.Cell.Code = c.Finite()
	}
	return c.Cell
}

func (s Scenario) paperConfig() paper.Config {
	return paper.Config{
		Rate: s.Rate, TargetBLER: s.TargetBLER, FadeDrop: s.FadeDrop, Symbols: s.Symbols, PairAll: s.Access == RCNOMA,
		Cell: cell.Config{
			Combining: map[HARQ]cell.Combining{CC: cell.Chase, IR: cell.Incremental, FiniteIR: cell.ShortBlocks}[s.HARQ],
			Blocks:    s.Blocks, Capacity: s.Capacity(), LastRound: uint8(s.Retransmissions),
			Residual: portable.Expm1(float64(s.Rate * math.Ln2)), Budget: s.TargetBLER,
			Arrivals: random.NewBinomial(s.Users, s.Load/float64(s.Users)),
		},
	}
}

func (s Scenario) layout() cell.Layout {
	l := cell.Layout{Users: s.Users, MinDistance: s.MinDistance, MaxDistance: s.MaxDistance, PathlossExponent: s.PathlossExponent, Random: s.Placement == Random}
	if s.Placement == Explicit {
		l.Distances = s.Distances
	}
	return l
}
