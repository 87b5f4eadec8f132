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
}

// AskingInLastRound counts the packets that asked for a block in their last round.
func (r *Report) AskingInLastRound() (packets int) {
	for i := range r.Events {
		if e := &r.Events[i]; e.InLastRound() && e.Outcome != packet.Held && e.Outcome != packet.FadeDropped {
			packets++
		}
	}
	return packets
}
