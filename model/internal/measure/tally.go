// Package measure adds up a cell's events. It is the one place where sums are made.
package measure

import (
	"github.com/fivenines/fivenines/internal/point/metric"
	"github.com/fivenines/fivenines/model/internal/cell"
	"github.com/fivenines/fivenines/model/internal/layout"
	"github.com/fivenines/fivenines/model/internal/packet"
)

// Tally is the sums of some phases, each with a weight. The order in which it adds is
// part of every stored shard.
type Tally struct {
	Totals
	// By user, or in a tally that is by zone, by zone. Loss has all its causes.
	Arrived, Power, Loss []float64

	users      *layout.Users
	byZone     bool
	collectors []*Collector
	lists      [][]float64 // of the collectors
	noiseDBm   float64
}

// Totals are the sums of a fixed size.
type Totals struct {
	Decoded, Delay, Undecoded, FadeDropped, Dropped float64
	InLastRound                                     float64 // packets
	// Lost has the probabilities of loss, by cause and zone.
	Lost                                   [metric.LossCauses][layout.Zones]float64
	UndecodedExpected, FadeDroppedExpected float64
	Outages, BlocksUsed                    float64
}

// scalarNames are the columns of a shard that scalars has first.
var scalarNames = []string{"decoded", "delay", "undecoded", "fade_dropped", "dropped", "undecoded_expected", "fade_dropped_expected", "outages", "blocks_used"}

func (t *Totals) scalars() [10]*float64 {
	return [...]*float64{
		&t.Decoded, &t.Delay, &t.Undecoded, &t.FadeDropped, &t.Dropped, &t.UndecodedExpected, &t.FadeDroppedExpected, &t.Outages, &t.BlocksUsed, &t.InLastRound,
	}
}

// Config says what a tally keeps.
type Config struct {
	Users    *layout.Users
	ByZone   bool     // rather than by user, which takes longer to copy
	Groups   []string // of optional sums
	NoiseDBm float64
}

// New returns an empty tally.
func New(c Config) *Tally {
	t := &Tally{users: c.Users, byZone: c.ByZone, collectors: collectorsOf(c.Groups), noiseDBm: c.NoiseDBm}
	n := layout.Zones
	if !c.ByZone {
		n = len(c.Users.Zone)
	}
	t.Arrived, t.Power, t.Loss, t.lists = make([]float64, n), make([]float64, n), make([]float64, n), make([][]float64, len(t.collectors))
	return t
}

// group is a user's index in the lists.
func (t *Tally) group(user uint16) uint16 {
	if t.byZone {
		return t.users.Zone[user]
	}
	return user
}

// Reset empties the tally.
func (t *Tally) Reset() {
	t.Totals = Totals{}
	clear(t.Arrived)
	clear(t.Power)
	clear(t.Loss)
	for i := range t.lists {
		t.lists[i] = t.lists[i][:0]
	}
}

// Add counts a phase with that weight.
func (t *Tally) Add(r *cell.Report, weight float64) {
	for i := range r.Fades {
		f := &r.Fades[i]
		user := r.Queue[f.Place].User
		t.FadeDroppedExpected += t.lose(user, metric.FadeDropped, float64(weight*f.Risk))
		t.Power[t.group(user)] += float64(weight * f.Offset)
	}
	rounds := t.addPackets(r.Events, weight)
	for i := 0; i < len(r.Events) && rounds>>r.LastRound != 0; i++ {
		if e := &r.Events[i]; e.Round == r.LastRound {
			t.addLastRound(e, weight)
		}
	}
	t.Decoded += float64(weight * float64(len(r.Events)-len(r.Setbacks)))
	if t.BlocksUsed += float64(weight * float64(len(r.Pairs)+len(r.Alone))); r.Outage {
		t.Outages += weight
	}
	for i, c := range t.collectors {
		t.lists[i] = c.Add(t.lists[i], Phase{r, weight, t.noiseDBm})
	}
}

// addPackets adds what every packet has, in a loop without calls or branches that a random
// outcome would mislead. It returns a bit for each round that it met.
func (t *Tally) addPackets(events []packet.Event, weight float64) (rounds uint) {
	power := t.Power
	arrived, isNew, delay := t.Arrived[:len(power)], [packet.MostRounds]float64{weight}, uint(0)
	for i := range events {
		e := &events[i]
		group, round := t.group(e.User), uint(e.Round)%packet.MostRounds
		power[group] += float64(weight * e.Power)
		arrived[group] += isNew[round]
		if rounds |= 1 << round; e.Outcome == packet.Decoded {
			delay += round + 1
		}
	}
	t.Delay += float64(weight * float64(int(delay)))
	return rounds
}

func (t *Tally) addLastRound(e *packet.Event, weight float64) {
	t.InLastRound += weight
	switch risk := float64(weight * e.Risk); e.Outcome {
	case packet.Denied:
		t.Dropped += t.lose(e.User, metric.Dropped, risk)
	case packet.FadeDropped:
		t.FadeDropped += weight
	case packet.Held:
		t.Undecoded += weight
		t.UndecodedExpected += t.lose(e.User, metric.GivenUp, risk)
	case packet.Missed, packet.Failed:
		t.Undecoded += weight
		fallthrough
	default:
		t.UndecodedExpected += t.lose(e.User, metric.Undecoded, risk)
	}
}

func (t *Tally) lose(user uint16, cause metric.Cause, risk float64) float64 {
	t.Loss[t.group(user)] += risk
	t.Lost[cause][t.users.Zone[user]] += risk
	return risk
}

// Merge adds another tally of the same kind, with that weight.
func (t *Tally) Merge(other *Tally, weight float64) {
	more := other.scalars()
	for i, sum := range t.scalars() {
		*sum += float64(weight * *more[i])
	}
	for cause := range t.Lost {
		addTimes(t.Lost[cause][:], other.Lost[cause][:], weight)
	}
	addTimes(t.Arrived, other.Arrived, weight)
	addTimes(t.Power, other.Power, weight)
	addTimes(t.Loss, other.Loss, weight)
	for i, list := range other.lists {
		t.lists[i] = Reach(t.lists[i], len(list))
		addTimes(t.lists[i], list, weight)
	}
}

func addTimes(sums, more []float64, weight float64) {
	for i, x := range more {
		sums[i] += float64(weight * x)
	}
}
