package model

import (
	"slices"

	"github.com/fivenines/fivenines/model/internal/matching"
	"github.com/fivenines/fivenines/model/internal/paper/finite"
)

// weakGains is about the share of gains at which a packet is postponed or gambles.
const weakGains = 0.25

// finiteLink is HARQ with short blocks, where the base station knows each
// packet's gain before it schedules: FiniteIR.
type finiteLink struct {
	policy   *finite.Policy
	fadeDrop float64
	gains    []float64 // this phase's, by place in the queue

	solver     *finite.PairSolver // nil under OMA
	candidates []finite.Packet
}

func newFiniteLink(s Scenario) *finiteLink {
	l := &finiteLink{policy: finitePolicy(s), fadeDrop: s.FadeDrop}
	if s.Access != OMA {
		l.solver = finite.NewPairSolver(l.policy)
	}
	return l
}

// plan works in three passes, so that the slow steps of several packets overlap
// and are done before the unpredictable choices that depend on them.
func (l *finiteLink) plan(c *cell, newPackets int) {
	queue := c.queue
	l.gains = slices.Grow(l.gains[:0], len(queue))
	gains := l.gains[:len(queue)]
	for place := range gains {
		gains[place] = c.fading.gain(weakGains)
	}

	for place := len(queue) - newPackets; place < len(queue); place++ {
		p := &queue[place]
		p.finite.State, p.finite.User = finite.State{}, int32(p.user)
	}
	for place, gain := range gains {
		p := &queue[place]
		p.finite.Plan = l.policy.Plan(&p.finite.State, int(p.round), gain)
		p.finite.Weight = c.users.pathloss[p.user] / gain
	}

	// In an outage the deepest fades are dropped, so there the power has no heavy
	// tail to remove. The choice must not look at the gains, or it would bias the mean.
	removeTail := len(queue) <= c.capacity || c.inLastRound() <= c.capacity
	for place, gain := range gains {
		switch p := &queue[place]; {
		case p.round == c.lastRound:
			l.planLastRound(c, place, gain, removeTail)
		case p.finite.Plan.SNR == 0:
			l.skip(c, p)
		default:
			c.requests = append(c.requests, regretRequest(place, p.finite.Plan.Regret*c.users.pathloss[p.user]))
		}
	}
}

func (l *finiteLink) planLastRound(c *cell, place int, gain float64, removeTail bool) {
	p := &c.queue[place]
	snr := p.finite.Plan.SNR
	if snr == 0 {
		c.abandon()
		return
	}
	c.tally.FadeDroppedExpected += l.fadeDrop
	power := 0.0
	if gain < l.policy.FadeThreshold() {
		c.tally.FadeDropped++
	} else {
		power = float64(snr * p.finite.Weight)
		c.requests = append(c.requests, lastRoundRequest(place, power))
	}
	if removeTail {
		c.spend(p, float64(snr*c.users.pathloss[p.user]*l.policy.MeanInverseGain())-power)
	}
}

func (l *finiteLink) skip(c *cell, p *packet) { c.carry(p) }

func (l *finiteLink) sendAlone(c *cell, chosen []request) {
	for _, r := range chosen {
		p := &c.queue[r.place()]
		f := &p.finite
		c.spend(p, float64(f.Plan.SNR*f.Weight))
		if r&lastRoundFlag != 0 {
			c.tally.UndecodedExpected += f.Plan.Failure
		}
		if c.fading.uniform(f.Plan.Failure) >= f.Plan.Failure {
			c.decoded(p)
		} else {
			next, _ := l.policy.After(&f.State, f.Plan.SNR)
			l.fail(c, p, next)
		}
	}
}

func (l *finiteLink) fail(c *cell, p *packet, next finite.State) {
	if p.round == c.lastRound {
		c.tally.Undecoded++
		return
	}
	c.carry(p).finite.State = next
}

func (l *finiteLink) pairCosts(c *cell, chosen []request, problem *matching.Problem) {
	l.candidates = l.candidates[:0]
	for _, r := range chosen {
		l.candidates = append(l.candidates, c.queue[r.place()].finite)
	}
	l.solver.Costs(l.candidates, problem.Cost, problem.Bound)
	problem.Refiner = l.solver
}

// sendPair decodes in a fixed order: the second packet is free of interference
// only if the first was decoded.
func (l *finiteLink) sendPair(c *cell, chosen []request, i, j int) {
	i, j, firstSNR, secondSNR := l.solver.Solution(i, j)
	first, second := &c.queue[chosen[i].place()], &c.queue[chosen[j].place()]
	c.spend(first, float64(firstSNR*first.finite.Weight))
	c.spend(second, float64(secondSNR*second.finite.Weight))

	firstFailure, firstDecoded := l.attempt(c, first, firstSNR/(secondSNR+1))
	if first.round == c.lastRound {
		c.tally.UndecodedExpected += firstFailure
	}
	jammed := secondSNR / (firstSNR + 1)
	if second.round == c.lastRound {
		_, ifClean := l.policy.After(&second.finite.State, secondSNR)
		_, ifJammed := l.policy.After(&second.finite.State, jammed)
		c.tally.UndecodedExpected += float64((1-firstFailure)*ifClean) + float64(firstFailure*ifJammed)
	}
	if firstDecoded {
		l.attempt(c, second, secondSNR)
	} else {
		l.attempt(c, second, jammed)
	}
}

func (l *finiteLink) attempt(c *cell, p *packet, sinr float64) (failure float64, decoded bool) {
	next, failure := l.policy.After(&p.finite.State, sinr)
	if c.fading.uniform(failure) < failure {
		l.fail(c, p, next)
		return failure, false
	}
	c.decoded(p)
	return failure, true
}
