package model

import (
	"math"

	"github.com/fivenines/fivenines/internal/point/formula"
)

// Traits are what is sure of a scenario without a run, and what its estimators can be
// trusted with. Of a policy in Go nothing is assumed that the cell does not enforce.
type Traits struct {
	// Usual is set for a scheduled cell of one class, with independent Rayleigh fading, no code,
	// and a policy that has no memory. [Splitting] can run no other.
	Usual bool
	// Extended is set where a part of the cell was exchanged, so that no bound is known to hold.
	Extended bool
	// PastPhases is how many of a warm-up are for what the policy remembers of its users.
	PastPhases int
	// Correlated is set where the fading is not independent Rayleigh fading.
	Correlated bool
	// Lingers is set where a fade carries over from phase to phase.
	Lingers bool
	// Opaque is set for a policy that cannot be analysed.
	Opaque bool
	// LayoutMatters is set where each replication has a layout of its own, which the policy
	// may not make up for. A rare one can then spoil a replication all through.
	LayoutMatters bool
	// Unsteered is set where rare events may come from randomness that [Splitting] does not
	// steer by, or from a rare way through the policy. Only [Subset] searches all of it.
	Unsteered bool
	// Congests is false where every packet is sure of a block.
	Congests bool
	// Room is how many packets in their last round are sure of one, whatever else waits.
	Room int
	// MayGiveUp is false where no packet that could still be decoded is held in its last round.
	MayGiveUp bool
	// DropsFades is set where a last attempt is not made under the fade threshold.
	DropsFades bool
	// MostPowerDBm bounds a transmission; +Inf if nothing does.
	MostPowerDBm float64
}

// Traits returns those of a valid scenario.
func (s Scenario) Traits() Traits {
	s = s.Whole()
	t := Traits{Extended: s.extended(), PastPhases: s.policyWarmUp(), Opaque: s.Policy.Version > 0, MostPowerDBm: math.Inf(1), MayGiveUp: true}
	if s.MaxPowerDBm != nil {
		t.MostPowerDBm = *s.MaxPowerDBm
	}
	correlation, differs := s.correlation()
	t.Correlated, t.Lingers = differs, correlation.Time > 0 && correlation.Frequency > 0
	t.Usual = !t.Extended && !t.Correlated && s.Access != GrantFree && len(s.Classes) < 2 && s.Policy.reads(s.Access)&formula.OfThePast == 0 &&
		!s.anyClass(func(c Scenario) bool {
			return c.Code != nil || c.MinDistance != s.MinDistance || c.MaxDistance != s.MaxDistance
		})
	a := s.analyse(nil)
	if !t.Opaque {
		a.addTo(&t, s)
	}
	layoutMatters := s.layoutMatters(a)
	t.LayoutMatters = layoutMatters && !s.FixedLayout()
	t.Congests = s.Policy.Version > 0 || t.Extended || s.mostQueued() > float64(s.Blocks)
	if s.Access == GrantFree {
		t.Congests, t.MayGiveUp = false, false
	}
	alignable := s.HARQ == FiniteIR && s.Access != OMA && s.Antennas > 1
	t.Unsteered = t.Unsteered || t.Opaque || t.LayoutMatters || s.outlying(layoutMatters) != nil || !t.Usual || s.BurstStart > 0 || alignable
	return t
}

func (a *analysis) addTo(t *Traits, s Scenario) {
	p := a.program
	t.Opaque, t.DropsFades = a.tooLarge, s.HARQ == FiniteIR && p[formula.PowerDBm] == nil
	t.Unsteered = len(a.extremes)+len(a.conditions) > 0

	last, earlier := a.inLastRound()
	sends := p[formula.Send] == nil || p[formula.Send].Over(last).Low == 1
	switch {
	case p[formula.PowerDBm] != nil:
		t.MostPowerDBm = min(t.MostPowerDBm, p[formula.PowerDBm].Over(a.cases).High)
		t.MayGiveUp = !sends || math.IsInf(p[formula.PowerDBm].Over(last).Low, -1)
	case p[formula.Target] != nil:
		t.MayGiveUp = !sends || p[formula.Target].Over(last).High >= 1 || s.anyClass(func(c Scenario) bool { return c.Code != nil })
	}

	// Under Chase combining a packet has at most 2L forbidden partners, so with more blocks
	// than that the pairs never run short, unless one user has several new packets. Otherwise
	// those left unpaired are of one user, and the only one of them in its last round gets a block.
	if priority := p[formula.Priority]; priority == nil || priority.Over(last).Low > priority.Over(earlier).High {
		t.Room = s.Capacity()
		if s.HARQ == CC && s.Blocks <= 2*s.Retransmissions || s.Traffic == Poisson {
			t.Room = s.Blocks
		}
	}
}

// passesOver is false where every packet makes an attempt in each round before its last.
func (s Scenario) passesOver(t Traits, a *analysis) bool {
	if s.Access == GrantFree {
		return false
	}
	p := a.program
	_, earlier := a.inLastRound()
	return t.Congests || t.Opaque || s.GrantLoss > 0 || s.HARQ == FiniteIR || p[formula.Send] != nil ||
		p[formula.PowerDBm] != nil && math.IsInf(p[formula.PowerDBm].Over(earlier).Low, -1) || p[formula.Target] != nil && p[formula.Target].Over(earlier).High >= 1
}

// mostQueued is the longest that the queue can be.
func (s Scenario) mostQueued() (packets float64) {
	if s.Classes != nil {
		for _, c := range s.ByClass() {
			packets += c.mostQueued()
		}
		return packets
	}
	arrivals := float64(s.Users)
	switch s.Traffic {
	case Poisson:
		return math.Inf(1)
	case Periodic:
		arrivals = math.Ceil(s.Load - 1e-9)
	case Bernoulli:
	}
	return arrivals * float64(s.Retransmissions+1)
}
