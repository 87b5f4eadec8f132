package paper

import (
	"math"
	"slices"

	"github.com/fivenines/fivenines/model/internal/cell"
)

// A ticket is larger the stronger its packet's claim to a block: a last-round
// flag, then the leading bits of its priority. Positive floats order as their bits do.
const lastRoundFlag cell.Ticket = 1 << 63

// RegretTicket ranks a packet by what it would cost to postpone.
func RegretTicket(place int, regret float64) cell.Ticket {
	return cell.Ticket(math.Float64bits(regret))&^(cell.PlaceMask|lastRoundFlag) | cell.Ticket(place)
}

// LastRoundTicket ranks a packet above all earlier rounds, the cheaper the higher.
func LastRoundTicket(place int, power float64) cell.Ticket {
	return ^cell.Ticket(math.Float64bits(power))&^cell.PlaceMask | cell.Ticket(place)
}

// Admission parts the strongest claims that fit the room from the rest, within the
// tickets' memory.
type Admission func(tickets []cell.Ticket, room int) (admitted, denied []cell.Ticket)

// Admit is the [Admission] in which a larger ticket is a stronger claim.
func Admit(tickets []cell.Ticket, room int) (admitted, denied []cell.Ticket) {
	excess := max(len(tickets)-room, 0)
	if excess > 0 {
		moveWeakestToFront(tickets, excess)
	}
	return tickets[excess:], tickets[:excess:excess]
}

// moveWeakestToFront is a partial selection sort. The excess is nearly always a
// few packets, and for those its branch-free scans beat a sort.
func moveWeakestToFront(tickets []cell.Ticket, count int) {
	const mostScans = 16
	if count > mostScans {
		slices.Sort(tickets)
		return
	}
	for front := range count {
		weakest := tickets[front]
		rest := tickets[front+1:]
		for i, r := range rest {
			rest[i], weakest = max(r, weakest), min(r, weakest)
		}
		tickets[front] = weakest
	}
}
