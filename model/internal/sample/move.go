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
	if (userSites | packetSites).Has(site) {
		k >>= ownerShift
	}
	return unit(scramble(uint64(k)+m.Seed)) < m.Share
}

func (m *Move) concerns(k key) bool {
	phase, round, owner := int(k>>phaseShift), int(k>>roundShift&7), uint16(k>>ownerShift)
	switch site, s := k.site(), m.Only; {
	case timelessSites.Has(site):
		return m.Round <= 0 && owner == s.User
	case m.Round >= 0 && phase != int(s.Arrival)+m.Round:
		return false
	case packetSites.Has(site):
		return owner == s.Slot && phase-round == int(s.Arrival)
	default:
		return userSites.Has(site) && owner == s.User
	}
}

func (m *Move) apply(z float64, noise *Stream) float64 {
	return float64(z*math.Sqrt(1-float64(m.Step*m.Step))) + float64(m.Step*noise.quickNormal())
}

// Changes reports whether a move would change anything on the tape.
func (t *Tape) Changes(m *Move) bool {
	for i := 0; i < len(t.entries) && t.sites&m.Sites != 0; i++ {
		if m.touches(t.entries[i].key) {
			return true
		}
	}
	return false
}
