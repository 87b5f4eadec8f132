package sample

import (
	"encoding/binary"
	"math/bits"
)

// Group is some consecutive users, and the packets that they get in a phase.
type Group struct {
	First, Users int
	Slot         int // of its first packet
	Packets      int
	// With a Step the packets go to every so many users from Turn on. Otherwise they go to random
	// ones, which differ unless it Repeats.
	Turn, Step int
	Repeats    bool

	from int // the place of its first packet among all
}

// mixture is the memory of [Sampler.Mix].
type mixture struct {
	groupOf      []uint8  // by packet
	packets      []uint32 // slot and user
	users, slots []uint16
}

// Mix returns the users of the packets of up to [MostClasses] groups, in a random order. For a source,
// each group has slots of its own, so that one more packet in one leaves the others their numbers.
// Otherwise slots is nil. Both are valid until the next call.
func (s *Sampler) Mix(groups []Group) (users, slots []uint16) {
	if s.taken.Has(Who) {
		return s.mixFromSource(groups)
	}
	// One loop picks and shuffles, since a loop for each group would end where no processor can foresee.
	groupOf := s.listGroups(groups)
	users = s.room(len(groupOf))
	draws, order := s.traffic.takeBits(len(groupOf))[:len(groupOf)], s.order
	for i, number := range groupOf {
		g := &groups[number]
		served := i - g.from
		place, fraction := bits.Mul64(draws[i], uint64(i+1))
		var user uint16
		switch {
		case g.Step > 0:
			user = uint16(g.First + g.Turn + served*g.Step)
		case g.Repeats:
			user = uint16(g.First + int(below(fraction, uint64(g.Users))))
		default:
			next := g.First + served
			pick := next + int(below(fraction, uint64(g.Users-served)))
			user = order[pick]
			order[pick], order[next] = order[next], user
		}
		users[i] = users[place]
		users[place] = user
	}
	return users, nil
}

// listGroups returns the group of each packet. It writes eight at a time.
func (m *mixture) listGroups(groups []Group) []uint8 {
	total := 0
	for number := range groups {
		g := &groups[number]
		if len(m.groupOf) < total+g.Packets+8 {
			m.groupOf = append(m.groupOf, make([]uint8, g.Packets+8)...)
		}
		for k := 0; k <= g.Packets; k += 8 {
			binary.LittleEndian.PutUint64(m.groupOf[total+k:], uint64(number)*0x0101010101010101)
		}
		g.from, total = total, total+g.Packets
	}
	return m.groupOf[:total]
}

func (s *Sampler) mixFromSource(groups []Group) (users, slots []uint16) {
	packets := s.packets[:0]
	add := func(slot, user int) { packets = append(packets, uint32(slot)<<16|uint32(user)) }
	for _, g := range groups {
		switch {
		case g.Step > 0:
			for user := g.Turn; user < g.Users; user += g.Step {
				add(g.Slot+user, g.First+user)
			}
		case g.Repeats:
			for slot := g.Slot; slot < g.Slot+g.Packets; slot++ {
				add(slot, int(s.order[g.First+int(s.pick(who(slot), uint64(g.Users)))]))
			}
		default:
			for i, user := range s.distinctFromSource(s.order[g.First:][:g.Users], g.Slot, g.Packets) {
				add(g.Slot+i, int(user))
			}
		}
	}
	DrawLots(s, packets, max(len(packets)-1, 0))
	s.packets, s.users, s.slots = packets, s.users[:0], s.slots[:0]
	for _, p := range packets {
		s.users, s.slots = append(s.users, uint16(p)), append(s.slots, uint16(p>>16))
	}
	return s.users, s.slots
}
