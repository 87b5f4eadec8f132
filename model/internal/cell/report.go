package cell

import "github.com/fivenines/fivenines/model/internal/packet"

// Report is all that happened in one phase.
type Report struct {
	Phase
	Decision
	Events        []packet.Event // one for each packet, in the order of the decision
	Setbacks      []int32        // the places in Events of those that are not Decoded
	Alarm, Outage bool
	BlocksUsed    int
	// LastRound is the latest of any class, and EarliestEnd the earliest.
	LastRound, EarliestEnd uint8
	Runs                   []Run // one for each packet in its last round, where the cell follows runs

	nearMisses []float64 // of the grants, by place; empty unless the phase is Ranked and they can be missed
}

// NearMiss is how near a packet of a Ranked phase came to missing its grant, from 0 to 1.
func (r *Report) NearMiss(e *packet.Event) float64 {
	if len(r.nearMisses) == 0 {
		return 0
	}
	return r.nearMisses[e.Place]
}

// NearestSetback is how near a decoded attempt came to failing, or to not being made.
func (r *Report) NearestSetback(e *packet.Event) float64 { return max(e.Nearness, r.NearMiss(e)) }

// AskingInLastRound counts the packets that asked for a block in their last round.
func (r *Report) AskingInLastRound() (packets int) {
	for i := range r.Events {
		if e := &r.Events[i]; e.InLastRound() && e.Outcome != packet.Held && e.Outcome != packet.FadeDropped {
			packets++
		}
	}
	return packets
}
