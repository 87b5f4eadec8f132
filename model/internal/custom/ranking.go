package custom

import (
	"github.com/fivenines/fivenines/model/internal/packet"
	"github.com/fivenines/fivenines/model/internal/sample"
)

// ranking admits packets by the priorities that a formula gave them.
type ranking struct {
	priorities []float64 // by place in the queue; none is NaN
	sampler    *sample.Sampler
}

// admit is a quickselect that keeps equal priorities together. Most policies have
// only a few, and older packets come first, so the first pivot is usually the last.
func (r *ranking) admit(tickets []packet.Ticket, room int) (admitted, denied []packet.Ticket) {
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
			sample.DrawLots(r.sampler, open[above:above+tied], left-above)
			left = 0
		default:
			open, left = open[above+tied:], left-above-tied
		}
	}
	return tickets[:room:room], tickets[room:]
}

// moveToFront has no branch to mispredict. It returns how many tickets it moved.
func (r *ranking) moveToFront(tickets []packet.Ticket, chosen func(priority float64) bool) (moved int) {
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
