package model

import (
	"slices"

	"github.com/fivenines/fivenines/model/internal/random"
)

// secondLayout is an unusual one that each replication of splitting also runs.
type secondLayout struct {
	draw   func(*random.Stream)
	share  func() float64              // the weight of the present layout, whichever it is
	effort func(share float64) float64 // the share of the usual branches that it then gets
}

// secondLayout returns nil where none is needed.
func (sim *Simulator) secondLayout(study Study) *secondLayout {
	switch s := sim.scenario; {
	case s.HasOutliers():
		return &secondLayout{sim.users.MakeOutlier, sim.users.OutlierShare, func(share float64) float64 { return share }}
	case s.scattered() && s.Access != OMA && slices.Contains(study.Aims, "power_far_mw"):
		// The more crowded, the less a layout weighs, but the more it costs the far zone.
		return &secondLayout{sim.users.Crowd, sim.users.CrowdShare, func(share float64) float64 { return 1 - float64(0.75*share) }}
	}
	return nil
}
