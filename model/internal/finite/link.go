package finite

import (
	"math"

	"github.com/fivenines/fivenines/internal/portable"
)

// hopeless is the chance of success under which an attempt only gathers
// information. Its error of 1 would be met at any power, so in a pair it keeps
// its OMA SNR instead.
const hopeless = 1e-12

// link is one packet of a phase, as the pair solver sees it.
type link struct {
	excess     float64 // μ − R ln 2
	variance   float64
	dispersion float64
	decoded    float64 // 1 − F
	undecoded  float64 // F
	scale      float64 // 1/F
	weight     float64
	snr        float64 // under OMA
	alone      chance  // at that SNR
}

// chance is an attempt's outcome near one SINR. Failure and success sum to 1,
// and each keeps its precision when small.
type chance struct {
	failure, success float64
	slope            float64 // of success against SINR
	bend             float64 // the slope's logarithmic derivative
}

func (l *link) set(c *code, p *Packet) {
	s := &p.State
	l.excess, l.variance, l.dispersion = s.information-c.needed, s.variance, c.dispersion
	l.decoded, l.undecoded, l.scale = 0, 1, 1
	if !s.neverSent() {
		l.decoded, l.undecoded, l.scale = upperTail(-s.margin), s.undecoded, 1/s.undecoded
	}
	l.weight, l.snr = p.Weight, p.Plan.SNR
	l.alone = l.at(l.snr)
}

func (l *link) at(sinr float64) chance {
	inverse := 1 / (1 + sinr)
	growth := float64(l.dispersion * inverse)
	precision := math.Sqrt((1 + sinr) / (float64(l.variance*(1+sinr)) + float64(l.dispersion*sinr)))
	margin := float64((l.excess + portable.Log1p(sinr)) * precision)
	if !(margin > -tailEnd) {
		return chance{failure: 1}
	}
	tail, density := normalTail(math.Abs(margin))
	failure, success := tail, l.undecoded-tail
	if margin < 0 {
		failure, success = 1-tail, tail-l.decoded
	}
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
