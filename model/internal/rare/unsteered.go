package rare

import (
	"math"

	"github.com/fivenines/fivenines/internal/point/formula"
	"github.com/fivenines/fivenines/internal/point/metric"
	"github.com/fivenines/fivenines/model/internal/decode"
	"github.com/fivenines/fivenines/model/internal/rare/subset"
	"github.com/fivenines/fivenines/model/internal/sample"
)

// This file has the margins of the randomness that splitting does not steer by.

// Randomness says which of that a cell has.
type Randomness struct {
	// Layout is drawn for each episode, and Matters where the policy may not make up for it.
	Layout, LayoutMatters bool
	// Alarms are Brief where splitting follows one from its start to its end.
	Alarms, Brief bool
	// Opaque is for a policy that may turn on anything that it sees.
	Opaque bool
	// GivesPowers is for a policy of a user's, which may overrule the SNR that grant-free devices aim at.
	GivesPowers bool
	// Congests is false where every packet is sure of a block.
	Congests bool
	// Passes is false where every packet makes an attempt in each of its rounds.
	Passes bool
	// Lingers is set where a fade carries over from phase to phase.
	Lingers bool
	// Outlying has the classes in which one user may always matter much, and has few packets.
	// Pathlosses, where there are any, are the users' own, without what each episode draws anew.
	Outlying   []int
	Pathlosses []float64
	// Splits is false where splitting cannot run the cell, and so steers by nothing.
	Splits bool
	// Counts is set where some last attempts have no risk but their outcome.
	// FadesCount is set where the same holds of fade drops.
	Counts, FadesCount bool
	// Runs is the longest run of losses that the policy may turn on, and that an episode has room for.
	Runs int

	// Of a policy in formulas, whose machine has the values of the latest phase.
	Machine    *formula.Machine
	Conditions []Condition
	Extremes   []*formula.Node
}

// Condition is a way through a policy's formulas.
type Condition struct {
	formula.Condition
	Round uint8 // the first in which it can hold
	// A bit for each class in which it can hold, and in which it can in that round.
	Classes, Earliest uint8
	Steered           bool // only a long queue leads there
}

func kindOf(reads formula.Slots) watchKind {
	if reads&(1<<formula.Distance|1<<formula.PathlossDB|1<<formula.PaperPowerDBm|1<<formula.PaperRegret) != 0 {
		return lasting
	}
	return passing
}

// bothTails follows a value of the packets up, and down.
func bothTails(kind watchKind, value func(s *scene, place int) float64) (watches []watch) {
	for _, sign := range []float64{1, -1} {
		watches = append(watches, tail(kind, func(s *scene, m *subset.Margin) {
			for place := range s.Queue {
				if p := &s.Queue[place]; s.matters(p.Owner) {
					s.raise(m, sign*value(s, place), p.Owner)
				}
			}
		}).of(allClasses))
	}
	return watches
}

// tails are those of all that a policy may see, and of how channels lie.
func (r *Randomness) tails(s *Setup) (watches []watch) {
	if r.LayoutMatters {
		watches = bothTails(lasting, func(s *scene, place int) float64 { return r.coarse(s.Users.PathlossDB[s.Queue[place].User]) })
	}
	for _, n := range r.Extremes {
		switch register := r.Machine.Add(n); register {
		case formula.PathlossDB, formula.LossesInRow: // which have routes of their own
		case formula.Distance:
			watches = append(watches, bothTails(lasting, func(s *scene, place int) float64 { return r.coarse(s.Users.Distance[s.Queue[place].User]) })...)
		case formula.Queued:
			watches = append(watches, lull())
		default:
			watches = append(watches, bothTails(kindOf(n.Reads()), func(_ *scene, place int) float64 { return r.Machine.Register(register)[place] })...)
		}
	}
	if s.gainsAreKnown() && s.Antennas > 1 && s.Capacity > s.Blocks {
		watches = append(watches, alignment().of(allClasses))
	}
	if s.HasCurves() {
		watches = append(watches, threshold(s.Links).of(s.coded()))
	}
	if s.GrantLoss > 0 && s.LastRound() > 0 {
		watches = append(watches, missedGrants(s.LastRound()).of(allClasses))
	}
	if r.FadesCount {
		watches = append(watches, lastFade().of(allClasses))
	}
	if !r.Opaque {
		return watches
	}
	if s.Remembers {
		watches = append(watches, bothTails(passing, func(s *scene, place int) float64 { return s.Queue[place].Gain })...)
	}
	watches = append(watches, lull(),
		tail(passing, func(s *scene, m *subset.Margin) { s.raiseWithin(m, s.leans[s.phase].HighChoice) }),
		tail(passing, func(s *scene, m *subset.Margin) { s.raiseWithin(m, -s.leans[s.phase].LowChoice) }))
	if r.Layout {
		watches = append(watches, bothTails(lasting, func(s *scene, place int) float64 { return s.Users.Distance[s.Queue[place].User] })...)
	}
	if s.gainsAreKnown() {
		return append(watches, bothTails(passing, func(s *scene, place int) float64 { return s.Queue[place].Gain })...)
	}
	return append(watches, bothTails(passing, func(s *scene, place int) float64 {
		if p := &s.Queue[place]; !p.NeverSent() {
			return p.Residual
		}
		return noValue
	})...)
}

// coarse rounds metres or decibels, so that a tail ends at the cell's edge. Formulas that
// turn on less have conditions or extremes of their own.
func (r *Randomness) coarse(x float64) float64 {
	const steps = 256
	if r.Opaque {
		return x
	}
	return math.Round(float64(x*steps)) / steps
}

// raiseWithin is raise for a value of a phase that a measured packet may have waited in.
func (s *scene) raiseWithin(m *subset.Margin, value float64) {
	if s.phase+int(s.LastRound) >= s.first {
		s.raise(m, value, sample.Owner{})
	}
}

// lull is the shortest queue that is not empty.
func lull() watch {
	return tail(passing, func(s *scene, m *subset.Margin) {
		if len(s.Queue) > 0 {
			s.raiseWithin(m, closeness(s.leans[s.phase].FewerArrivals)-float64(len(s.Queue)))
		}
	})
}

// alignment is how nearly parallel the channels of a pair are.
func alignment() watch {
	return tail(passing, func(s *scene, m *subset.Margin) {
		for _, pair := range s.Pairs {
			if p := &s.Queue[pair.Places[0]]; s.matters(p.Owner) {
				s.raise(m, -s.Separation(pair.Places[0], pair.Places[1]), p.Owner)
			}
		}
	})
}

// threshold is the highest that a code's curve has given a new packet, in units of its γ.
func threshold(links []decode.Link) watch {
	return tail(passing, func(s *scene, m *subset.Margin) {
		for i := range s.Queue {
			if p := &s.Queue[i]; p.Round == 0 && links[p.Class].Curve != nil && s.matters(p.Owner) {
				s.raise(m, p.Lacks/links[p.Class].Residual, p.Owner)
			}
		}
	})
}

// lastFade is the deepest known fade in a measured last round.
func lastFade() watch {
	return tail(passing, func(s *scene, m *subset.Margin) {
		for i := range s.Events {
			if e := &s.Events[i]; s.counts(e.Owner) && e.InLastRound() {
				s.raise(m, 1/s.Queue[e.Place].Gain, e.Owner)
			}
		}
	})
}

// crowd is how many users a zone has.
func crowd(zone metric.Group) watch {
	return tail(lasting, func(s *scene, m *subset.Margin) {
		if s.phase == s.last {
			m.Value = 0
			for user := range s.Users.Zone {
				m.Value += float64(oneIf(s.within(uint16(user), zone)))
			}
		}
	})
}

// goals are the margins that reach 0 when the cell is in an alarm, or when a packet meets a condition.
func (r *Randomness) goals(powers bool, lastRound uint8) (watches []watch) {
	add := func(kind watchKind, needsRun bool, among classes, observe func(*scene, *subset.Margin)) {
		w := towards(0, kind, observe).of(among)
		w.Optional, w.needsRun, w.Follows = true, needsRun, needsRun
		watches = append(watches, w)
	}
	if r.Alarms {
		kind := lasting
		if r.Brief {
			kind = steered
		}
		add(kind, false, 0, func(s *scene, m *subset.Margin) {
			value := 0.0
			if !s.Alarm {
				value = min(1-1/s.leans[s.phase].Alarm, -1e-300)
			}
			s.raise(m, value, sample.Owner{})
		})
		watches[0].ofAlarm = true
	}
	for _, c := range r.Conditions {
		gauge, kind, needsRun := formula.NewGauge(r.Machine, c.Condition), kindOf(c.Reads()), c.Reads() == 1<<formula.LossesInRow
		if c.Steered {
			kind = steered
		}
		// One route each, or the packets of one phase would crowd out those of the other.
		if powers && c.Round < lastRound {
			add(kind, needsRun, classes(c.Earliest), meets(gauge, c.Round, lastRound))
		}
		add(kind, needsRun, classes(c.Classes), meets(gauge, lastRound, lastRound))
	}
	return watches
}

// meets is how near the packets come to a condition that have that round in a measured phase.
func meets(gauge *formula.Gauge, measured, lastRound uint8) func(*scene, *subset.Margin) {
	return func(s *scene, m *subset.Margin) {
		for i := 0; i < len(s.Events) && m.Value < 0; i++ {
			if e := &s.Events[i]; s.measures(e.Round, min(measured, e.Last)) && s.inFocus(e.Owner) {
				s.raise(m, -gauge.Distance(int(e.Place), s.nearNextRound(e)), e.Owner)
			}
		}
		s.await(m, group{lastRound: lastRound})
	}
}
