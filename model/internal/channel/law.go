// Package channel is the statistics of Rayleigh fading at M antennas.
package channel

import (
	"math"

	"github.com/fivenines/fivenines/internal/base/memo"
	"github.com/fivenines/fivenines/internal/base/portable"
)

// MostAntennas is the largest M.
const MostAntennas = 16

// Law is that of a channel's gain, Gamma(M, 1). It never changes.
type Law struct {
	antennas int
	// The gain and its slope at the nodes of the lower and of the upper tail.
	nodes [2][]node
}

type node struct{ gain, slope float64 }

// The tables cut each octave of a tail's probability into equal steps.
const (
	stepBits    = 5
	octaves     = 54
	firstNode   = (1023 - octaves) << stepBits
	nodeShift   = 52 - stepBits
	tableLength = (octaves-1)<<stepBits + 2
)

var laws = memo.New[int, *Law](MostAntennas)

// NewLaw returns the law for that many antennas.
func NewLaw(antennas int) *Law {
	return laws.Get(antennas, func() (*Law, bool) {
		l := &Law{antennas: antennas}
		for i := 0; i < tableLength && antennas > 1; i++ {
			tail := math.Float64frombits(uint64(firstNode+i) << nodeShift)
			low, high := l.invert(tail, false), l.invert(tail, true)
			l.nodes[0] = append(l.nodes[0], node{low, 1 / l.Density(low)})
			l.nodes[1] = append(l.nodes[1], node{high, -1 / l.Density(high)})
		}
		return l, true
	})
}

// Antennas is M.
func (l *Law) Antennas() int { return l.antennas }

var inverseFactorials = func() (table [MostAntennas + 2]float64) {
	table[0] = 1
	for n := 1; n < len(table); n++ {
		table[n] = table[n-1] / float64(n)
	}
	return table
}()

// Density is the law's density at t.
func (l *Law) Density(t float64) float64 {
	density := float64(portable.Exp(-t) * inverseFactorials[l.antennas-1])
	for range l.antennas - 1 {
		density *= t
	}
	return float64(density)
}

// Below is P(M, t), the probability of a gain under t, to full relative precision.
func (l *Law) Below(t float64) float64 {
	switch {
	case t > 200:
		return 1
	case l.antennas == 1:
		return -portable.Expm1(-t)
	}
	below, _ := l.BelowAndDensity(t)
	return below
}

// BelowAndDensity is both at the cost of one, for a t up to 200.
func (l *Law) BelowAndDensity(t float64) (below, density float64) {
	density = l.Density(t)
	if 2*t > float64(l.antennas) {
		return 1 - l.above(t, density), density
	}
	sum, term := 0.0, 1.0
	for k := l.antennas; term > 1e-17*sum; k++ {
		term = float64(term * (t * inverses[k]))
		sum += term
	}
	return float64(density * sum), density
}

var inverses = func() (table [128]float64) {
	for k := 1; k < len(table); k++ {
		table[k] = 1 / float64(k)
	}
	return table
}()

func (l *Law) above(t, density float64) float64 {
	sum, inverse := 1.0, 1/t
	for k := 1; k < l.antennas; k++ {
		sum = 1 + float64(sum*float64(k)*inverse)
	}
	return float64(density * sum)
}

// Shortfall is the mean of max(1 − gain/t, 0).
func (l *Law) Shortfall(t float64) float64 {
	next := Law{antennas: l.antennas + 1}
	return l.Below(t) - float64(float64(l.antennas)/t*next.Below(t))
}

// invert finds the gain with that tail by Newton's method on logarithms, in which
// both tails are concave.
func (l *Law) invert(tail float64, upper bool) float64 {
	m := float64(l.antennas)
	t := portable.Pow(tail/inverseFactorials[l.antennas], 1/m)
	if upper {
		t = m + m - float64(2*portable.Log(tail))
	}
	for range 100 {
		reached, density := l.BelowAndDensity(t)
		if upper {
			reached, density = l.above(t, density), -density
		}
		step := portable.Log(tail/reached) * reached / (t * density)
		if t = float64(t * portable.Exp(step)); math.Abs(step) < 1e-9 {
			break
		}
	}
	return t
}

// Quantile is the gain under which that share of gains lie, within 1e-8 of it. With
// one antenna it cannot tell shares under 1e-16 apart.
func (l *Law) Quantile(u float64) float64 {
	if l.antennas == 1 {
		if gain := -portable.Log(1 - u); gain > 0x1p-54 {
			return gain
		}
		return 0x1p-54
	}
	return l.interpolate(u)
}

func (l *Law) interpolate(u float64) float64 {
	upper := math.Float64bits(0.5-u) >> 63
	tail := [2]float64{u, 1 - u}[upper]
	index := math.Float64bits(tail) >> nodeShift
	if index < firstNode {
		return l.invert(max(tail, 1e-250), upper == 1)
	}
	from := math.Float64frombits(index << nodeShift)
	width := math.Float64frombits((index+1)<<nodeShift) - from
	nodes := l.nodes[upper][index-firstNode:][:2]
	x, rise := (tail-from)/width, nodes[1].gain-nodes[0].gain
	start, end := float64(nodes[0].slope*width)-rise, float64(nodes[1].slope*width)-rise
	return nodes[0].gain + float64(x*(rise+float64((1-x)*(start-float64(x*(start+end))))))
}

// Threshold is Quantile to full precision for small shares too.
func (l *Law) Threshold(u float64) float64 {
	if l.antennas == 1 {
		return -portable.Log1p(-u)
	}
	return l.interpolate(u)
}

// Separation is the quantile of 1 − ρ for two independent channels, where ρ is
// the squared cosine of their angle.
func (l *Law) Separation(u float64) float64 {
	switch l.antennas {
	case 1:
		return 0
	case 2:
		return u
	case 3:
		return math.Sqrt(u)
	}
	return portable.Exp(float64(portable.Log(u) * inverses[l.antennas-1]))
}
