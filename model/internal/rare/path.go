package rare

import (
	"github.com/fivenines/fivenines/model/internal/cell"
	"github.com/fivenines/fivenines/model/internal/decode"
	"github.com/fivenines/fivenines/model/internal/packet"
	"github.com/fivenines/fivenines/model/internal/rare/splitting"
	"github.com/fivenines/fivenines/model/internal/traffic"
)

// path is a cell as splitting sees it.
type path struct {
	*Splitting
	cell     *cell.Cell
	proposal proposal
	report   *cell.Report
	redone   bool
	// Those of the packets that waited for this phase, and of those that wait for the next.
	before, histories []history
}

// history is what splitting notes of a waiting packet.
type history struct {
	rarity float64 // about the probability of all its setbacks
	denied uint8   // how often it asked for a block and was not sent
}

type slot struct {
	cell.State
	histories []history
}

func (p *path) Save(at int) {
	for len(p.slots) <= at {
		p.slots = append(p.slots, slot{})
	}
	saved := &p.slots[at]
	p.cell.Save(&saved.State)
	saved.histories = append(saved.histories[:0], p.histories...)
}

func (p *path) Load(at int) {
	saved := &p.slots[at]
	p.cell.Load(&saved.State)
	p.histories = append(p.histories[:0], saved.histories...)
}

// coordinates follow a burst of traffic from its arrival, through the rounds, to the outage
// or the costly last attempts that it causes. The first counts all packets. For k from 1 to
// L, coordinate k counts those in round k or later, and L + k those denied a block k times or more.
func (s *Setup) coordinates() int { return 2*int(s.LastRound()) + 1 }

func (p *path) Read(r *splitting.Reading) {
	last, waiting := int(p.LastRound()), p.cell.Waiting()
	var rounds, denials [packet.MostRounds]int
	r.Rarity = 1
	for i, h := range p.histories {
		rounds[waiting[i].Round%packet.MostRounds]++
		denials[h.denied%packet.MostRounds]++
		if h.rarity < r.Rarity {
			r.Rarity = h.rarity
		}
	}
	r.Coordinates[0] = len(waiting)
	for k, older, denied := last, 0, 0; k >= 1; k-- {
		older, denied = older+rounds[k], denied+denials[k]
		r.Coordinates[k], r.Coordinates[last+k] = older, denied
	}
	for regime, inflow := range p.cell.Traffic.(traffic.Forecaster).Forecast(p.cell.Sampler) {
		r.Inflows[regime] = inflow
	}
}

func (p *path) Step(in splitting.Input) *splitting.Draws {
	p.proposal.input, p.redone = in, false
	p.before, p.histories = p.histories, p.before
	p.proposal.meet(p.cell.Arrive(), p.before, p.Capacity)
	p.proposal.begin(splitting.Natural)
	p.cell.SetDetail(decode.Usual)
	p.cell.Decide()
	p.finish()
	if p == p.trunk && p.counting {
		p.own.Add(p.report, 1)
	}
	for i := range p.report.Events {
		if e := &p.report.Events[i]; e.Outcome <= packet.Missed && e.Round < p.LastRound() {
			return &p.proposal.Draws
		}
	}
	if p.gainsAreKnown() {
		return &p.proposal.Draws
	}
	return nil // whatever befell them, they are gone, and were counted in expectation
}

// Redo lets the decision stand, unless the policy saw the gains.
func (p *path) Redo(proposal int) *splitting.Draws {
	p.redone = true
	if p.proposal.begin(proposal); p.gainsAreKnown() {
		p.cell.Decide()
	} else {
		p.cell.SetDetail(decode.Outcomes)
	}
	p.finish()
	return &p.proposal.Draws
}

func (s *Setup) gainsAreKnown() bool { return s.Combining == decode.ShortBlocks }

// finish ends the phase, and follows each packet that waits.
func (p *path) finish() {
	p.cell.Transmit()
	p.report, p.histories = p.cell.Resolve(), p.histories[:0]
	for _, i := range p.report.Setbacks {
		e := &p.report.Events[i]
		if e.Round == p.LastRound() {
			continue
		}
		h := history{rarity: 1}
		if int(e.Place) < len(p.before) {
			h = p.before[e.Place]
		}
		switch e.Outcome {
		case packet.Missed:
			h.rarity *= p.GrantLoss
			h.denied++
		case packet.Denied:
			h.denied++
		default:
			h.rarity *= p.proposal.chance[e.Place]
		}
		p.histories = append(p.histories, h)
	}
}

// Score counts a phase only once where gains are not known, since its scores then follow from the decision.
func (p *path) Score(weight, share float64) ([]float64, float64) {
	if p.gainsAreKnown() {
		weight *= share
	} else if p.redone {
		return nil, 0
	}
	return p.count(p.report, weight), weight
}
