package fading

import (
	"math"

	"github.com/fivenines/fivenines/internal/base/portable"
	"github.com/fivenines/fivenines/model/internal/channel"
	"github.com/fivenines/fivenines/model/internal/packet"
	"github.com/fivenines/fivenines/model/internal/sample"
)

// Correlation describes a channel that remembers, or that has a line of sight.
type Correlation struct {
	Time      float64 // ρ, from one phase to the next
	Frequency float64 // c, the share of the scattered power that all blocks have in common
	RicianK   float64 // as a ratio
}

// Correlated gives an attempt the channel h = √(K/(K + 1)) a + √(1/(K + 1)) (√c g + √(1 − c) w),
// where a and g are its user's, g is a Gauss–Markov process, and w is new. A user's g is advanced
// in one step when it is next needed, so silent users cost nothing.
type Correlated struct {
	sampler *sample.Sampler
	size    int // of a channel: twice the antennas
	// The amplitudes of a, and of one standard normal component of g and of w.
	sight, shared, fresh float64
	logTime              float64
	steps                [64]step // by the phases that have passed

	// state has the phase, from 1, and then for each user the phase of its g, or 0 before its first
	// use, and its g and its a, each times its amplitude.
	state   []float64
	stride  int
	vectors []float64
}

// step is how much of g is kept, and the amplitude of what is new.
type step struct{ kept, renewed float64 }

// NewCorrelated returns the law of a cell with that many users and antennas.
func NewCorrelated(c Correlation, users, antennas int, s *sample.Sampler) *Correlated {
	scattered := 0.5 / (c.RicianK + 1)
	l := &Correlated{
		sampler: s, size: 2 * antennas, stride: 1 + 2*antennas, logTime: portable.Log(c.Time),
		sight: math.Sqrt(c.RicianK / (c.RicianK + 1)), shared: math.Sqrt(scattered * c.Frequency), fresh: math.Sqrt(scattered * (1 - c.Frequency)),
	}
	if l.sight > 0 {
		l.stride += l.size
	}
	l.state, l.vectors, l.steps[0].kept = make([]float64, 1+users*l.stride), make([]float64, 2*l.size), 1
	for phases := 1; phases < len(l.steps); phases++ {
		l.steps[phases] = l.longStep(float64(phases))
	}
	return l
}

func (l *Correlated) longStep(phases float64) step {
	change := portable.Expm1(max(float64(phases*l.logTime), -700))
	return step{1 + change, l.shared * math.Sqrt(-change*(2+change))}
}

// State implements [Law].
func (l *Correlated) State() []float64 { return l.state }

// NextPhase implements [Clocked].
func (l *Correlated) NextPhase() { l.state[0]++ }

// user returns a user's part of the state, and the step that would bring its g up to date.
func (l *Correlated) user(who sample.Owner) (own []float64, next step) {
	own = l.state[1+int(who.User)*l.stride:][:l.stride]
	switch phases := l.state[0] - own[0]; {
	case own[0] == 0:
		return own, step{0, l.shared}
	case phases < float64(len(l.steps)):
		return own, l.steps[int(phases)]
	default:
		return own, l.longStep(phases)
	}
}

// Vector implements [Law].
func (l *Correlated) Vector(who sample.Owner, h []float64) {
	own, next := l.user(who)
	g, site := own[1:][:len(h)], sample.Drift
	if own[0] == 0 {
		site = sample.Channel
		l.aim(who, own[1+len(h):])
	}
	if own[0] = l.state[0]; next.renewed > 0 {
		for k, v := range l.sampler.Normals(site, who, len(g)) {
			g[k] = float64(next.kept*g[k]) + float64(next.renewed*v)
		}
	}
	for k := range h {
		h[k] = g[k]
	}
	for k, a := range own[1+len(h):] {
		h[k] += a
	}
	if l.fresh > 0 {
		for k, w := range l.sampler.Normals(sample.Scatter, who, len(h)) {
			h[k] += float64(l.fresh * w)
		}
	}
}

// aim draws a line of sight. Only the angles between antennas matter, so the first has none.
func (l *Correlated) aim(who sample.Owner, a []float64) {
	if len(a) == 0 {
		return
	}
	a[0], a[1] = l.sight, 0
	copy(a[2:], l.sampler.Normals(sample.Sight, who, len(a)-2))
	for k := 2; k < len(a); k += 2 {
		scale(a[k:k+2], l.sight/math.Sqrt(Norm(a[k:k+2])))
	}
}

// Gain implements [Law].
func (l *Correlated) Gain(who sample.Owner) float64 {
	own := l.state[1+int(who.User)*l.stride:][:3]
	phases := int(l.state[0] - own[0])
	if l.size > 2 || own[0] == 0 || phases >= len(l.steps) {
		h := l.vectors[:l.size]
		l.Vector(who, h)
		return max(Norm(h), leastGain)
	}
	// Vector for one antenna, spelt out for speed.
	re, im := own[1], own[2]
	if next := l.steps[phases]; next.renewed > 0 {
		x, y := l.sampler.Complex(sample.Drift, who)
		re, im = float64(next.kept*re)+float64(next.renewed*x), float64(next.kept*im)+float64(next.renewed*y)
	}
	own[0], own[1], own[2] = l.state[0], re, im
	if re += l.sight; l.fresh > 0 {
		x, y := l.sampler.Complex(sample.Scatter, who)
		re, im = re+float64(l.fresh*x), im+float64(l.fresh*y)
	}
	if gain := float64(re*re) + float64(im*im); gain > leastGain {
		return gain
	}
	return leastGain
}

// leastGain keeps the price of a known gain finite.
const leastGain = 1e-100

// Below implements [Law]. Given the user's latest g, the channel is normal about a known mean.
func (l *Correlated) Below(who sample.Owner, gain float64) float64 {
	own, next := l.user(who)
	mean := float64(float64(l.size/2) * l.sight * l.sight)
	if own[0] > 0 {
		mean = 0
		for k, g := range own[1:][:l.size] {
			if g = float64(g * next.kept); l.sight > 0 {
				g += own[1+l.size+k]
			}
			mean += float64(g * g)
		}
	}
	variance := 2 * (float64(next.renewed*next.renewed) + float64(l.fresh*l.fresh))
	if !(gain < channel.MostNoncentral*variance) {
		return Unknown
	}
	return channel.NoncentralBelow(l.size/2, mean/variance, gain/variance)
}

// PairFailure implements [Law].
func (l *Correlated) PairFailure(*Pair, int) float64 { return Unknown }

// Pair implements [Law].
func (l *Correlated) Pair(p *Pair) float64 {
	for k, heard := range p.Heard {
		if p.Gains[k] = 0; heard {
			p.Gains[k] = l.draw(p.Owners[k], k)
		}
	}
	if !p.Heard[0] || !p.Heard[1] {
		return 0
	}
	return l.Separation(nil, 0, 1)
}

// draw returns an attempt's gain, and keeps its direction at that place.
func (l *Correlated) draw(who sample.Owner, place int) (gain float64) {
	h := l.vectors[place*l.size:][:l.size]
	l.Vector(who, h)
	if gain = max(Norm(h), leastGain); l.size > 2 {
		scale(h, 1/math.Sqrt(gain))
	}
	return gain
}

// Reveal implements [Law].
func (l *Correlated) Reveal(queue []packet.Packet) {
	if size := len(queue) * l.size; size > len(l.vectors) {
		l.vectors = make([]float64, 2*size)
	}
	for place := range queue {
		queue[place].Gain = l.draw(queue[place].Owner, place)
	}
}

// Separation implements [Law].
func (l *Correlated) Separation(_ []packet.Packet, a, b int) float64 {
	if l.size == 2 {
		return 0
	}
	return separation(l.vectors[a*l.size:][:l.size], l.vectors[b*l.size:][:l.size])
}
