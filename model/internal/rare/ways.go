package rare

import (
	"math"
	"slices"

	"github.com/fivenines/fivenines/internal/point/formula"
	"github.com/fivenines/fivenines/model/internal/packet"
	"github.com/fivenines/fivenines/model/internal/rare/subset"
)

// [progress] takes the likeliest way to a packet's next round that it can see, and a rarer way may be far more dangerous.
// So each kind of setback has a margin of its own, which counts how often one packet has had it.

// failures adds how near the next attempt came to failing. It finds the fade that loses every attempt,
// where it is likelier to be passed over.
func failures(g group) watch {
	return tail(steered, func(s *scene, m *subset.Margin) {
		for i := range s.Events {
			if e := &s.Events[i]; float64(e.Round)+1 > m.Value && s.counts(e.Owner) && s.within(e.User, g.Group) {
				s.raise(m, s.failed(e), e.Owner)
			}
		}
		s.await(m, g)
	})
}

// failed is the margin of [failures] for one packet.
func (s *scene) failed(e *packet.Event) float64 {
	failed := float64(s.Queue[e.Place].Attempts())
	if e.Outcome > packet.Failed {
		return failed
	}
	return failed + closeness(max(e.Nearness, float64(oneIf(e.Outcome == packet.Failed))))
}

// firstFade is the deepest at a packet's first attempt. Most failures may come from another packet
// on the block, or from a weak attempt. Those pass, while a fade stays.
func firstFade(g group) watch {
	return tail(steered, func(s *scene, m *subset.Margin) {
		for i := range s.Events {
			if e := &s.Events[i]; e.Outcome <= packet.Failed && s.Queue[e.Place].NeverSent() && s.counts(e.Owner) && s.within(e.User, g.Group) {
				s.raise(m, 1/s.Queue[e.Place].Gain, e.Owner)
			}
		}
		s.await(m, g)
	})
}

// hasWhims reports whether a policy may weaken an attempt for a reason that is not the packet's own.
func (r *Randomness) hasWhims() bool {
	const others = 1<<formula.Random | 1<<formula.Queued | 1<<formula.LastGain | 1<<formula.LossesInRow
	return r.Opaque || slices.ContainsFunc(r.Conditions, func(c Condition) bool { return c.Reads()&others != 0 }) ||
		slices.ContainsFunc(r.Extremes, func(n *formula.Node) bool { return n.Reads()&others != 0 })
}

// missedGrants counts the rounds in which a packet was not sent, and adds how near it came to missing the next grant.
func missedGrants(lastRound uint8) watch {
	return tail(steered, func(s *scene, m *subset.Margin) {
		for i := range s.Events {
			if e := &s.Events[i]; s.counts(e.Owner) || s.powers && s.phase+int(e.Last-e.Round) >= s.first && s.inFocus(e.Owner) {
				missed := float64(int(e.Round) - s.Queue[e.Place].Attempts())
				if !e.InLastRound() {
					missed += closeness(s.NearMiss(e))
				}
				s.raise(m, missed, e.Owner)
			}
		}
		s.await(m, group{lastRound: lastRound})
	})
}

// repeats has a watch for each condition on what a packet draws anew in each round.
func (r *Randomness) repeats(lastRound uint8) (watches []watch) {
	const drawn = 1<<formula.Random | 1<<formula.Gain | 1<<formula.LastGain
	for _, c := range r.Conditions {
		if c.Round < lastRound && c.Reads()&drawn != 0 {
			watches = append(watches, again(formula.NewGauge(r.Machine, c.Condition), kindOf(c.Reads()), lastRound).of(classes(c.Classes)))
		}
	}
	return watches
}

// again adds how near the packet came to another round, and then to meeting the condition there. The
// margin is its only memory, so it counts for the packet that is ahead.
func again(gauge *formula.Gauge, kind watchKind, lastRound uint8) watch {
	return tail(kind, func(s *scene, m *subset.Margin) {
		ahead, met := m.Subject, math.Floor(max(m.Value, 0))
		for i := range s.Events {
			e := &s.Events[i]
			if !s.counts(e.Owner) {
				continue
			}
			value, goesOn := float64(float64(oneIf(s.subject(e.Owner) == ahead))*met), s.nearNextRound(e)
			if distance := gauge.Distance(int(e.Place), goesOn); distance > 0 {
				s.raise(m, value+1-float64(closeness(distance)/2), e.Owner)
			} else {
				s.raise(m, value+1+float64(goesOn/2), e.Owner)
			}
		}
		s.await(m, group{lastRound: lastRound})
	})
}

func (s *scene) nearNextRound(e *packet.Event) float64 {
	if e.Outcome == packet.Decoded {
		return closeness(s.NearestSetback(e))
	}
	return 1
}
