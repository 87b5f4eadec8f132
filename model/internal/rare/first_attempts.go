package rare

import "github.com/fivenines/fivenines/model/internal/packet"

// risksMislead holds where an unknown fade lingers, and a last attempt can be a packet's first. If its user has not sent
// before, it has the mean risk. That outranks nearly all the others, whose risk lies in the few deep fades.
func (s *Subset) risksMislead(g group) bool {
	return s.Lingers && !s.gainsAreKnown() && (s.passesOver(g) || g.lastRound == 0 && s.scene.last > 1)
}

// countFirstAttempts puts their outcomes in place of such risks. A deep fade then scores whatever came before it, so
// it does not matter which kind the chains happen to keep.
func (s *Subset) countFirstAttempts() {
	for i := range s.scene.Events {
		e := &s.scene.Events[i]
		if e.InLastRound() && e.Outcome <= packet.Missed && s.scene.Queue[e.Place].NeverSent() && s.risksMislead(group{lastRound: e.Last}) {
			e.Risk = float64(oneIf(e.Undecoded()))
		}
	}
}
