package sample

import (
	"math/bits"
	"slices"
)

// picks is the memory of draws among users.
type picks struct {
	order, picked []uint16
	swaps         []int
	// One 64-bit draw serves several picks. They use at most 32 of its bits, which
	// leaves a bias under 2^-32.
	picksPerDraw int
	normal       [1]float64
}

func newPicks(users int) picks {
	p := picks{order: make([]uint16, users), picksPerDraw: 32 / bits.Len(uint(users))}
	p.resetOrder()
	return p
}

// resetOrder forgets earlier picks, on which later ones otherwise depend.
func (p *picks) resetOrder() {
	for user := range p.order {
		p.order[user] = uint16(user)
	}
}

// LineUp sets the order in which a source's numbers pick some consecutive users, until the next [Sampler.Restart].
func (s *Sampler) LineUp(first int, users []uint16) { copy(s.order[first:], users) }

func (p *picks) room(count int) []uint16 {
	p.picked = slices.Grow(p.picked[:0], count)[:count]
	return p.picked
}

func who(slot int) Draw { return Draw{Site: Who, Owner: Owner{Slot: uint16(slot)}} }

// Distinct returns that many different users, by a partial Fisher–Yates shuffle. The
// slice is valid until the next call.
func (s *Sampler) Distinct(count int) []uint16 {
	order := s.order
	if s.taken.Has(Who) {
		return s.distinctFromSource(order, 0, count)
	}
	var fraction, offset uint64
	left := 0
	for i := range order[:count] {
		if left == 0 {
			fraction, left = s.traffic.uint64(), s.picksPerDraw
		}
		left--
		offset, fraction = bits.Mul64(fraction, uint64(len(order)-i))
		j := i + int(offset)
		order[i], order[j] = order[j], order[i]
	}
	return order[:count]
}

// distinctFromSource undoes its shuffle, so that a changed pick moves no later phase's.
func (s *Sampler) distinctFromSource(order []uint16, slot, count int) []uint16 {
	picked := s.room(count)
	s.swaps = s.swaps[:0]
	for i := range picked {
		j := i + int(s.pick(who(slot+i), uint64(len(order)-i)))
		order[i], order[j] = order[j], order[i]
		picked[i], s.swaps = order[i], append(s.swaps, j)
	}
	for i, j := range slices.Backward(s.swaps) {
		order[i], order[j] = order[j], order[i]
	}
	return picked
}

// Independent is Distinct for users that may repeat.
func (s *Sampler) Independent(count int) []uint16 {
	picked, users := s.room(count), uint64(len(s.order))
	var fraction, user uint64
	left := 0
	for i := range picked {
		if s.taken.Has(Who) {
			picked[i] = s.order[s.pick(who(i), users)]
			continue
		}
		if left == 0 {
			fraction, left = s.traffic.uint64(), s.picksPerDraw
		}
		left--
		user, fraction = bits.Mul64(fraction, users)
		picked[i] = uint16(user)
	}
	return picked
}

// Every returns count users, a step apart from the first on, starting the list at a
// random one of them.
func (s *Sampler) Every(count int, first, step uint64) []uint16 {
	picked, k := s.room(count), uint64(0)
	if count > 1 || !s.taken.Has(Clock) {
		k = s.Clock(uint64(count))
	}
	for i := range picked {
		picked[i] = uint16(first + k*step)
		if k++; k == uint64(count) {
			k = 0
		}
	}
	return picked
}

// DrawLots moves that many random items to the front.
func DrawLots[T comparable](s *Sampler, items []T, winners int) {
	var fraction, offset uint64
	spare, width := 0, bits.Len(uint(len(items)))
	for i := range winners {
		if left := uint64(len(items) - i); s.taken.Has(Tie) {
			offset = s.pick(Draw{Site: Tie, Index: s.nextIndex()}, left)
		} else {
			if spare -= width; spare < 0 { // a number serves until half its bits are used
				fraction, spare = s.policy.Uint64(), 32-width
			}
			offset, fraction = bits.Mul64(fraction, left)
		}
		j := i + int(offset)
		items[i], items[j] = items[j], items[i]
	}
}
