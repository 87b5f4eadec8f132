package finite

import (
	"math"

	"github.com/fivenines/fivenines/internal/base/portable"
	"github.com/fivenines/fivenines/model/internal/blocklength"
)

// hopeless is the chance of success under which an attempt only gathers
// information. Its error of 1 would be met at any power, so in a pair it keeps
// its OMA SNR instead.
const hopeless = 1e-12

const faintShare = 0.01

// link is one packet of a phase, as the pair solver sees it.
type link struct {
	place  int // among the phase's packets
	user   int32
	weight float64

	excess     float64 // μ − R ln 2
	variance   float64
	dispersion float64
	before     [2]float64 // F and F − 1, each to its own precision
	scale      float64    // 1/F
	// Below these SINRs, success is under 1e-7 and faintShare of that under OMA.
	deaf, faint float64

	snr   float64 // under OMA
	alone chance  // at that SNR
	decay float64 // the rate at which failure falls above it, roughly
	// Less than this above it, the gain would drown in rounding errors.
	leastLift float64
	limits

	// Where a search for its SINR as the first of a pair starts: at the OMA SNR,
	// unless that is far too little to decode it.
	start                 float64
	startOdds             float64 // of failure
	startSlope, startBend float64 // of the log-odds of success
}

// chance is an attempt's outcome near one SINR. Failure and success sum to 1,
// and each keeps its precision when small.
type chance struct {
	failure, success float64
	slope            float64 // of success against SINR
	bend             float64 // the slope's logarithmic derivative
}

// above returns by how much c is likelier to succeed than base.
func (c chance) above(base chance) float64 {
	if base.success < 1e-4 {
		return c.success - base.success
	}
	return base.failure - c.failure
}

// logOdds returns the slope and the bend of the log-odds of success.
func (c chance) logOdds() (slope, bend float64) {
	slope = c.slope / (c.success * c.failure)
	return slope, c.bend + float64(slope*(c.success-c.failure))
}

func (l *link) set(c *code, p *Packet, place int) {
	l.place, l.user = place, p.User
	s := &p.State
	l.excess, l.variance, l.dispersion = s.Information-c.Needed, s.Variance, c.Dispersion
	l.before, l.scale = [2]float64{1, 0}, 1
	if !s.NeverSent() {
		l.before, l.scale = [2]float64{s.Undecoded, -blocklength.UpperTail(-s.Margin)}, 1/s.Undecoded
	}
	l.weight, l.snr = p.Weight, p.Plan.SNR
	l.alone = l.at(l.snr)
	l.decay = max(-l.alone.bend, 0.5*l.alone.slope/l.alone.failure)
	l.leastLift = float64(1e-8*l.snr) + 1e-13
	switch { // each margin has a tail of that share of the least success in its case
	case l.alone.success > 0.15:
		l.deaf, l.faint = l.sinrShortBy(5.6), l.sinrShortBy(3)
	case l.alone.success > 1e-4:
		l.deaf, l.faint = l.sinrShortBy(6.8), l.sinrShortBy(4.8)
	default:
		l.deaf, l.faint = l.sinrShortBy(9.1), l.sinrShortBy(7.7)
	}
	l.start = l.snr
	atStart := l.alone
	if l.alone.success < 0.1 && l.excess < 0 {
		if even := portable.Expm1(-l.excess); even > l.snr {
			l.start, atStart = even, l.at(even)
		}
	}
	l.setLimits()
	l.startOdds = atStart.failure / atStart.success
	l.startSlope, l.startBend = atStart.logOdds()
}

// sinrShortBy returns a SINR, perhaps 0, below which the margin is under −t. It
// takes u more information to add as much as (2/K)u to the variance.
func (l *link) sinrShortBy(t float64) float64 {
	half := float64(0.5 * t * l.dispersion)
	deviation := math.Sqrt(max(0, float64(half*half)+l.variance-float64(l.dispersion*l.excess))) - half
	u := max(0, -l.excess-float64(t*max(0, deviation)))
	return u + float64(0.5*u*u)
}

// jammedAt is at for a SINR that is often useless.
func (l *link) jammedAt(sinr float64) chance {
	if sinr < l.deaf {
		return chance{failure: 1}
	}
	return l.at(sinr)
}

func (l *link) at(sinr float64) chance {
	inverse := 1 / (1 + sinr)
	growth := float64(l.dispersion * inverse)
	precision := math.Sqrt((1 + sinr) / (float64(l.variance*(1+sinr)) + float64(l.dispersion*sinr)))
	margin := float64((l.excess + portable.Log(1+sinr)) * precision)
	if !(margin > -blocklength.TailEnd) {
		return chance{failure: 1}
	}
	tail, density := blocklength.NormalTail(math.Abs(margin))
	negative := isNegative(margin)
	tail = math.Copysign(tail, margin)
	failure, success := float64(negative)+tail, l.before[negative]-tail
	if success <= 0 {
		return chance{failure: 1}
	}
	// Derivatives against ln(1 + SINR): of ln √ν, then two of the margin.
	widening := float64(0.5 * growth * precision * precision)
	rise := precision - float64(margin*widening)
	curve := widening * (float64(margin*(1+widening+widening)) - precision - rise)
	return chance{
		failure: float64(failure * l.scale),
		success: float64(success * l.scale),
		slope:   float64(density * l.scale * rise * inverse),
		bend:    float64((curve/rise - float64(margin*rise) - 1) * inverse),
	}
}
