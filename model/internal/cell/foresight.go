package cell

import (
	"slices"

	"github.com/fivenines/fivenines/model/internal/blocklength"
)

// foresight counts a packet's loss under ShortBlocks before it happens. A packet that
// has failed an attempt is booked with the loss that a last attempt at the target
// would leave it. Each attempt adds what it is expected to book, and takes back what
// was booked before. The last round takes that back too, and adds the true loss.
//
// So the mean is the loss under any policy. Under one that aims at the target,
// hardly anything is left that depends on rare chains of failures.
type foresight struct {
	target  float64   // 0 for no foresight
	changes []float64 // in this phase, by place in the queue
}

func (f *foresight) begin(packets int) {
	if f.target > 0 {
		f.changes = slices.Grow(f.changes[:0], packets)[:packets]
		clear(f.changes)
	}
}

func (f *foresight) booked(s *blocklength.State) float64 {
	if s.NeverSent() {
		return 0
	}
	return f.target / larger(s.Undecoded, f.target)
}

// foresee notes an attempt that, if it fails, leaves a packet with what was gathered.
func (c *Cell) foresee(place int, gathered *blocklength.State, failure float64) {
	if f := &c.foresight; f.target > 0 && c.luck.tracked {
		f.changes[place] = float64(failure*f.booked(gathered)) - f.booked(&c.phase.Queue[place].Gathered)
	}
}

// Foresee makes the path count losses with foresight of that target.
func (p *Path) Foresee(target float64) { p.foresight.target = target }

// book adds the latest phase's changes to the tally.
func (p *Path) book() {
	for place := range p.carried {
		packet, change := &p.carried[place], p.foresight.changes[place]
		if packet.Round == p.config.LastRound {
			change = -p.foresight.booked(&packet.Gathered)
		}
		p.expectLoss(packet, change)
	}
}
