package cell

import (
	"math"

	"github.com/fivenines/fivenines/model/internal/packet"
)

// Policy decides who is sent, with whom, and at what power. Phases are copied and
// replayed, so it may keep nothing from one to the next but caches.
type Policy interface {
	// Decide fills the empty decision, naming each packet of the queue once, and
	// gives a Plan to each packet that is to be sent.
	Decide(*Phase, *Decision) error
}

// Decision is a policy's answer. The cell carries it out in the order of the
// fields, and trusts it to fit the blocks.
type Decision struct {
	Fades   []Fade
	Held    []packet.Ticket // ask for no block: postponed or, in their last round, given up
	Denied  []packet.Ticket // found no room: postponed or, in their last round, dropped
	Pairs   []Pair
	Crowded []packet.Ticket // like Denied, for want of allowed pairs
	Alone   []packet.Ticket // sent as planned, on a block each

	// Priorities, by place, are what admission went by, if the phase is Ranked and the
	// policy can say. Larger goes first, and −Inf asked for no block.
	Priorities []float64
}

// Rank notes the priorities of the packets that ask for a block.
func (d *Decision) Rank(phase *Phase, asking []packet.Ticket, priority func(packet.Ticket) float64) {
	for range phase.Queue {
		d.Priorities = append(d.Priorities, math.Inf(-1))
	}
	for _, t := range asking {
		d.Priorities[t.Place()] = max(priority(t), -math.MaxFloat64)
	}
}

// Pair is two packets on one block, with their received SNRs. Under ShortBlocks
// they are decoded in this order.
type Pair struct {
	Places [2]int
	SNRs   [2]float64
}

// Fade concerns a packet that is sent only if its gain is good enough.
// Unless it is Dropped, another list of the decision names it too.
type Fade struct {
	Place   int
	Risk    float64 // what it adds to the fade drops: best, their probability before the gain was known
	Dropped bool
	// Offset has a mean of 0 over the gain, and is counted as power to cancel the
	// heavy tail of 1/gain.
	Offset float64
}

func (d *Decision) clear() {
	d.Fades, d.Held, d.Denied = d.Fades[:0], d.Held[:0], d.Denied[:0]
	d.Pairs, d.Crowded, d.Alone, d.Priorities = d.Pairs[:0], d.Crowded[:0], d.Alone[:0], d.Priorities[:0]
}
