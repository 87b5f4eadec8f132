package decode

import (
	"github.com/fivenines/fivenines/model/internal/blocklength"
	"github.com/fivenines/fivenines/model/internal/fading"
	"github.com/fivenines/fivenines/model/internal/packet"
)

// shortBlocks knows each gain before the policy decides. An attempt then fails by
// chance, as the normal approximation has it.
type shortBlocks struct{ *Receiver }

// NewShortBlocks returns the decoder of incremental redundancy with finite blocklength.
func NewShortBlocks(r *Receiver) Decoder { return shortBlocks{r} }

func (s shortBlocks) Observe(queue []packet.Packet, pathloss []float64) {
	s.Fading.Reveal(queue)
	for i := range queue {
		p := &queue[i]
		if p.Price = pathloss[p.User] / p.Gain; p.Round == 0 {
			p.Gathered = blocklength.State{}
		}
	}
}

func (s shortBlocks) failureAt(p *packet.Packet, sinr float64) float64 {
	_, failure := s.Links[p.Class].Code.After(&p.Gathered, sinr)
	return failure
}

func (s shortBlocks) Alone(queue []packet.Packet, events []packet.Event, from int, setbacks []int32) []int32 {
	setbacks = s.byChance(events, from, setbacks, func(e *packet.Event) float64 { return s.failureAt(&queue[e.Place], e.SNR) })
	for i := 0; i < len(events) && s.Detail == Full; i++ {
		e := &events[i]
		u := e.SINR
		if e.SINR = e.SNR; e.Sent() {
			s.detail(e, u)
		}
	}
	return setbacks
}

func (s shortBlocks) AsPlanned(queue []packet.Packet, tickets []packet.Ticket, events []packet.Event, from int, setbacks []int32) []int32 {
	return s.asPlanned(queue, tickets, events, from, setbacks)
}

func (s shortBlocks) detail(e *packet.Event, u float64) {
	if s.Detail == Full {
		// Where the failure underflows, the SINR still says which way it lies.
		e.Nearness = max(e.Failure/u, 1e-300/(1+e.SINR))
	}
}

// Pair decodes in a fixed order: the first packet is cancelled only if it was decoded.
func (s shortBlocks) Pair(queue []packet.Packet, events *[2]packet.Event) {
	a, b := &events[0], &events[1]
	p, q := &queue[a.Place], &queue[b.Place]
	separation := s.Fading.Separation(queue, int(a.Place), int(b.Place))
	first, jammed := fading.MMSE(a.SNR, b.SNR, separation), fading.MMSE(b.SNR, a.SNR, separation)
	cleaned := fading.MMSE(b.SNR, float64(s.SICResidual*a.SNR), separation)
	if a.InLastRound() || b.InLastRound() {
		failure := s.failureAt(p, first)
		if a.InLastRound() {
			a.Risk = s.pairedRisk(p, failure, a.SNR)
		}
		if b.InLastRound() {
			b.Risk = s.pairedRisk(q, float64((1-failure)*s.failureAt(q, cleaned))+float64(failure*s.failureAt(q, jammed)), b.SNR)
		}
	}
	if a.Outcome == packet.Missed || b.Outcome == packet.Missed {
		first, cleaned, jammed = a.SNR, b.SNR, b.SNR
	}
	if s.attemptAt(p, a, first); a.Outcome == packet.Decoded {
		s.attemptAt(q, b, cleaned)
	} else {
		s.attemptAt(q, b, jammed)
	}
}

func (s shortBlocks) pairedRisk(p *packet.Packet, together, snr float64) float64 {
	if s.GrantLoss > 0 {
		return s.besidePartner(together, s.failureAt(p, snr))
	}
	return together
}

func (s shortBlocks) attemptAt(p *packet.Packet, e *packet.Event, sinr float64) {
	if e.Outcome != packet.Missed {
		e.SINR, e.Failure = sinr, s.failureAt(p, sinr)
		u := s.Sampler.Attempt(e.Owner, e.Failure)
		settle(e, u < e.Failure)
		s.detail(e, u)
	}
}

func (s shortBlocks) Keep(p *packet.Packet, e *packet.Event) {
	p.Gathered, _ = s.Links[p.Class].Code.After(&p.Gathered, e.KnownSINR())
}
