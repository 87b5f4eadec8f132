package custom

import (
	"fmt"
	"math"

	"github.com/fivenines/fivenines/internal/point/formula"
	"github.com/fivenines/fivenines/model/internal/cell"
	"github.com/fivenines/fivenines/model/internal/packet"
)

// claimAll is a quick claim for a policy that gives every packet a priority and a
// power. It reports false for others, and if a result needs a closer look.
func (f *formulas) claimAll() bool {
	powers, priorities := f.result(formula.PowerDBm), f.result(formula.Priority)
	if powers == nil || priorities == nil || f.program[formula.Send] != nil {
		return false
	}
	for place := len(f.places); place < len(powers); place++ {
		f.places = append(f.places, packet.Ticket(place))
	}
	for place, power := range powers {
		if !(math.Abs(power) <= MostDBm) || math.IsNaN(priorities[place]) {
			return false
		}
	}
	f.tickets = append(f.tickets[:0], f.places[:len(powers)]...)
	return true
}

// remembered is the plan that a user's last packet got, which most often serves the next.
type remembered struct {
	asked, price float64
	plan         packet.Plan
}

// planPowers plans the packets for the powers that they were given, if they were.
func (f *formulas) planPowers(queue []packet.Packet, tickets []packet.Ticket, powers []float64) {
	if powers == nil {
		return
	}
	for _, t := range tickets {
		p, dBm := &queue[t], powers[t]
		attempts := p.Attempts()
		r := &f.latest[p.User][min(attempts, len(f.latest[0])-1)]
		switch {
		case r.asked != dBm || r.price != p.Price:
			*r = remembered{dBm, p.Price, f.ForPower(p, dBm)}
			p.Plan = r.plan
		case attempts == 0:
			p.Plan = r.plan
		default: // its SNR serves, but what the packet still lacks is its own
			p.Plan = f.forSNR(p, r.plan.SNR)
		}
	}
}

// powerCopies is all that a policy does under grant-free access.
func (f *formulas) powerCopies(phase *cell.Phase) error {
	for place, dBm := range f.result(formula.PowerDBm) {
		p := &phase.Queue[place]
		if !f.Cell.Links[p.Class].Sends(p.Round) {
			continue
		}
		if !(dBm <= MostDBm) {
			return f.fault(phase, formula.PowerDBm, place, fmt.Sprintf("a power up to %d dBm", MostDBm))
		}
		r := &f.latest[p.User][min(p.Attempts(), len(f.latest[0])-1)]
		if r.asked != dBm || r.price != p.Price {
			*r = remembered{dBm, p.Price, packet.Plan{SNR: f.SNR(p, dBm)}}
		}
		p.Plan = r.plan
	}
	return nil
}
