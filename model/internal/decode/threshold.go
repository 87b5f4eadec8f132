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
	pair   fading.Pair
	curves bool
}

// NewThreshold returns the decoder of Chase combining and of incremental redundancy.
func NewThreshold(r *Receiver) Decoder {
	if law, ok := r.Fading.(*fading.Rayleigh); ok && !r.KeepsGains && !r.GrantFree && !r.HasCurves() {
		return &byQuantile{threshold{Receiver: r}, law}
	}
	return &threshold{Receiver: r, curves: r.HasCurves()}
}

// Observe gives new packets their hidden thresholds, of which a policy learns nothing.
func (t *threshold) Observe(queue []packet.Packet, _ []float64) {
	for i := len(queue) - 1; t.curves && i >= 0 && queue[i].Round == 0; i-- {
		p := &queue[i]
		if p.Heard, p.Beyond = 0, false; t.Links[p.Class].Curve != nil {
			c, u := t.Links[p.Class].Curve, t.Sampler.Threshold(p.Owner)
			p.Lacks, p.Beyond = c.Threshold(u), u < c.LastRow
		}
	}
}

// Alone settles the attempts in a loop of its own, so that their draws need not wait for each other.
func (t *threshold) Alone(queue []packet.Packet, events []packet.Event, from int, setbacks []int32) []int32 {
	for i := range events {
		e := &events[i]
		p := &queue[e.Place]
		if e.InLastRound() {
			if e.Risk = t.Fading.Below(e.Owner, t.Needs(p)/e.SNR); e.Risk != fading.Unknown {
				e.Risk = t.orMissed(e.Risk)
			}
		}
		if e.Outcome != packet.Missed {
			p.Gain = t.Fading.Gain(e.Owner)
		}
	}
	for i := range events {
		e := &events[i]
		if p := &queue[e.Place]; e.Outcome != packet.Missed {
			needed := t.Needs(p)
			e.SINR = float64(e.SNR * p.Gain)
			if settle(e, e.SINR < needed); t.Detail == Full {
				e.Nearness = needed / e.SINR
			}
		}
		if e.Risk == fading.Unknown {
			count(e)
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
		pair.SNR[k], pair.Residual[k], pair.Zeta[k] = e.SNR, t.Needs(p), t.Zeta(p)
	}
	separation := t.Fading.Pair(pair)
	received := [2]float64{float64(pair.SNR[0] * pair.Gains[0]), float64(pair.SNR[1] * pair.Gains[1])}
	interference := [2]float64{float64(pair.Zeta[0] * received[0]), float64(pair.Zeta[1] * received[1])}
	direct := [2]float64{fading.MMSE(received[0], interference[1], separation), fading.MMSE(received[1], interference[0], separation)}
	for k := range events {
		e, other := &events[k], 1-k
		if !pair.Heard[k] {
			continue
		}
		queue[e.Place].Gain = pair.Gains[k]
		if e.SINR = direct[k]; direct[other] >= pair.Residual[other] {
			e.SINR = fading.MMSE(received[k], float64(t.SICResidual*interference[other]), separation)
		}
		if settle(e, e.SINR < pair.Residual[k]); t.Detail == Full {
			// It is nearest to failing where it would if it could not cancel, nor be cancelled.
			jammed := min(pair.Residual[k]/direct[k], pair.Residual[other]/direct[other])
			e.Nearness = max(pair.Residual[k]/e.SINR, min(jammed, 1))
		}
	}
	for k := range events {
		if e := &events[k]; e.InLastRound() && t.Detail != Outcomes {
			t.assess(e, k)
		}
	}
}

// assess gives the kth packet of the latest pair its risk.
func (t *threshold) assess(e *packet.Event, k int) {
	const hopeless = 1e50 // thresholds whose products would overflow
	if e.Risk = fading.Unknown; max(t.pair.Residual[0], t.pair.Residual[1]) < hopeless {
		e.Risk = t.Fading.PairFailure(&t.pair, k)
	}
	if e.Risk == fading.Unknown {
		count(e)
	} else if t.GrantLoss > 0 {
		e.Risk = t.besidePartner(e.Risk, t.Fading.Below(e.Owner, t.pair.Residual[k]/e.SNR))
	}
}

func (t *threshold) Keep(p *packet.Packet, e *packet.Event) {
	left := t.less(p.Residual, e.SINR)
	p.Residual, p.Budget = left, p.Budget/p.Plan.Failure
	if left < leastResidual {
		p.Residual = leastResidual
	}
	if !(p.Budget < 1) {
		p.Budget = 1
	}
	if t.curves && t.Links[p.Class].Curve != nil {
		if p.Lacks, p.Heard = max(t.less(p.Lacks, e.SINR), leastResidual), p.Heard+e.SINR; left < leastResidual {
			p.Residual = 0 // it has all that the policy planned for
		}
	}
}

// less is what is left of a threshold after an attempt at that SINR.
func (t *threshold) less(needed, sinr float64) float64 {
	if t.Combining == Incremental {
		return (needed - sinr) / (1 + sinr)
	}
	return needed - sinr
}
