package exact

import (
	"math"
	"math/cmplx"
	"slices"

	"gonum.org/v1/gonum/mat"
	"gonum.org/v1/gonum/mathext"
)

// Link is a packet that always gets a block, and whose attempts have fixed mean SNRs and are
// Chase-combined, on a channel with memory.
type Link struct {
	SNRs                     []float64 // of the attempts
	Antennas                 int
	Time, Frequency, RicianK float64
	// Thresholds are the SINRs that packets need, each with its probability. +Inf is never reached.
	Thresholds [][2]float64
}

// Undecoded is the probability that the first few attempts leave a packet so.
func (l Link) Undecoded(attempts int) float64 {
	return l.undecodedAfter([]int{0, 1, 2, 3, 4, 5, 6, 7}[:attempts])
}

// undecodedAfter takes the rounds in which the attempts are made.
func (l Link) undecodedAfter(rounds []int) (probability float64) {
	attempts := len(rounds)
	if attempts == 0 {
		return 1
	}
	// The channels, times the roots of their SNRs, are jointly normal. Their eigenvectors make them independent.
	covariance, mean := mat.NewSymDense(attempts, nil), mat.NewVecDense(attempts, nil)
	for i := range attempts {
		mean.SetVec(i, math.Sqrt(l.SNRs[i]*l.RicianK/(l.RicianK+1)))
		for j := range i + 1 {
			correlation := l.Frequency * math.Pow(l.Time, float64(rounds[i]-rounds[j]))
			if i == j {
				correlation = 1
			}
			covariance.SetSym(i, j, correlation*math.Sqrt(l.SNRs[i]*l.SNRs[j])/(l.RicianK+1))
		}
	}
	var eigen mat.EigenSym
	var vectors mat.Dense
	eigen.Factorize(covariance, true)
	eigen.VectorsTo(&vectors)
	mean.MulVec(vectors.T(), mat.VecDenseCopyOf(mean))
	variances := eigen.Values(nil)
	logTransform := func(s complex128) (sum complex128) {
		for i, variance := range variances {
			spread := 1 + s*complex(max(variance, 0), 0)
			sum -= cmplx.Log(spread) + s*complex(mean.AtVec(i)*mean.AtVec(i), 0)/spread
		}
		return sum * complex(float64(l.Antennas), 0)
	}
	for _, t := range l.Thresholds {
		probability += t[1] * below(logTransform, t[0])
	}
	return probability
}

// A Way is one that a round can go: with that chance the packet is sent at that SNR, or passed over if it is 0.
type Way struct{ Chance, SNR float64 }

// Follow sums over the ways of as many rounds as the link has SNRs. It returns the loss, and the SNR that a packet spends.
func (l Link) Follow(ways func(round, attempts int) []Way) (loss, spent float64) {
	var visit func(round int, chance float64, rounds []int, snrs []float64)
	visit = func(round int, chance float64, rounds []int, snrs []float64) {
		sent := l
		sent.SNRs = snrs
		waits := chance * sent.undecodedAfter(rounds)
		if round == len(l.SNRs) {
			loss += waits
			return
		}
		for _, w := range ways(round, len(rounds)) {
			if spent += waits * w.Chance * w.SNR; w.SNR == 0 {
				visit(round+1, chance*w.Chance, rounds, snrs)
			} else {
				visit(round+1, chance*w.Chance, append(slices.Clip(rounds), round), append(slices.Clip(snrs), w.SNR))
			}
		}
	}
	visit(0, 1, nil, nil)
	return loss, spent
}

// below inverts the Laplace transform of a sum's distribution function, along a parabola through its saddle point.
func below(logTransform func(complex128) complex128, x float64) float64 {
	if math.IsInf(x, 1) {
		return 1
	}
	exponent := func(s complex128) complex128 { return s*complex(x, 0) + logTransform(s) - cmplx.Log(s) }
	saddle := 1 / x
	for real(exponent(complex(1.05*saddle, 0))) < real(exponent(complex(saddle, 0))) {
		saddle *= 1.05
	}
	const step, steps = 0.01, 2500
	sum := 0.0
	for i := range steps {
		u := (float64(i) + 0.5) * step
		sum += imag(cmplx.Exp(exponent(complex(saddle*(1-u*u/16), saddle*u))) * complex(-saddle*u/8, saddle))
	}
	return sum * step / math.Pi
}

// CurveThresholds discretises the thresholds of a code with falling rows, as the manual defines them.
func CurveThresholds(snrDB, bler []float64, floor float64) [][2]float64 {
	thresholds := [][2]float64{{linear(snrDB[0]), 1 - bler[0]}, {math.Inf(1), floor}}
	for i := 1; i < len(snrDB); i++ {
		slope, end := math.Log(bler[i]/bler[i-1])/(snrDB[i]-snrDB[i-1]), snrDB[i]
		if i == len(snrDB)-1 {
			end += math.Log(max(floor, 1e-40)/bler[i]) / slope
		}
		density := func(dB float64) float64 { return -slope * bler[i-1] * math.Exp(slope*(dB-snrDB[i-1])) }
		for _, n := range nodes(snrDB[i-1], end, 1+int((snrDB[i-1]-end)*slope/4), nil, density) {
			thresholds = append(thresholds, [2]float64{linear(n.at), n.weight})
		}
	}
	return thresholds
}

// Runs returns the service failure rate and the unavailability where packets are lost independently,
// each with a probability that depends on the run of losses before it.
func Runs(survived int, loss func(run int) float64) (failure, unavailability float64) {
	total := 0.0
	for run, share := 0, 1.0; share > 1e-60 && run < 1e4; run++ {
		if total, share = total+share, share*loss(run); run == survived {
			failure = share
		}
		if run >= survived {
			unavailability += share
		}
	}
	return failure / total, unavailability / total
}

// Crowded is the loss of a single grant-free copy at that SNR, where nothing is cancelled and the
// copies of each other kind come to its block in Poisson numbers with those means and SNRs. The
// antennas that they and the noise use up are then a Poisson number too (Ali, Cardinal and Gagnon).
func Crowded(antennas int, threshold, snr float64, means, snrs []float64) float64 {
	used := threshold / snr
	for i, mean := range means {
		used += mean * threshold * snrs[i] / (snr + threshold*snrs[i])
	}
	return mathext.GammaIncReg(float64(antennas), used)
}

// Dropped returns the drop rates of classes with Bernoulli traffic and no retransmission, the first of which goes first.
func Dropped(blocks int, users []int, loads []float64) (rates []float64) {
	ahead := []float64{1} // the law of the packets of the classes before
	for c, n := range users {
		b, excess, next := loads[c]/float64(n), 0.0, make([]float64, len(ahead)+n)
		for before, p := range ahead {
			for own := range n + 1 {
				chance := p * binomial(n, own, b, 1-b)
				next[before+own], excess = next[before+own]+chance, excess+chance*float64(max(own-max(blocks-before, 0), 0))
			}
		}
		ahead, rates = next, append(rates, excess/loads[c])
	}
	return rates
}
