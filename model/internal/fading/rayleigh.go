package fading

import (
	"math"
	"slices"

	"github.com/fivenines/fivenines/internal/base/portable"
	"github.com/fivenines/fivenines/model/internal/channel"
	"github.com/fivenines/fivenines/model/internal/packet"
	"github.com/fivenines/fivenines/model/internal/sample"
)

// Rayleigh is a fresh, independent fade for each attempt. It draws gains by their
// quantiles, and channel vectors only where their angles are needed.
type Rayleigh struct {
	gains   *channel.Law
	sampler *sample.Sampler
	// directions are the unit vectors of the revealed packets, once the first is needed.
	directions []float64
	pair       *Pair // the one being drawn
}

// NewRayleigh returns the law at that many antennas.
func NewRayleigh(antennas int, s *sample.Sampler) *Rayleigh {
	return &Rayleigh{gains: channel.NewLaw(antennas), sampler: s}
}

// State implements [Law].
func (r *Rayleigh) State() []float64 { return nil }

// Below implements [Law].
func (r *Rayleigh) Below(_ sample.Owner, gain float64) float64 { return r.gains.Below(gain) }

// At returns the gain at a quantile, also at those that only a proposal reaches, where
// 1 − u rounds to 1.
func (r *Rayleigh) At(u float64) float64 {
	if u < 0x1p-53 && r.gains.Antennas() == 1 {
		return u
	}
	return r.gains.Quantile(u)
}

// Gain implements [Law].
func (r *Rayleigh) Gain(who sample.Owner) float64 {
	u := r.sampler.Attempt(who, 0)
	if u >= 0x1p-52 && r.gains.Antennas() == 1 { // At, spelt out for speed
		return -portable.Log(1 - u)
	}
	return r.At(u)
}

// Vector implements [Law].
func (r *Rayleigh) Vector(who sample.Owner, h []float64) {
	r.sampler.Direction(who, h)
	scale(h, math.Sqrt(r.Gain(who)))
}

// Pair implements [Law].
func (r *Rayleigh) Pair(p *Pair) (separation float64) {
	r.pair, p.Link, p.Apart = p, (*pairLink)(r), r.gains.Antennas() > 1
	separation = r.sampler.Pair(&p.Pair)
	for k := range p.Gains {
		if p.Heard[k] {
			p.Gains[k] = r.At(p.Gains[k])
		}
	}
	return r.gains.Separation(separation)
}

// Reveal implements [Law].
func (r *Rayleigh) Reveal(queue []packet.Packet) {
	r.directions = r.directions[:0]
	single := r.gains.Antennas() == 1
	for i, u := range r.sampler.Gains(len(queue), func(i int) sample.Owner { return queue[i].Owner }) {
		if single && u >= 0x1p-53 { // At, spelt out for speed
			queue[i].Gain = -portable.Log(1 - u)
		} else {
			queue[i].Gain = r.At(u)
		}
	}
}

// Separation implements [Law].
func (r *Rayleigh) Separation(queue []packet.Packet, a, b int) float64 {
	size := 2 * r.gains.Antennas()
	if size == 2 {
		return 0
	}
	if len(r.directions) == 0 {
		r.directions = slices.Grow(r.directions, size*len(queue))[:size*len(queue)]
		for i := range queue {
			r.sampler.Direction(queue[i].Owner, r.directions[i*size:][:size])
		}
	}
	return separation(r.directions[a*size:][:size], r.directions[b*size:][:size])
}
