package rare

import (
	"math"

	"github.com/fivenines/fivenines/internal/base/portable"
	"github.com/fivenines/fivenines/internal/point/metric"
	"github.com/fivenines/fivenines/model/internal/cell"
	"github.com/fivenines/fivenines/model/internal/packet"
	"github.com/fivenines/fivenines/model/internal/rare/subset"
	"github.com/fivenines/fivenines/model/internal/sample"
)

// A watch follows one margin through an episode.
type watch struct {
	subset.Route
	kind watchKind
	// observe raises the margin by what it sees in a phase.
	observe func(*scene, *subset.Margin)
	// then, unless it is negative, is the watch whose margin goes on from this one's goal.
	then int
}

type watchKind uint8

const (
	steered    watchKind = iota // splitting steers by this too
	congestion                  // likewise, and its goal is a drop
	strength                    // likewise, and it is a power
	passing                     // splitting does not, and it concerns a few phases
	lasting                     // nor by this, which holds for a whole replication
)

func tail(kind watchKind, observe func(*scene, *subset.Margin)) watch {
	return watch{subset.Route{Goal: math.NaN()}, kind, observe, -1}
}

// scene is one phase of an episode.
type scene struct {
	*cell.Report
	phase, first, last int // this phase, and the first and last that are measured
	leans              []sample.Lean
	powers             bool // some aim is about them
}

// counts reports whether a packet in that round will have had its last among the measured phases.
func (s *scene) counts(round uint8) bool { return s.measures(round, s.LastRound) }

// measures is counts for another round than the last.
func (s *scene) measures(round, other uint8) bool {
	phase := s.phase + int(other) - int(round)
	return phase >= s.first && phase <= s.last
}

// matters is counts, or true for a packet whose power in this phase is measured.
func (s *scene) matters(round uint8) bool { return s.counts(round) || s.powers && s.phase >= s.first }

func (s *scene) inZone(user uint16, zone metric.Zone) bool {
	return zone == metric.Anywhere || s.Users.Zone[user] == uint16(zone-metric.Near)
}

func (s *scene) raise(m *subset.Margin, value float64, who sample.Owner) {
	if value > m.Value {
		m.Value, m.Subject = value, sample.Subject{Arrival: int32(s.phase - int(who.Round)), Slot: who.Slot, User: who.User}
	}
}

const belowAll = -1e6

// await steers towards an arrival for as long as a margin has had no packet to look at.
func (s *scene) await(m *subset.Margin) {
	if m.Value < belowAll+1 && s.matters(0) {
		s.raise(m, belowAll+closeness(s.leans[s.phase].MoreArrivals), sample.Owner{})
	}
}

// closeness spreads ratios from 0 to 1 over the same range, so that tiny ones survive being added to a count.
func closeness(ratio float64) float64 {
	const nepers = 16 // of the ratio that is half way
	return nepers / (nepers + 0.01 - portable.Log(min(ratio, 1)))
}

// progress is how far a packet got towards being lost undecoded: its round, and then its
// SINR against its threshold, or in its last round its risk.
func progress(zone metric.Zone, lastRound uint8) watch {
	return watch{subset.Route{Goal: float64(lastRound)}, steered, func(s *scene, m *subset.Margin) {
		for i := range s.Events {
			e := &s.Events[i]
			if float64(e.Round)+1 <= m.Value || !s.counts(e.Round) || !s.inZone(e.User, zone) {
				continue
			}
			switch {
			case e.Round == lastRound && e.Outcome != packet.Denied:
				s.raise(m, float64(e.Round)+closeness(max(e.Risk, float64(1e-300*closeness(e.Nearness)), float64(oneIf(e.Outcome == packet.FadeDropped)))), e.Owner)
			case e.Outcome == packet.Decoded:
				s.raise(m, float64(e.Round)+closeness(e.Nearness), e.Owner)
			default:
				s.raise(m, float64(e.Round), e.Owner)
			}
		}
		s.await(m)
	}, -1}
}

func oneIf(holds bool) int {
	if holds {
		return 1
	}
	return 0
}

// queue is the longest that has time to cause trouble in a measured phase.
func queue() watch {
	return tail(steered, func(s *scene, m *subset.Margin) {
		if s.phase+int(min(s.LastRound, 1)) <= s.last {
			s.raiseWithin(m, float64(len(s.Queue))+closeness(s.leans[s.phase].MoreArrivals))
		}
	})
}

// backlog counts the packets in the round before a measured last one, and again those that go
// on to it. A margin must not fall when what it came near to happens, or its route is a dead end.
func backlog() watch {
	return tail(steered, func(s *scene, m *subset.Margin) {
		round := s.LastRound - 1
		if !s.counts(round) {
			return
		}
		count, nearness, nearest := 0, 0.0, sample.Owner{}
		for i := range s.Events {
			if e := &s.Events[i]; e.Round == round && e.Outcome != packet.Decoded {
				count += 2
			} else if e.Round == round {
				if count++; e.Nearness > nearness {
					nearness, nearest = e.Nearness, e.Owner
				}
			}
		}
		s.raise(m, float64(count)+closeness(max(nearness, s.leans[max(s.phase-int(round), 0)].MoreArrivals)), nearest)
	})
}

// rank is how far a packet got towards being dropped: its round, and then its place in the
// order of admission against the capacity.
func rank(zone metric.Zone, lastRound uint8, capacity int) watch {
	places := float64(capacity + 3)
	goal := float64(float64(lastRound)*places) + places - 1
	return watch{subset.Route{Goal: goal}, congestion, func(s *scene, m *subset.Margin) {
		var weakest *packet.Event // among those of the latest round
		priority := func(e *packet.Event) float64 {
			if len(s.Priorities) == 0 {
				return 0
			}
			return s.Priorities[e.Place]
		}
		for i := range s.Events {
			e := &s.Events[i]
			if e.Outcome == packet.Held || e.Outcome == packet.FadeDropped || !s.counts(e.Round) || !s.inZone(e.User, zone) {
				continue
			}
			if e.Outcome == packet.Denied && e.Round == lastRound {
				s.raise(m, goal, e.Owner)
			}
			if weakest == nil || e.Round > weakest.Round || e.Round == weakest.Round && priority(e) < priority(weakest) {
				weakest = e
			}
		}
		if s.await(m); weakest == nil {
			return
		}
		ahead := 0
		for i := range s.Events {
			ahead += oneIf(priority(&s.Events[i]) >= priority(weakest))
		}
		more := closeness(s.leans[s.phase-int(weakest.Round)].MoreArrivals)
		s.raise(m, float64(float64(weakest.Round)*places)+float64(min(ahead, capacity+1))+more, weakest.Owner)
	}, -1}
}

// power is that of the strongest transmission, as it was planned if the limit cut it.
func power(zone metric.Zone) watch {
	return tail(strength, func(s *scene, m *subset.Margin) {
		for i := 0; i < len(s.Events) && s.phase >= s.first; i++ {
			if e := &s.Events[i]; e.Sent() && s.inZone(e.User, zone) {
				p := &s.Queue[e.Place]
				s.raise(m, max(e.Power, float64(float64(oneIf(e.Limited))*p.Plan.SNR*p.Price)), e.Owner)
			}
		}
		s.await(m)
	})
}
