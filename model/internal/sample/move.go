package sample

import "math"

// Subject is a packet on a tape, with its user.
type Subject struct {
	Arrival    int32 // its phase
	Slot, User uint16
}

// Move is a random change to some of a tape's numbers. It leaves their law as it is, and
// is as likely as its reverse, so a Markov chain may accept it whenever the result is wanted.
type Move struct {
	Sites Sites
	// Only, if not nil, confines it to one packet and that packet's user.
	Only *Subject
	// Round, unless negative, confines it further to that round of the packet.
	Round int
	// Beside turns that round into its phase, with all its packets. A Share of 0 then changes one of
	// those draws, so their number must not depend on them.
	Beside bool
	one    key // that draw, once [Tape.Changes] has chosen it
	// Share is the probability that each of those draws is changed, by the lot that Seed
	// names. The components of a vector go together.
	Share float64
	Seed  uint64
	// Step is how far, from 0 to 1, by preconditioned Crank–Nicolson. At 1 they are drawn anew.
	Step float64
}

func (m *Move) touches(k key) bool {
	site := k.site()
	if !m.Sites.Has(site) || m.Only != nil && !m.concerns(k) {
		return false
	}
	if m.Share >= 1 {
		return true
	}
	if m.Share == 0 {
		return m.one == 0 || m.one == k
	}
	if (userSites | packetSites).Has(site) {
		k >>= ownerShift
	}
	if timelessSites.Has(site) {
		k &= 1<<(phaseShift-ownerShift) - 1
	}
	return unit(scramble(uint64(k)+m.Seed)) < m.Share
}

func (m *Move) concerns(k key) bool {
	phase, round, owner := int(k>>phaseShift), int(k>>roundShift&7), uint16(k>>ownerShift)
	switch site, s := k.site(), m.Only; {
	case m.Round >= 0 && phase != int(s.Arrival)+m.Round && (phase > 0 || !timelessSites.Has(site)): // whose phase only a replay knows
		return false
	case m.Beside:
		return true
	case packetSites.Has(site):
		return owner == s.Slot && phase-round == int(s.Arrival)
	default:
		return userSites.Has(site) && owner == s.User
	}
}

func (m *Move) apply(z float64, noise *Stream) float64 {
	return float64(z*math.Sqrt(1-float64(m.Step*m.Step))) + float64(m.Step*noise.quickNormal())
}

// Changes reports whether a move would change anything on the tape. It must come before a replay.
func (t *Tape) Changes(m *Move) bool {
	chosen, highest, entries := key(0), uint64(0), t.entries
	if m.Only != nil && m.Round >= 0 {
		entries = t.during(int(m.Only.Arrival) + m.Round)
	}
	for i := 0; i < len(entries) && t.sites&m.Sites != 0; i++ {
		k := entries[i].key
		switch {
		case !m.touches(k):
		case m.Share > 0:
			return true
		case scramble(uint64(k)+m.Seed) >= highest:
			chosen, highest = k, scramble(uint64(k)+m.Seed)
		}
	}
	m.one = chosen
	return chosen != 0
}
