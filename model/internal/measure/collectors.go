package measure

import (
	"math"
	"slices"

	"github.com/fivenines/fivenines/internal/base/portable"
	"github.com/fivenines/fivenines/internal/point/metric"
	"github.com/fivenines/fivenines/model/internal/cell"
)

// The groups of optional sums that every tally can give.
const (
	Zones = "zones"
	Users = "users" // from a tally that is by user
)

// Collector keeps a list of sums that takes time, and so is kept only on request.
type Collector struct {
	Group, List string
	// Add adds a phase to the list, and returns it. The list starts empty: see [Reach].
	Add func(sums []float64, p Phase) []float64
}

// Phase is a phase as a collector sees it.
type Phase struct {
	*cell.Report
	Weight   float64
	NoiseDBm float64
}

var collectors = []*Collector{
	{"delays", "waiting", addWaiting},
	{"limited", "transmissions", addTransmissions},
	{"powers", "by_dbm", addLevels},
}

// Knows reports whether there is a group of optional sums of that name.
func Knows(group string) bool {
	return group == Zones || group == Users || len(collectorsOf([]string{group})) > 0
}

func collectorsOf(groups []string) (wanted []*Collector) {
	for _, c := range collectors {
		if slices.Contains(groups, c.Group) {
			wanted = append(wanted, c)
		}
	}
	return wanted
}

// Reach extends a list with zeros to at least that length.
func Reach(sums []float64, length int) []float64 {
	for len(sums) < length {
		sums = append(sums, 0)
	}
	return sums
}

// addWaiting counts the packets that began each round.
func addWaiting(sums []float64, p Phase) []float64 {
	sums = Reach(sums, int(p.LastRound)+1)
	for i := range p.Queue {
		sums[p.Queue[i].Round] += p.Weight
	}
	return sums
}

// addTransmissions counts them all, then those whose planned power was over the limit.
func addTransmissions(sums []float64, p Phase) []float64 {
	sums = Reach(sums, 2)
	for i := range p.Events {
		if e := &p.Events[i]; e.Sent() {
			if sums[0] += p.Weight; e.Limited {
				sums[1] += p.Weight
			}
		}
	}
	return sums
}

// addLevels counts transmissions by the next whole dBm at or above their power.
func addLevels(sums []float64, p Phase) []float64 {
	const rounding = 1e-9
	for i := range p.Events {
		if e := &p.Events[i]; e.Sent() {
			dBm := float64(portable.DBPerNeper*portable.Log(max(e.Power, 1e-300))) + p.NoiseDBm
			level := max(int(math.Ceil(dBm-rounding))-metric.LeastDBm, 0)
			sums = Reach(sums, level+1)
			sums[level] += p.Weight
		}
	}
	return sums
}
