package cell

import (
	"github.com/fivenines/fivenines/internal/base/portable"
	"github.com/fivenines/fivenines/model/internal/random"
	"github.com/fivenines/fivenines/model/internal/rare"
)

// badLuckOdds are the factors by which the tilted laws raise the odds of each bad draw.
var badLuckOdds = [rare.Laws]float64{3, 10, 40}

// luck draws the luck of the channel. Each draw names the share of outcomes
// that are bad for the packet, so that splitting can also sample tilted laws in
// which many packets have bad luck at once.
type luck struct {
	random.Stream
	odds float64 // of the law to draw from: 1 for nature's; 0 also spares keeping the likelihoods
	// The probability of the draws so far under each tilted law, over their natural one.
	likelihoods [len(badLuckOdds)]float64
}

// uniform returns a number between 0 and 1, of which those under bad are bad.
func (f *luck) uniform(bad float64) float64 {
	u := random.Unit(f.Uint64())
	if f.odds == 0 {
		return u
	}
	return f.tilt(u, bad)
}

func (f *luck) tilt(u, bad float64) float64 {
	if f.odds > 1 {
		stretched := float64(f.odds * bad)
		if u = float64(u * (1 - bad + stretched)); u < stretched {
			u /= f.odds
		} else {
			u = min(u-stretched+bad, 1-0x1p-53)
		}
	}
	for law, odds := range &badLuckOdds {
		density := 1 / (1 - bad + float64(odds*bad))
		if u < bad {
			density *= odds
		}
		f.likelihoods[law] *= density
	}
	return u
}

// compareFromHere restarts the likelihoods, and draws from the law with those odds.
func (f *luck) compareFromHere(odds float64) {
	f.odds = odds
	for law := range f.likelihoods {
		f.likelihoods[law] = 1
	}
}

// meanLikelihood is that of a tilted law picked at random.
func (f *luck) meanLikelihood() (mean float64) {
	for _, likelihood := range &f.likelihoods {
		mean += likelihood / float64(len(f.likelihoods))
	}
	return mean
}

// gain returns a Rayleigh channel's gain, exponential with mean 1. That share
// of the lowest are bad.
func (f *luck) gain(bad float64) float64 { return gainAt(f.uniform(bad)) }

// gainAt is the gain of that quantile.
func gainAt(u float64) float64 { return larger(-portable.Log(1-u), 0x1p-54) }
