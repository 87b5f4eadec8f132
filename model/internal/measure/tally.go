// Package measure adds up a cell's events. It is the one place where sums are made.
package measure

import (
	"slices"

	"github.com/fivenines/fivenines/internal/point/metric"
	"github.com/fivenines/fivenines/model/internal/cell"
	"github.com/fivenines/fivenines/model/internal/layout"
	"github.com/fivenines/fivenines/model/internal/packet"
	"github.com/fivenines/fivenines/model/internal/sample"
)

// Tally is the sums of some phases, each with a weight. The order in which it adds is
// part of every stored shard.
type Tally struct {
	Totals
	// By user, or in a tally that is by zone, by zone and class. Loss has all its causes.
	Arrived, Power, Loss []float64

	users    *layout.Users
	byZone   bool
	classes  []Totals // empty for a cell of one class
	lists    []list
	noiseDBm float64
}

// list is a collector's, for the whole cell or for a class from 1.
type list struct {
	*Collector
	class int
	sums  []float64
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
	t := &Tally{users: c.Users, byZone: c.ByZone, noiseDBm: c.NoiseDBm}
	if classes := c.Users.Classes(); classes > 1 {
		t.classes = make([]Totals, classes)
	}
	for _, collector := range collectorsOf(c.Groups) {
		t.lists = append(t.lists, list{Collector: collector})
		for class := range t.classes {
			if slices.Contains(metric.ClassSums, metric.Sum{Name: collector.List}) {
				t.lists = append(t.lists, list{Collector: collector, class: class + 1})
			}
		}
	}
	n := layout.Zones * c.Users.Classes()
	if !c.ByZone {
		n = len(c.Users.Zone)
	}
	t.Arrived, t.Power, t.Loss = make([]float64, n), make([]float64, n), make([]float64, n)
	return t
}

// group is a user's index in the lists.
func (t *Tally) group(user uint16) uint16 {
	if t.byZone {
		return t.users.Group[user]
	}
	return user
}

// Reset empties the tally.
func (t *Tally) Reset() {
	t.Totals = Totals{}
	clear(t.Arrived)
	clear(t.Power)
	clear(t.Loss)
	clear(t.classes)
	for i := range t.lists {
		t.lists[i].sums = t.lists[i].sums[:0]
	}
}

// Add counts a phase with that weight.
func (t *Tally) Add(r *cell.Report, weight float64) {
	for i := range r.Fades {
		f := &r.Fades[i]
		user := r.Queue[f.Place].User
		t.FadeDroppedExpected += t.lose(user, metric.FadeDropped, float64(weight*f.Risk))
		if t.Power[t.group(user)] += float64(weight * f.Offset); t.classes != nil {
			t.classes[t.users.Class[user]].FadeDroppedExpected += float64(weight * f.Risk)
		}
	}
	var rounds uint
	if t.classes == nil {
		rounds = t.addPackets(r.Events, weight)
	} else {
		rounds = t.addPacketsOfClasses(r.Events, weight)
	}
	for i := 0; i < len(r.Events) && rounds>>r.EarliestEnd != 0; i++ {
		if e := &r.Events[i]; e.InLastRound() {
			if cause, risk := t.addLastRound(e, weight); risk != 0 {
				t.lose(e.User, cause, risk)
			}
			if t.classes != nil {
				t.classes[t.users.Class[e.User]].addLastRound(e, weight)
			}
		}
	}
	t.Decoded += float64(weight * float64(len(r.Events)-len(r.Setbacks)))
	if t.BlocksUsed += float64(weight * float64(r.BlocksUsed)); r.Outage {
		t.Outages += weight
	}
	for i := range t.lists {
		l := &t.lists[i]
		l.sums = l.Add(l.sums, Phase{r, weight, t.noiseDBm, l.class})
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

// addPacketsOfClasses is addPackets with each class's delays too, which a second loop would add more slowly.
func (t *Tally) addPacketsOfClasses(events []packet.Event, weight float64) (rounds uint) {
	var counts [sample.MostClasses]uint64 // the packets decoded, and under them their delays
	power, classOf := t.Power, t.users.Class
	arrived, isNew := t.Arrived[:len(power)], [packet.MostRounds]float64{weight}
	for i := range events {
		e := &events[i]
		group, round := t.group(e.User), uint(e.Round)%packet.MostRounds
		power[group] += float64(weight * e.Power)
		arrived[group] += isNew[round]
		count := 1<<32 + 1 + uint64(round)
		if rounds |= 1 << round; e.Outcome != packet.Decoded {
			count = 0
		}
		counts[classOf[e.User]%sample.MostClasses] += count
	}
	delay := int32(0)
	for class := range t.classes {
		totals, count := &t.classes[class], counts[class%sample.MostClasses]
		totals.Decoded += float64(weight * float64(int32(count>>32)))
		totals.Delay += float64(weight * float64(int32(count)))
		delay += int32(count)
	}
	t.Delay += float64(weight * float64(delay))
	return rounds
}

// addLastRound returns what it has added to the losses.
func (t *Totals) addLastRound(e *packet.Event, weight float64) (cause metric.Cause, risk float64) {
	t.InLastRound += weight
	switch risk = float64(weight * e.Risk); e.Outcome {
	case packet.Denied:
		t.Dropped += risk
		return metric.Dropped, risk
	case packet.FadeDropped:
		t.FadeDropped += weight
		return metric.FadeDropped, 0
	case packet.Held:
		cause = metric.GivenUp
		fallthrough
	case packet.Missed, packet.Failed:
		t.Undecoded += weight
	}
	t.UndecodedExpected += risk
	return cause, risk
}

func (t *Tally) lose(user uint16, cause metric.Cause, risk float64) float64 {
	t.Loss[t.group(user)] += risk
	t.Lost[cause][t.users.Zone[user]] += risk
	return risk
}

// Merge adds another tally of the same kind, with that weight.
func (t *Tally) Merge(other *Tally, weight float64) {
	t.merge(&other.Totals, weight)
	for class := range t.classes {
		t.classes[class].merge(&other.classes[class], weight)
	}
	for cause := range t.Lost {
		addTimes(t.Lost[cause][:], other.Lost[cause][:], weight)
	}
	addTimes(t.Arrived, other.Arrived, weight)
	addTimes(t.Power, other.Power, weight)
	addTimes(t.Loss, other.Loss, weight)
	for i, l := range other.lists {
		t.lists[i].sums = Reach(t.lists[i].sums, len(l.sums))
		addTimes(t.lists[i].sums, l.sums, weight)
	}
}

func (t *Totals) merge(other *Totals, weight float64) {
	more := other.scalars()
	for i, sum := range t.scalars() {
		*sum += float64(weight * *more[i])
	}
}

func addTimes(sums, more []float64, weight float64) {
	for i, x := range more {
		sums[i] += float64(weight * x)
	}
}
