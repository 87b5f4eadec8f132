package model

import (
	"math"

	"github.com/fivenines/fivenines/model/internal/matching"
	"github.com/fivenines/fivenines/model/internal/paper/pairpower"
	"github.com/fivenines/fivenines/model/internal/paper/targets"
)

// statisticalLink is HARQ where the base station knows only the channel's
// statistics: CC and IR.
type statisticalLink struct {
	policy *targets.Policy
	chase  bool

	solver     *pairpower.Solver // nil under OMA
	candidates []pairpower.Packet
}

func newStatisticalLink(s Scenario) *statisticalLink {
	l := &statisticalLink{policy: statisticalPolicy(s), chase: s.HARQ == CC}
	if s.Access != OMA {
		l.solver = new(pairpower.Solver)
	}
	return l
}

func (l *statisticalLink) plan(c *cell, newPackets int) {
	queue, requests, pathloss := c.queue, c.requests, c.users.pathloss
	waiting := len(queue) - newPackets
	for place := range queue {
		p := &queue[place]
		s := &p.statistical
		if place >= waiting {
			*s = l.policy.New
		}
		switch last := p.round == c.lastRound; {
		case s.SNR == 0 && last:
			c.abandon()
		case s.SNR == 0:
			l.skip(c, p)
		case last:
			requests = append(requests, lastRoundRequest(place, s.SNR*pathloss[p.user]))
		default:
			requests = append(requests, regretRequest(place, s.Regret*pathloss[p.user]))
		}
	}
	c.requests = requests
}

func (l *statisticalLink) skip(c *cell, p *packet) { l.policy.Skip(&c.carry(p).statistical) }

func (l *statisticalLink) sendAlone(c *cell, chosen []request) {
	for _, r := range chosen {
		p := &c.queue[r.place()]
		s := &p.statistical
		c.spend(p, float64(s.SNR*c.users.pathloss[p.user]))
		if r&lastRoundFlag != 0 {
			c.tally.UndecodedExpected += s.Target
		}
		// The gain falls short just when its quantile is under the target.
		// Only a failure needs its value.
		if u := c.fading.uniform(s.Target); u >= s.Target {
			c.decoded(p)
		} else {
			l.fail(c, p, float64(s.SNR*gainAt(u)))
		}
	}
}

func (l *statisticalLink) fail(c *cell, p *packet, sinr float64) {
	if p.round == c.lastRound {
		c.tally.Undecoded++
		return
	}
	l.policy.Fail(&c.carry(p).statistical, sinr)
}

func (l *statisticalLink) pairCosts(c *cell, chosen []request, problem *matching.Problem) {
	l.candidates = l.candidates[:0]
	for _, r := range chosen {
		p := &c.queue[r.place()]
		s := &p.statistical
		class := int32(-1)
		if s.NeverSent() {
			class = int32(p.round)
		}
		l.candidates = append(l.candidates, pairpower.Packet{
			Residual: s.Residual, Zeta: l.policy.Zeta(s), Target: s.Target, SNR: s.SNR,
			Pathloss: c.users.pathloss[p.user], User: int32(p.user), Class: class,
		})
	}
	l.solver.Costs(l.candidates, problem.Cost, problem.Bound)
	problem.Refiner = l.solver
	if l.chase {
		l.forbidFormerPartners(c, chosen, problem)
	}
}

// forbidFormerPartners keeps the interference in a packet's copies
// uncorrelated, without which their SINRs would not add up.
func (l *statisticalLink) forbidFormerPartners(c *cell, chosen []request, problem *matching.Problem) {
	n := len(chosen)
	for i := range chosen {
		if l.candidates[i].Class >= 0 {
			continue
		}
		for j := range i {
			if c.queue[chosen[i].place()].wasPairedWith(&c.queue[chosen[j].place()].header) {
				problem.Cost[i*n+j], problem.Cost[j*n+i] = math.Inf(1), math.Inf(1)
				problem.Bound[i*n+j], problem.Bound[j*n+i] = false, false
			}
		}
	}
}

// sendPair decodes by successive interference cancellation in the best order:
// once either packet is decoded, the other sees no interference.
func (l *statisticalLink) sendPair(c *cell, chosen []request, i, j int) {
	pair := [2]*pairpower.Packet{&l.candidates[i], &l.candidates[j]}
	var mean, received, sinr [2]float64
	mean[0], mean[1] = l.solver.SNRs(i, j)
	for own := range pair {
		received[own] = float64(mean[own] * c.fading.gain(max(pair[0].Target, pair[1].Target)))
	}
	for own := range pair {
		sinr[own] = received[own] / (float64(pair[1-own].Zeta*received[1-own]) + 1)
	}
	for own, r := range [2]request{chosen[i], chosen[j]} {
		p, other, seen := &c.queue[r.place()], 1-own, sinr[own]
		if sinr[other] >= pair[other].Residual {
			seen = received[own]
		}
		c.spend(p, float64(mean[own]*pair[own].Pathloss))
		if r&lastRoundFlag != 0 {
			c.tally.UndecodedExpected += pairpower.Failure(pair[own], pair[other], mean[own], mean[other])
		}
		if seen >= pair[own].Residual {
			c.decoded(p)
		} else {
			l.fail(c, p, seen)
		}
	}
}
