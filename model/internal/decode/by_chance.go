package decode

import (
	"github.com/fivenines/fivenines/model/internal/packet"
	"github.com/fivenines/fivenines/model/internal/sample"
)

// Quick is a decoder with a faster way for what takes most of the time under OMA.
type Quick interface {
	// AsPlanned begins the events of packets that no limit cuts and no grant fails, and is then Alone.
	AsPlanned(queue []packet.Packet, tickets []packet.Ticket, events []packet.Event, from int, setbacks []int32) []int32
}

// byChance settles attempts alone that fail with the probability Failure, or under the
// power limit with the one that limited gives. It leaves the number that decided each in its SINR.
func (r *Receiver) byChance(events []packet.Event, from int, setbacks []int32, limited func(*packet.Event) float64) []int32 {
	failure := func(e *packet.Event) float64 {
		if e.Limited {
			return limited(e)
		}
		return e.Failure
	}
	numbers := r.Sampler.Attempts(len(events), func(i int) (sample.Owner, float64, bool) {
		return events[i].Owner, failure(&events[i]), events[i].Outcome != packet.Missed
	})
	for i, u := range numbers {
		e := &events[i]
		if e.Failure, e.SINR = failure(e), u; e.InLastRound() {
			e.Risk = r.orMissed(e.Failure)
		}
		if e.Outcome != packet.Missed {
			settle(e, u < e.Failure)
		}
		setbacks = packet.NoteSetback(setbacks, from+i, e.Outcome)
	}
	return setbacks
}

// asPlanned is byChance in one loop, without a call or a branch.
func (r *Receiver) asPlanned(queue []packet.Packet, tickets []packet.Ticket, events []packet.Event, from int, setbacks []int32) []int32 {
	numbers := r.Sampler.Attempts(len(tickets), func(i int) (sample.Owner, float64, bool) {
		p := &queue[tickets[i].Place()]
		return p.Owner, p.Plan.Failure, true
	})
	n := len(setbacks)
	setbacks, events, numbers = setbacks[:n+len(tickets)], events[:len(tickets)], numbers[:len(tickets)]
	for i, t := range tickets {
		e, p, u := &events[i], &queue[t.Place()], numbers[i]
		failed := 0
		if u < p.Plan.Failure {
			failed = 1
		}
		setbacks[n] = int32(from + i)
		n += failed
		failure, snr := p.Plan.Failure, p.Plan.SNR
		e.Place, e.Owner, e.Outcome = int32(t.Place()), p.Owner, packet.Failed*packet.Outcome(failed)
		e.Limited, e.Pair, e.Block = false, 0, 0
		e.SNR, e.Power, e.Failure, e.Risk, e.SINR, e.Nearness = snr, float64(snr*p.Price), failure, failure, u, 0
	}
	return setbacks[:n]
}
