package rare

import (
	"github.com/fivenines/fivenines/model/internal/packet"
	"github.com/fivenines/fivenines/model/internal/rare/splitting"
	"github.com/fivenines/fivenines/model/internal/sample"
)

// The proposals under which splitting redoes a phase. Each makes one kind of setback likely.
const (
	manyFail  = iota // every packet has 2.5 times the odds of one
	mostFail         // twenty times, and more in a small cell
	anyFails         // about one packet has one, however improbable
	sameFails        // the packet with the rarest so far has another
	bothFail         // about two of those that have had some, and perhaps another
)

const (
	// weakGains is about the share of known gains at which a packet is postponed or gambles.
	weakGains = 0.25
	// deepestFade is the least quantile of such a gain that is sought.
	deepestFade = 1e-13
	// halfStrength is that of a push at a pair or a grant. A missed grant leaves room for the attempt to fail instead,
	// and a low gain of a pair's weaker packet works against the stronger one's failing.
	halfStrength = 0.5
	// The odds of a setback grow by these times themselves, under manyFail and mostFail.
	manyOdds, mostOdds = 1.5, 19
	// No push is stronger, so that the packets that are spared still have their say.
	strongestPush = 0.75
)

// proposal is the source of a path's draws. It forces the traffic that splitting has chosen,
// draws the channel by one of the proposals or as nature would, and keeps the draws'
// likelihood under each.
type proposal struct {
	splitting.Draws
	stream  sample.Stream
	input   splitting.Input
	present int // the proposal to draw from, or splitting.Natural

	// By place in the queue: about the probability of each packet's earlier setbacks, and
	// of one with this phase's draws.
	rarity, chance []float64
	places         [packet.MostRounds][]int32 // by round and slot
	// What this phase's queue makes of the last three proposals.
	anyPush, againPush, allPush, leastRarity float64
}

var proposedSites = sample.SitesOf(sample.Alarm, sample.Arrivals, sample.Grant, sample.Attempt, sample.Gain, sample.Separation)

// meet readies the proposal for a queue, whose first packets have those histories.
func (p *proposal) meet(queue []packet.Packet, histories []history, capacity int) {
	p.rarity, p.leastRarity = p.rarity[:0], 1
	unlucky := 0.0
	for place := range queue {
		q, rarity := &queue[place], 1.0
		if place < len(histories) && histories[place].rarity < 1 {
			rarity, unlucky = histories[place].rarity, unlucky+1
			p.leastRarity = min(p.leastRarity, rarity)
		}
		slots := &p.places[q.Round%packet.MostRounds]
		for len(*slots) <= int(q.Slot) {
			*slots = append(*slots, 0)
		}
		p.rarity, (*slots)[q.Slot] = append(p.rarity, rarity), int32(place)
	}
	const allFailUpTo = 4 // packets
	sent := float64(min(len(queue), capacity))
	p.anyPush, p.againPush, p.allPush = min(1/float64(len(queue)), strongestPush), min(2/unlucky, strongestPush), min(allFailUpTo*allFailUpTo/(sent*sent), 1)*strongestPush
}

// begin starts a phase's draws under a proposal.
func (p *proposal) begin(present int) {
	p.present, p.Draws, p.chance = present, splitting.Draws{Likelihoods: [...]float64{1, 1, 1, 1, 1}}, p.chance[:0]
	for range p.rarity {
		p.chance = append(p.chance, 1)
	}
}

func (p *proposal) place(who sample.Owner) int32 {
	return p.places[who.Round%packet.MostRounds][who.Slot]
}

func (p *proposal) Count(sample.Draw, *sample.Count) int { return p.input.Count }

func (p *proposal) Normals(sample.Draw, []float64) {
	panic("no proposal takes a site of normal numbers")
}

func (p *proposal) Uniform(d sample.Draw) (u float64) {
	if d.Site == sample.Alarm {
		return float64(1 - p.input.Regime)
	}
	own := p.place(d.Owner)
	rarity := p.rarity[own]
	switch {
	case d.Site == sample.Grant:
		return p.tilt(rarity, d.Bad, 0, halfStrength)
	case d.Paired:
		return p.ofPair(&d, own, p.place(d.Partner))
	case d.Site == sample.Gain:
		u = p.tilt(rarity, weakGains, sample.OctavesTo(deepestFade), 1)
		p.chance[own] = min(u/weakGains, 1)
		return u
	}
	p.chance[own] *= d.Bad
	return p.tilt(rarity, d.Bad, 0, 1)
}

// ofPair treats a setback as both packets', since the weaker mostly fails with the stronger.
func (p *proposal) ofPair(d *sample.Draw, own, partner int32) (u float64) {
	rarer, chance := min(p.rarity[own], p.rarity[partner]), 1.0
	switch d.Site {
	case sample.Gain:
		u = p.tilt(p.rarity[own], d.Bad, sample.OctavesTo(d.Bad), halfStrength)
		p.countSetback(u, min(d.Bad, 1))
		chance = 2 * u
	case sample.Separation:
		u = p.tilt(rarer, d.Bad, sample.OctavesTo(d.Floor), halfStrength)
		chance = 2 * u
	default:
		if u = p.tilt(rarer, d.Bad, 0, 1); u < d.Bad {
			chance = d.Bad
		}
	}
	p.chance[own] = min(p.chance[own], max(chance, d.Floor))
	p.chance[partner] = p.chance[own]
	return u
}

// tilt draws from a mixture: with the proposal's push from the bad numbers, or from the
// octaves if there are any, and otherwise from all.
func (p *proposal) tilt(rarity, bad float64, octaves sample.Octaves, strength float64) float64 {
	const leastBad = 1e-60
	u := p.stream.Uniform()
	if bad >= 1 || bad < leastBad && octaves == 0 {
		return u
	}
	bad = max(bad, leastBad)
	pushes := p.pushes(rarity, bad, strength)
	if p.present != splitting.Natural && p.stream.Uniform() < pushes[p.present] {
		if octaves > 0 && p.present >= anyFails {
			u = octaves.At(u)
		} else {
			u = float64(u * bad)
		}
	}
	density := 0.0
	if u < bad {
		density = 1 / bad
	}
	if octaves == 0 {
		p.countSetback(u, bad)
	}
	for which, push := range &pushes {
		if which == anyFails && octaves > 0 {
			density = octaves.Density(u)
		}
		p.Likelihoods[which] *= 1 - push + float64(push*density)
	}
	return u
}

func (p *proposal) countSetback(u, bad float64) {
	if p.Setbacks -= bad; u < bad {
		p.Setbacks++
	}
}

func (p *proposal) pushes(rarity, bad, strength float64) (pushes [splitting.Proposals]float64) {
	many, most := float64(manyOdds*bad*strength), float64(mostOdds*bad*strength*strength)
	pushes[manyFail], pushes[mostFail] = many/(1+many), float64(strength*max(most/(1+most), p.allPush))
	one := float64(strength * p.anyPush)
	pushes[anyFails], pushes[bothFail] = one, float64(one/2)
	switch {
	case p.leastRarity == 1:
		pushes[sameFails], pushes[bothFail] = one, min(2*one, strongestPush)
	case rarity == p.leastRarity:
		pushes[sameFails] = float64(strongestPush * strength)
		fallthrough
	case rarity < 1:
		pushes[bothFail] = float64(strength * p.againPush)
	}
	return pushes
}
