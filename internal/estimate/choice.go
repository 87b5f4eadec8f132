package estimate

import (
	"math"

	"github.com/fivenines/fivenines/internal/point/metric"
	"github.com/fivenines/fivenines/internal/point/shard"
	"github.com/fivenines/fivenines/model"
)

// needsSplitting is asked once, of the first replications. It holds where rare
// congestion keeps counting from meeting the rule within the budget, or where
// splitting, though dearer by the phase, would probably meet it sooner.
func (t *Tracker) needsSplitting() bool {
	const commonOutage = 0.01 // above this there is nothing left to split
	if t.units.total.Outages > commonOutage*float64(t.units.total.Phases) {
		return false
	}
	// The forecast is rough, so counting must fit the budget with room to spare.
	affordable := max(t.growthAllowed()/2, 1)
	counting := t.growthNeeded(affordable)
	if math.IsInf(counting, 1) {
		return t.blamesCongestion(affordable)
	}
	// The data that splitting would gather for the same CPU time.
	growth := counting * shard.ReplicationSeconds(t.scenario, model.Plain) / shard.ReplicationSeconds(t.scenario, model.Splitting)
	if growth < 1 {
		return false
	}
	for _, l := range t.lines() {
		if !t.met(l, growth) && (!t.congestionSpoils(l, growth) || t.tooFewPackets(l, growth)) {
			return false
		}
	}
	return t.blamesCongestion(growth)
}

func (t *Tracker) blamesCongestion(growth float64) bool {
	for _, l := range t.lines() {
		if !t.met(l, growth) && t.congestionSpoils(l, growth) {
			return true
		}
	}
	return false
}

func (t *Tracker) congestionSpoils(l line, growth float64) bool {
	const share = 0.25 // of the margin
	v, ok := t.assess(l.metric, growth)
	return ok && v.congestion > share*v.margin()
}

// tooFewPackets reports whether a precision of power would be missed through the
// ordinary spread between packets alone, which splitting does nothing for.
func (t *Tracker) tooFewPackets(l line, growth float64) bool {
	const ordinarySpread = 3 // times the mean
	m, _ := metric.Named(l.metric)
	packets := float64(t.units.total.Arrived) * growth
	return !m.Probability && l.relative > 0 && t.z*ordinarySpread > l.relative*math.Sqrt(packets)
}
