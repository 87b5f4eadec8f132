package custom

import (
	"math/bits"

	"github.com/fivenines/fivenines/model/internal/cell"
	"github.com/fivenines/fivenines/model/internal/random"
)

// ranking admits packets by the priorities that a formula gave them.
type ranking struct {
	priorities []float64 // by place in the queue; none is NaN
	random     *random.Stream
}

// admit is a quickselect that keeps equal priorities together. Most policies have
// only a few, and older packets come first, so the first pivot is usually the last.
func (r *ranking) admit(tickets []cell.Ticket, room int) (admitted, denied []cell.Ticket) {
	if len(tickets) <= room {
		return tickets, nil
	}
	for open, left := tickets, room; left > 0; {
		pivot := r.priorities[open[left].Place()]
		above := r.moveToFront(open, func(priority float64) bool { return priority > pivot })
		switch tied := r.moveToFront(open[above:], func(priority float64) bool { return priority >= pivot }); {
		case left < above:
			open = open[:above]
		case left < above+tied:
			r.drawLots(open[above:above+tied], left-above)
			left = 0
		default:
			open, left = open[above+tied:], left-above-tied
		}
	}
	return tickets[:room:room], tickets[room:]
}

// moveToFront has no branch to mispredict. It returns how many tickets it moved.
func (r *ranking) moveToFront(tickets []cell.Ticket, chosen func(priority float64) bool) (moved int) {
	for i, t := range tickets {
		tickets[i], tickets[moved] = tickets[moved], t
		step := 0
		if chosen(r.priorities[t.Place()]) {
			step = 1
		}
		moved += step
	}
	return moved
}

// drawLots moves that many random tickets to the front. One random number serves
// picks until they have used half its bits, which leaves a bias under 2^-32.
func (r *ranking) drawLots(tickets []cell.Ticket, winners int) {
	var fraction, offset uint64
	spare, width := 0, bits.Len(uint(len(tickets)))
	for i := range winners {
		if spare -= width; spare < 0 {
			fraction, spare = r.random.Uint64(), 32-width
		}
		offset, fraction = bits.Mul64(fraction, uint64(len(tickets)-i))
		j := i + int(offset)
		tickets[i], tickets[j] = tickets[j], tickets[i]
	}
}
