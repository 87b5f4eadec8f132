package cell

import (
	"github.com/fivenines/fivenines/model/internal/random"
	"github.com/fivenines/fivenines/model/internal/rare"
)

// The tilted laws, each of which makes one kind of bad luck likely.
const (
	manyFail  = iota // every packet has 2.5 times the odds of bad luck
	mostFail         // twenty times, and more in a small cell
	anyFails         // about one packet has bad luck, however improbable
	sameFails        // the unluckiest packet so far has it again
	bothFail         // about two of those that have had some, and perhaps another
)

// Redone says how often splitting should redo a phase under each law. In a small
// cell trouble comes from all its packets failing at once, and in a large one from
// a few more than usual. chains is true where single packets' runs of bad luck matter most.
func (c *Config) Redone(chains bool) (times [rare.Laws]float64) {
	small := smaller(16/float64(c.Capacity*c.Capacity), 1)
	times = [rare.Laws]float64{manyFail: 0.6 - float64(0.3*small), mostFail: 0.1 + small, anyFails: 0.1, sameFails: 0.1, bothFail: 0.1 + float64(0.3*small)}
	if chains {
		times[anyFails], times[sameFails] = 0.4, 0.4
	}
	switch remade := c.Combining == ShortBlocks && c.Capacity > c.Blocks; {
	case remade: // pairs must be made again, which takes as long as a step
		share := 0.5
		if !chains {
			share = 0.15 + float64(0.35*small)
		}
		for law := range times {
			times[law] *= share
		}
	case !chains: // once each time is steadier than now and then
		times[manyFail] = 1 - float64(0.7*small)
	}
	return times
}

// luck draws what befalls each packet. Each draw names the share of outcomes that
// are bad for the packet. While it is tracked, a phase can be drawn under a tilted
// law, and the draws' probability under each of those laws is kept.
type luck struct {
	random.Stream
	tracked bool
	law     int // to draw from: a tilted one, or rare.Natural

	// What this phase's queue makes of the last three laws.
	anyPush, againPush, allPush, leastRarity float64
	rare.Luck                                // of the draws so far
}

// track begins a phase of that queue under a law.
func (l *luck) track(queue []Packet, capacity, law int) {
	sent := float64(min(len(queue), capacity))
	unlucky, least := 0.0, 1.0
	for i := range queue {
		if r := queue[i].rarity; r < 1 {
			unlucky, least = unlucky+1, smaller(least, r)
		}
	}
	l.tracked, l.law, l.leastRarity = true, law, least
	l.anyPush, l.againPush = smaller(1.3/float64(len(queue)), 0.6), smaller(2/unlucky, 0.7)
	l.allPush = smaller(12/(sent*sent), 0.8)
	l.Luck = rare.Luck{Likelihoods: [...]float64{1, 1, 1, 1, 1}}
}

// redoing reports whether the phase has been counted already, as far as its decision settles it.
func (l *luck) redoing() bool { return l.tracked && l.law != rare.Natural }

// uniform returns a number between 0 and 1, of which just those under bad are bad.
func (l *luck) uniform(p *Packet, bad float64) float64 {
	if l.tracked {
		return l.tilt(p, bad, 0, 1)
	}
	return random.Unit(l.Uint64())
}

// grant is uniform with half the push, which leaves room for the attempt to fail instead.
func (l *luck) grant(p *Packet, bad float64) float64 {
	if l.tracked {
		return l.tilt(p, bad, 0, 0.5)
	}
	return random.Unit(l.Uint64())
}

// attempt is grant and then uniform, for a packet alone. It is negative if the grant
// is missed. Untracked, one number serves both.
func (l *luck) attempt(p *Packet, grantLoss, failure float64) float64 {
	if !l.tracked {
		return afterGrant(random.Unit(l.Uint64()), grantLoss)
	}
	if grantLoss > 0 && l.grant(p, grantLoss) < grantLoss {
		return -1
	}
	return l.tilt(p, failure, 0, 1)
}

func afterGrant(u, grantLoss float64) float64 { return (u - grantLoss) / (1 - grantLoss) }

// quantile is uniform where the harm has no sharp threshold: it may begin at
// any small number, down to about floor.
func (l *luck) quantile(p *Packet, bad, floor float64) float64 {
	if l.tracked {
		return l.tilt(p, bad, random.OctavesTo(floor), 1)
	}
	return random.Unit(l.Uint64())
}

// tilt draws from a mixture: with the law's push from the bad numbers, or from
// the octaves if there are any, and otherwise from all.
func (l *luck) tilt(p *Packet, bad float64, octaves random.Octaves, strength float64) float64 {
	const leastBad = 1e-60
	u := random.Unit(l.Uint64())
	if bad >= 1 || bad < leastBad && octaves == 0 {
		return u
	}
	bad = larger(bad, leastBad)
	pushes := l.pushes(p, bad, strength)
	if l.law != rare.Natural && l.Uniform() < pushes[l.law] {
		if octaves > 0 && l.law >= anyFails {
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
		l.countSetback(u, bad)
	}
	for law, push := range &pushes {
		if law == anyFails && octaves > 0 {
			density = octaves.Density(u)
		}
		l.Likelihoods[law] *= 1 - push + float64(push*density)
	}
	return u
}

func (l *luck) countSetback(u, bad float64) { l.Setbacks += float64(oneIf(u < bad)) - bad }

func (l *luck) pushes(p *Packet, bad, strength float64) (pushes [rare.Laws]float64) {
	many, most := float64(1.5*bad*strength), float64(19*bad*strength*strength)
	pushes[manyFail], pushes[mostFail] = many/(1+many), float64(strength*larger(most/(1+most), l.allPush))
	one := float64(strength * l.anyPush)
	pushes[anyFails], pushes[bothFail] = one, float64(one/2)
	switch {
	case l.leastRarity == 1:
		pushes[sameFails], pushes[bothFail] = one, smaller(2*one, 0.7)
	case p.rarity == l.leastRarity:
		pushes[sameFails] = float64(0.9 * strength)
		fallthrough
	case p.rarity < 1:
		pushes[bothFail] = float64(strength * l.againPush)
	}
	return pushes
}
