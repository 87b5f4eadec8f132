package paper

import (
	"math"
	"slices"

	"github.com/fivenines/fivenines/model/internal/cell"
	"github.com/fivenines/fivenines/model/internal/packet"
)

// A ticket is larger the stronger its packet's claim to a block: a last-round
// flag, then the leading bits of its priority. Positive floats order as their bits do.
const lastRoundFlag packet.Ticket = 1 << 63

// RegretTicket ranks a packet by what it would cost to postpone.
func RegretTicket(place int, regret float64) packet.Ticket {
	return packet.Ticket(math.Float64bits(regret))&^(packet.PlaceMask|lastRoundFlag) | packet.Ticket(place)
}

// LastRoundTicket ranks a packet above all earlier rounds, the cheaper the higher.
func LastRoundTicket(place int, power float64) packet.Ticket {
	return ^packet.Ticket(math.Float64bits(power))&^packet.PlaceMask | packet.Ticket(place)
}

// Rank notes the tickets' order in the decision, if that is wanted.
func Rank(phase *cell.Phase, d *cell.Decision, tickets []packet.Ticket) {
	if phase.Ranked {
		d.Rank(phase, tickets, func(t packet.Ticket) float64 { return float64(t) })
	}
}

// Admission parts the strongest claims that fit the room from the rest, within the
// tickets' memory.
type Admission func(tickets []packet.Ticket, room int) (admitted, denied []packet.Ticket)

// Admit is the [Admission] in which a larger ticket is a stronger claim.
func Admit(tickets []packet.Ticket, room int) (admitted, denied []packet.Ticket) {
	excess := max(len(tickets)-room, 0)
	if excess > 0 {
		moveWeakestToFront(tickets, excess)
	}
	return tickets[excess:], tickets[:excess:excess]
}

// moveWeakestToFront is a partial selection sort. The excess is nearly always a
// few packets, and for those its branch-free scans beat a sort.
func moveWeakestToFront(tickets []packet.Ticket, count int) {
	const mostScans = 16
	if count > mostScans {
		slices.Sort(tickets)
		return
	}
	// Two scans at a time, the second a step behind the first.
	for ; count >= 2; count, tickets = count-2, tickets[2:] {
		weakest, second := min(tickets[0], tickets[1]), max(tickets[0], tickets[1])
		rest := tickets[2:]
		for i, r := range rest {
			r, weakest = max(r, weakest), min(r, weakest)
			rest[i], second = max(r, second), min(r, second)
		}
		tickets[0], tickets[1] = weakest, second
	}
	if count == 1 {
		weakest, rest := tickets[0], tickets[1:]
		for i, r := range rest {
			rest[i], weakest = max(r, weakest), min(r, weakest)
		}
		tickets[0] = weakest
	}
}
