package decode

import (
	"github.com/fivenines/fivenines/model/internal/fading"
	"github.com/fivenines/fivenines/model/internal/packet"
)

// leastResidual keeps γ positive where a failure missed by a rounding error.
const leastResidual = 1e-12

// threshold decodes a packet once its SINRs, combined, reach γ. Nobody knows the gains in advance.
type threshold struct {
	*Receiver
	pair fading.Pair
}

// NewThreshold returns the decoder of Chase combining and of incremental redundancy.
func NewThreshold(r *Receiver) Decoder {
	if law, ok := r.Fading.(*fading.Rayleigh); ok {
		return &byQuantile{threshold{Receiver: r}, law}
	}
	return &threshold{Receiver: r}
}

func (t *threshold) Observe([]packet.Packet, []float64) {}

func (t *threshold) Alone(queue []packet.Packet, events []packet.Event, from int, setbacks []int32) []int32 {
	for i := range events {
		e := &events[i]
		needed := queue[e.Place].Residual / e.SNR
		if e.Round == t.LastRound {
			e.Risk = t.orMissed(t.Fading.Below(e.Owner, needed))
		}
		if e.Outcome != packet.Missed {
			gain := t.Fading.Gain(e.Owner)
			e.SINR, e.Nearness = float64(e.SNR*gain), max(e.Nearness, needed/gain)
			settle(e, gain < needed)
		}
		setbacks = packet.NoteSetback(setbacks, from+i, e.Outcome)
	}
	return setbacks
}

// Pair cancels interference in the best order: once either packet is decoded, the other
// sees only what that leaves.
func (t *threshold) Pair(queue []packet.Packet, events *[2]packet.Event) {
	pair := &t.pair
	pair.LeftOver = t.SICResidual
	for k := range events {
		e := &events[k]
		p := &queue[e.Place]
		pair.Owners[k], pair.Heard[k], pair.Failures[k] = e.Owner, e.Outcome != packet.Missed, p.Plan.Failure
		pair.SNR[k], pair.Residual[k], pair.Zeta[k] = e.SNR, p.Residual, t.Zeta(p)
	}
	separation := t.Fading.Pair(pair)
	received := [2]float64{float64(pair.SNR[0] * pair.Gains[0]), float64(pair.SNR[1] * pair.Gains[1])}
	interference := [2]float64{float64(pair.Zeta[0] * received[0]), float64(pair.Zeta[1] * received[1])}
	direct := [2]float64{fading.MMSE(received[0], interference[1], separation), fading.MMSE(received[1], interference[0], separation)}
	for k := range events {
		e, other := &events[k], 1-k
		if e.Round == t.LastRound && t.Detail != Outcomes {
			if e.Risk = t.Fading.PairFailure(pair, k); t.GrantLoss > 0 {
				e.Risk = t.besidePartner(e.Risk, t.Fading.Below(e.Owner, pair.Residual[k]/e.SNR))
			}
		}
		if !pair.Heard[k] {
			continue
		}
		if e.SINR = direct[k]; direct[other] >= pair.Residual[other] {
			e.SINR = fading.MMSE(received[k], float64(t.SICResidual*interference[other]), separation)
		}
		if settle(e, e.SINR < pair.Residual[k]); t.Detail == Full {
			// It is nearest to failing where it would if it could not cancel, nor be cancelled.
			jammed := min(pair.Residual[k]/direct[k], pair.Residual[other]/direct[other])
			e.Nearness = max(e.Nearness, pair.Residual[k]/e.SINR, min(jammed, 1))
		}
	}
}

func (t *threshold) Keep(p *packet.Packet, e *packet.Event) {
	left := p.Residual - e.SINR
	if t.Combining == Incremental {
		left /= 1 + e.SINR
	}
	p.Residual, p.Budget = left, p.Budget/p.Plan.Failure
	if left < leastResidual {
		p.Residual = leastResidual
	}
	if !(p.Budget < 1) {
		p.Budget = 1
	}
}
