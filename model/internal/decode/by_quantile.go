package decode

import (
	"github.com/fivenines/fivenines/internal/base/portable"
	"github.com/fivenines/fivenines/model/internal/fading"
	"github.com/fivenines/fivenines/model/internal/packet"
)

// byQuantile is threshold under independent Rayleigh fading, for which the policy has
// worked out each attempt's probability of failing. The gain falls short just when its
// quantile is under that, so only a failure needs its value.
type byQuantile struct {
	threshold
	law *fading.Rayleigh
}

// Alone leaves the quantile in SINR, for Keep to turn into the SINR.
func (q *byQuantile) Alone(queue []packet.Packet, events []packet.Event, from int, setbacks []int32) []int32 {
	setbacks = q.byChance(events, from, setbacks, func(e *packet.Event) float64 { return q.law.Below(e.Owner, queue[e.Place].Residual/e.SNR) })
	for i := 0; i < len(events) && q.Detail == Full; i++ {
		if e := &events[i]; e.Sent() {
			e.SINR, e.Nearness = q.sinr(e), e.Failure/e.SINR
		}
	}
	return setbacks
}

func (q *byQuantile) AsPlanned(queue []packet.Packet, tickets []packet.Ticket, events []packet.Event, from int, setbacks []int32) []int32 {
	return q.asPlanned(queue, tickets, events, from, setbacks)
}

func (q *byQuantile) sinr(e *packet.Event) float64 { return float64(e.SNR * q.law.At(e.SINR)) }

func (q *byQuantile) Keep(p *packet.Packet, e *packet.Event) {
	if e.Pair == 0 && q.Detail != Full {
		if u := e.SINR; q.Antennas == 1 && u >= 0x1p-53 { // sinr, spelt out for speed
			e.SINR = float64(e.SNR * -portable.Log(1-u))
		} else {
			e.SINR = q.sinr(e)
		}
	}
	q.threshold.Keep(p, e)
}
