package fading

import (
	"math"

	"github.com/fivenines/fivenines/model/internal/channel"
	"github.com/fivenines/fivenines/model/internal/sample"
)

// PairFailure implements [Law]. It has a closed form for one antenna and perfect
// cancellation. Otherwise it averages over the partner's gain and the separation. Half
// the draws of each seek the small values that make a failure likely, and are weighted
// to undo that.
func (r *Rayleigh) PairFailure(p *Pair, k int) (failure float64) {
	if !p.Apart && p.LeftOver == 0 {
		first := func(x [2]float64) [2]float64 { return [2]float64{x[k], x[1-k]} }
		return channel.PairFailure(first(p.Residual), first(p.Zeta), first(p.SNR))
	}
	octaves := sample.OctavesTo(min(p.Failures[0], p.Failures[1]))
	const draws = 4 // each of the two laws for each of the two numbers
	for draw := range draws {
		gain, apart := r.sampler.Expectation(p.Owners[k], 2*draw), r.sampler.Expectation(p.Owners[k], 2*draw+1)
		if draw&1 == 1 {
			gain = octaves.At(gain)
		}
		weight, separation := 2/(1+octaves.Density(gain)), 0.0
		if p.Apart {
			if draw&2 == 2 {
				apart = octaves.At(apart)
			}
			weight, separation = weight*2/(1+octaves.Density(apart)), r.gains.Separation(apart)
		}
		failure += float64(weight * r.fails(p, k, float64(p.SNR[1-k]*r.gains.Quantile(gain)), separation).Probability())
	}
	return failure / draws
}

// pairLink is the law as it draws a pair.
type pairLink Rayleigh

func (l *pairLink) Strong() int {
	if p := l.pair; p.SNR[0]*p.Residual[1] < p.SNR[1]*p.Residual[0] {
		return 1
	}
	return 0
}

func (l *pairLink) Failing(weak, separation float64) sample.Bands {
	r, strong := (*Rayleigh)(l), l.Strong()
	return r.fails(l.pair, strong, float64(l.pair.SNR[1-strong]*r.At(weak)), r.gains.Separation(separation))
}

// fails returns the quantiles of the kth packet's gain at which it fails, if its partner
// is received at that SNR: where it is too weak even after cancellation, and where it is
// too weak before that, yet strong enough to jam the partner.
func (r *Rayleigh) fails(p *Pair, k int, partner, separation float64) sample.Bands {
	below := func(received float64) float64 { return r.gains.Below(received / p.SNR[k]) }
	interference := float64(p.Zeta[1-k] * partner)
	before := p.Residual[k] / MMSE(1, interference, separation)
	after := p.Residual[k] / MMSE(1, float64(p.LeftOver*interference), separation)
	jamming := math.Inf(1)
	if exposed := p.Residual[1-k] - float64(separation*partner); exposed > 0 {
		jamming = (partner - p.Residual[1-k]) / (p.Zeta[k] * exposed)
	}
	switch {
	case jamming <= after:
		return sample.Bands{Faded: below(before)}
	case jamming >= before:
		return sample.Bands{Faded: below(after)}
	}
	return sample.Bands{Faded: below(after), From: below(jamming), To: below(before)}
}
