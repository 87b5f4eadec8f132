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
	// Beside turns that round into its phase, with all its packets.
	Beside bool
	// Class, if positive, confines it to the arrivals of that class, counted from 1.
	Class int
	// Blocks, if over 1, makes it a meeting in that round, on one of so many blocks.
	Blocks int
	met    entry // what the meeting changes, once [Tape.Changes] has worked that out
	// Share is the probability that each of those draws is changed, by the lot that Seed
	// names. The components of a vector go together.
	Share float64
	Seed  uint64
	// Step is how far, from 0 to 1, by preconditioned Crank–Nicolson. At 1 they are drawn anew.
	Step float64
	// Beyond, if positive, takes the place of Step. The numbers that lie farther out than that are drawn anew
	// from their own tail, and the others stay.
	Beyond float64
}

func (m *Move) touches(k key) bool {
	if m.Blocks > 1 {
		return k == m.met.key
	}
	site := k.site()
	if !m.Sites.Has(site) || m.Only != nil && !m.concerns(k) || m.Class > 0 && int(uint16(k)) != m.Class-1 {
		return false
	}
	if m.Share >= 1 {
		return true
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
	phase := int(k >> phaseShift)
	switch site, s := k.site(), m.Only; {
	case m.Round >= 0 && phase != int(s.Arrival)+m.Round && (phase > 0 || !timelessSites.Has(site)): // whose phase only a replay knows
		return false
	case m.Beside:
		return true
	case packetSites.Has(site):
		return k.isOf(s)
	default:
		return userSites.Has(site) && uint16(k>>ownerShift) == s.User
	}
}

// isOf is for the key of a packet's site.
func (k key) isOf(s *Subject) bool {
	return uint16(k>>ownerShift) == s.Slot && int(k>>phaseShift)-int(k>>roundShift&7) == int(s.Arrival)
}

func (m *Move) apply(old *entry, noise *Stream) entry {
	if m.Blocks > 1 {
		return m.met
	}
	if m.Beyond > 0 {
		if math.Abs(old.z) <= m.Beyond {
			return *old
		}
		return entry{key: old.key, z: math.Copysign(noise.normalBeyond(m.Beyond), old.z)}
	}
	return entry{key: old.key, z: float64(old.z*math.Sqrt(1-float64(m.Step*m.Step))) + float64(m.Step*noise.quickNormal())}
}

// Changes reports whether a move would change anything on the tape. It must come before a replay.
func (t *Tape) Changes(m *Move) bool {
	if m.Blocks > 1 {
		return t.meet(m)
	}
	return t.sites&m.Sites != 0 && m.changesAny(t.inReachOf(m))
}

func (m *Move) changesAny(entries []entry) bool {
	for i := range entries {
		if e := &entries[i]; m.Sites.Has(e.key.site()) && math.Abs(e.z) >= m.Beyond && m.touches(e.key) {
			return true
		}
	}
	return false
}

// Farthest is how far out the numbers lie that a move is about.
func (t *Tape) Farthest(m *Move) (z float64) {
	for _, e := range t.inReachOf(m) {
		if math.Abs(e.z) > z && m.touches(e.key) {
			z = math.Abs(e.z)
		}
	}
	return z
}

func (t *Tape) inReachOf(m *Move) []entry {
	if m.Only != nil && m.Round >= 0 {
		return t.during(int(m.Only.Arrival) + m.Round)
	}
	return t.entries
}
