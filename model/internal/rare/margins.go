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
	// runLength is the losses before a last packet that it looks for in the whole cell, or 0.
	runLength int
	frequency *frequency // of its condition, where that is counted
	needsRun  bool       // its goal is a condition on a user's run of losses alone
	class     int        // that it is about, from 1; 0 for the whole cell
	among     classes    // whose packets it looks at, if it is about single packets
	ofAlarm   bool       // its goal is an alarm, which may start in any phase and last into the measured ones
}

func towards(goal float64, kind watchKind, observe func(*scene, *subset.Margin)) watch {
	return watch{Route: subset.Route{Goal: goal}, kind: kind, observe: observe, then: -1}
}

func (w watch) withFate() watch {
	w.OfFate = true
	return w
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
	return towards(math.NaN(), kind, observe)
}

// scene is one phase of an episode.
type scene struct {
	*cell.Report
	phase, first, last int // this phase, and the first and last that are measured
	leans              []sample.Lean
	focus              group  // of the watch in hand, if it has a Class
	ordinary           bool   // no chain has led to this episode
	powers             bool   // some aim is about them
	fates              *fates // nil unless some margin is about runs
}

// counts reports whether a packet will have had its last round among the measured phases.
func (s *scene) counts(who sample.Owner) bool {
	return s.measures(who.Round, who.Last) && s.inFocus(who)
}

// measures is counts for another round than the last.
func (s *scene) measures(round, other uint8) bool {
	phase := s.phase + int(other) - int(round)
	return phase >= s.first && phase <= s.last
}

// matters is counts, or true for a packet whose power in this phase is measured.
func (s *scene) matters(who sample.Owner) bool {
	return s.roundMatters(who.Round, who.Last) && s.inFocus(who)
}

func (s *scene) roundMatters(round, last uint8) bool {
	return s.measures(round, last) || s.powers && s.phase >= s.first
}

// group is the packets that a margin is about. They all have the same last round.
type group struct {
	metric.Group
	lastRound uint8
}

func (s *scene) within(user uint16, g metric.Group) bool {
	return g.Holds(int(s.Users.Zone[user]), int(s.Users.Class[user]))
}

func (s *scene) raise(m *subset.Margin, value float64, who sample.Owner) {
	if value > m.Value {
		m.Value, m.Subject, m.Round = value, s.subject(who), int(who.Round)
	}
}

func (s *scene) subject(who sample.Owner) sample.Subject {
	return sample.Subject{Arrival: int32(s.phase - int(who.Round)), Slot: who.Slot, User: who.User}
}

const belowAll = -1e6

// await steers towards an arrival for as long as a margin has had no packet to look at.
func (s *scene) await(m *subset.Margin, g group) {
	if s.focus.Class > 0 {
		g = s.focus
	}
	if m.Value < belowAll+1 && s.roundMatters(0, g.lastRound) {
		lean := s.leans[s.phase].MoreArrivals
		if g.Class > 0 {
			lean = s.leans[s.phase].MoreOfClass[g.Class-1]
		}
		s.raise(m, belowAll+closeness(lean), sample.Owner{})
	}
}

// closeness spreads ratios from 0 to 1 over the same range, so that tiny ones survive being added to a count.
func closeness(ratio float64) float64 {
	const nepers = 16 // of the ratio that is half way
	return nepers / (nepers + 0.01 - portable.Log(min(ratio, 1)))
}

// progress is how far a packet got towards being lost undecoded: its round, and then its
// SINR against its threshold, or in its last round its risk. Where failures are counted, a risk
// says nothing of how near one came, and byRisk must be false.
func progress(g group, byRisk bool) watch {
	return towards(float64(g.lastRound), steered, func(s *scene, m *subset.Margin) {
		for i := range s.Events {
			e := &s.Events[i]
			if float64(e.Round)+1 <= m.Value || !s.counts(e.Owner) || !s.within(e.User, g.Group) || e.Outcome == packet.Redundant {
				continue
			}
			switch nearness := s.NearestSetback(e); {
			case e.InLastRound() && e.Outcome != packet.Denied && !byRisk:
				s.raise(m, float64(e.Round)+closeness(max(nearness, float64(oneIf(e.Undecoded())))), e.Owner)
			case e.InLastRound() && e.Outcome != packet.Denied:
				s.raise(m, float64(e.Round)+closeness(max(e.Risk, float64(1e-300*closeness(nearness)), float64(oneIf(e.Outcome == packet.FadeDropped)))), e.Owner)
			case e.Outcome == packet.Decoded:
				s.raise(m, float64(e.Round)+closeness(nearness), e.Owner)
			default:
				s.raise(m, float64(e.Round), e.Owner)
			}
		}
		s.await(m, g)
	})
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
		if s.phase+int(min(s.EarliestEnd, 1)) <= s.last && float64(len(s.Queue)+1) > m.Value {
			s.raiseWithin(m, float64(len(s.Queue))+closeness(s.leans[s.phase].MoreArrivals))
		}
	})
}

// backlog counts the packets in the round before a measured last one, and again those that go
// on to it. A margin must not fall when what it came near to happens, or its route is a dead end.
func backlog() watch {
	return tail(steered, func(s *scene, m *subset.Margin) {
		round := s.LastRound - 1
		if !s.measures(round, s.LastRound) {
			return
		}
		count, nearness, nearest := 0, 0.0, sample.Owner{}
		for i := range s.Events {
			if e := &s.Events[i]; e.Round+1 == e.Last && e.Outcome != packet.Decoded {
				count += 2
			} else if e.Round+1 == e.Last {
				if count++; s.NearestSetback(e) > nearness {
					nearness, nearest = s.NearestSetback(e), e.Owner
				}
			}
		}
		if float64(count+1) > m.Value {
			s.raise(m, float64(count)+closeness(max(nearness, s.leans[max(s.phase-int(round), 0)].MoreArrivals)), nearest)
		}
	})
}

// rank is how far a packet got towards being dropped: its round, and then its place in the
// order of admission against the capacity, and then how near another rival came.
func rank(g group, capacity int, r rivals) watch {
	places := float64(capacity + 3)
	goal := float64(float64(g.lastRound)*places) + places - 1
	return towards(goal, congestion, func(s *scene, m *subset.Margin) {
		var weakest *packet.Event // among those of the latest round
		priority := func(e *packet.Event) float64 {
			if len(s.Priorities) == 0 {
				return 0
			}
			return s.Priorities[e.Place]
		}
		for i := range s.Events {
			e := &s.Events[i]
			if e.Outcome == packet.Held || e.Outcome == packet.FadeDropped || !s.counts(e.Owner) || !s.within(e.User, g.Group) {
				continue
			}
			if e.Outcome == packet.Denied && e.InLastRound() {
				s.raise(m, goal, e.Owner)
			}
			if weakest == nil || e.Round > weakest.Round || e.Round == weakest.Round && priority(e) < priority(weakest) {
				weakest = e
			}
		}
		if s.await(m, g); weakest == nil {
			return
		}
		ahead := 0
		for i := range s.Events {
			ahead += oneIf(priority(&s.Events[i]) >= priority(weakest))
		}
		s.raise(m, float64(float64(weakest.Round)*places)+float64(min(ahead, capacity+1))+r.nearness(s, weakest.Round), weakest.Owner)
	})
}

// power is that of the strongest transmission, as it was planned if the limit cut it.
func power(g group) watch {
	return tail(strength, func(s *scene, m *subset.Margin) {
		for i := 0; i < len(s.Events) && s.phase >= s.first; i++ {
			if e := &s.Events[i]; e.Sent() && s.within(e.User, g.Group) {
				p := &s.Queue[e.Place]
				s.raise(m, max(e.Power, float64(float64(oneIf(e.Limited))*p.Plan.SNR*p.Price)), e.Owner)
			}
		}
		s.await(m, g)
	})
}
