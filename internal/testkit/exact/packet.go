package exact

import (
	"math"

	"gonum.org/v1/gonum/mathext"
)

func (c *Cell) threshold() float64 { return math.Exp2(c.Rate) - 1 }

func linear(db float64) float64 { return math.Pow(10, db/10) }

// transmit returns the power in mW, the mean SNR and the probability of failure.
func (c *Cell) transmit(p *Packet, plan Plan) (power, snr, failure float64) {
	perSNR := linear(c.NoiseDBm + p.Has[PathlossDB])
	if power = linear(plan.PowerDBm); plan.Target > 0 {
		power = perSNR * p.Has[Residual] / -math.Log1p(-plan.Target)
	}
	power = min(power, linear(c.MaxPowerDBm))
	snr = power / perSNR
	switch x := snr * p.Has[Gain]; {
	case c.HARQ == "finite_ir":
		deviations := (math.Log1p(x) - c.Rate*math.Ln2) / math.Sqrt(2*x/(c.Symbols*(1+x)))
		return power, snr, math.Erfc(deviations/math.Sqrt2) / 2
	case c.Antennas > 1:
		return power, snr, mathext.GammaIncReg(float64(c.Antennas), p.Has[Residual]/snr)
	}
	return power, snr, -math.Expm1(-p.Has[Residual] / snr)
}

// fate is what becomes of a packet in one round, if it gets any block that it asks for.
type fate struct{ held, asks, fails, power float64 }

func (f *fate) add(other fate, weight float64) {
	f.held += weight * other.held
	f.asks += weight * other.asks
	f.fails += weight * other.fails
	f.power += weight * other.power
}

// tables hold the nodes of a cell's integrals.
type tables struct {
	*Cell
	places            []place
	randoms           [2][]node
	gains, shortfalls []node
}

// round averages over a packet's random number and known gain. It tells sent of each transmission.
func (t *tables) round(p Packet, sent func(weight, snr float64)) (f fate) {
	for _, u := range t.randoms[p.Round] {
		for _, z := range t.gains {
			p.Has[Random], p.Has[Gain] = u.at, z.at
			plan, weight := t.Policy.Plan(&p), u.weight*z.weight
			if plan.Hold {
				f.held += weight
				continue
			}
			power, snr, failure := t.transmit(&p, plan)
			heard := 1 - t.GrantLoss
			f.add(fate{asks: 1, fails: t.GrantLoss + heard*failure, power: heard * power}, weight)
			if sent != nil {
				sent(weight*heard, snr)
			}
		}
	}
	return f
}

func (t *tables) newPacket(at place, queued int) Packet {
	p := at.Packet
	p.Has[Queued], p.Has[Residual] = float64(queued), t.threshold()
	return p
}

func (t *tables) firstRound(queued int) (f fate) {
	for _, at := range t.places {
		f.add(t.round(t.newPacket(at, queued), nil), at.weight)
	}
	return f
}

// The ways into the second round.
const (
	wasHeld = iota
	wasDenied
	hasFailed
	ways
)

// secondRound gives the fate of a packet that came by each way, and met those queues.
func (t *tables) secondRound(queuedFirst, queued int) (by [ways]fate) {
	whole := t.firstRound(queuedFirst)
	share := func(part, all float64) float64 { return part / max(all, 1e-300) }
	failures := make([]float64, len(t.shortfalls))
	for _, at := range t.places {
		clear(failures)
		p := t.newPacket(at, queuedFirst)
		first := t.round(p, func(weight, snr float64) {
			for i, x := range t.shortfalls {
				failures[i] += weight * x.weight * t.gainDensity(x.at/snr) / snr
			}
		})
		p.Round, p.Has[Queued] = 1, float64(queued)
		unsent := t.round(p, nil)
		by[wasHeld].add(unsent, at.weight*share(first.held, whole.held))
		by[wasDenied].add(unsent, at.weight*share(first.asks, whole.asks))
		by[hasFailed].add(unsent, at.weight*share(first.asks*t.GrantLoss, whole.fails))
		for i, x := range t.shortfalls {
			if p.Has[Residual] = t.threshold() - x.at; t.HARQ == "ir" {
				p.Has[Residual] /= 1 + x.at
			}
			by[hasFailed].add(t.round(p, nil), at.weight*share(failures[i], whole.fails))
		}
	}
	return by
}
