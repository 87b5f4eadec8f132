package measure

import (
	"math"
	"slices"

	"github.com/fivenines/fivenines/internal/base/portable"
	"github.com/fivenines/fivenines/internal/point/metric"
	"github.com/fivenines/fivenines/model/internal/cell"
	"github.com/fivenines/fivenines/model/internal/packet"
)

// The groups of optional sums that every tally can give.
const (
	Zones = "zones"
	Users = "users" // from a tally that is by user
	// Runs needs a cell that follows them.
	Runs = "runs"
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
	Class    int // from 1, where the list is one class's
}

// Counts reports whether a user's packets belong in the list.
func (p Phase) Counts(user uint16) bool { return p.Class == 0 || int(p.Users.Class[user]) == p.Class-1 }

var collectors = []*Collector{
	{"delays", "waiting", addWaiting},
	{"limited", "transmissions", addTransmissions},
	{"powers", "by_dbm", addLevels},
	{Runs, "runs", addRuns},
	{"curve", "beyond_curve", addBeyondCurve},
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

// addWaiting counts the packets that began each round undecoded, or were lost before it.
func addWaiting(sums []float64, p Phase) []float64 {
	sums = Reach(sums, int(p.LastRound)+1)
	for i := range p.Queue {
		if q := &p.Queue[i]; q.DecodedIn == 0 {
			sums[q.Round] += p.Weight
		}
	}
	for i := 0; i < len(p.Events) && p.EarliestEnd < p.LastRound; i++ {
		if e := &p.Events[i]; e.InLastRound() {
			lost := e.Risk
			if e.Outcome == packet.FadeDropped {
				lost = 1
			}
			for round := e.Last + 1; round <= p.LastRound; round++ {
				sums[round] += float64(p.Weight * lost)
			}
		}
	}
	return sums
}

// addTransmissions counts them all, then those whose planned power was over the limit.
func addTransmissions(sums []float64, p Phase) []float64 {
	sums = Reach(sums, 2)
	for i := range p.Events {
		if e := &p.Events[i]; e.Sent() && p.Counts(e.User) {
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

// addRuns adds up the losses that are the first too many in a row, and then those and all later ones.
func addRuns(sums []float64, p Phase) []float64 {
	sums = Reach(sums, 2)
	for _, run := range p.Runs {
		if risk := float64(p.Weight * run.Risk); run.Excess >= 0 && p.Counts(run.User) {
			if sums[1] += risk; run.Excess == 0 && run.Whole {
				sums[0] += risk
			}
		}
	}
	return sums
}

// addBeyondCurve adds up the decode losses of packets whose threshold lies beyond a curve's last row.
func addBeyondCurve(sums []float64, p Phase) []float64 {
	sums = Reach(sums, 1)
	for i := range p.Events {
		if e := &p.Events[i]; e.InLastRound() && e.Outcome <= packet.Held && p.Queue[e.Place].Beyond && p.Counts(e.User) {
			sums[0] += float64(p.Weight * e.Risk)
		}
	}
	return sums
}
