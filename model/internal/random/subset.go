package random

import (
	"math/bits"
	"slices"
)

// Subset draws the users that get a packet.
type Subset struct {
	order, picks []uint16
	picksPerDraw int
}

// NewSubset returns a sampler over users 0 to users − 1.
func NewSubset(users int) *Subset {
	// One 64-bit draw serves several picks. They use at most 32 of its bits,
	// which leaves a bias under 2^-32.
	s := &Subset{order: make([]uint16, users), picksPerDraw: 32 / bits.Len(uint(users))}
	s.Reset()
	return s
}

// Reset forgets earlier draws, on which later ones otherwise depend.
func (s *Subset) Reset() {
	for user := range s.order {
		s.order[user] = uint16(user)
	}
}

// Draw returns count distinct users, by a partial Fisher–Yates shuffle. The slice is valid until the next call.
func (s *Subset) Draw(stream *Stream, count int) []uint16 {
	order := s.order
	var fraction, offset uint64
	left := 0
	for i := range order[:count] {
		if left == 0 {
			fraction, left = stream.Uint64(), s.picksPerDraw
		}
		left--
		offset, fraction = bits.Mul64(fraction, uint64(len(order)-i))
		j := i + int(offset)
		order[i], order[j] = order[j], order[i]
	}
	return order[:count]
}

// DrawWithRepeats is Draw for users that are independent of each other.
func (s *Subset) DrawWithRepeats(stream *Stream, count int) []uint16 {
	s.picks = slices.Grow(s.picks[:0], count)[:count]
	var fraction, user uint64
	left := 0
	for i := range s.picks {
		if left == 0 {
			fraction, left = stream.Uint64(), s.picksPerDraw
		}
		left--
		user, fraction = bits.Mul64(fraction, uint64(len(s.order)))
		s.picks[i] = uint16(user)
	}
	return s.picks
}

// Every returns count users, a step apart from the first on, starting the list
// at a random one of them.
func (s *Subset) Every(stream *Stream, count int, first, step uint64) []uint16 {
	s.picks = slices.Grow(s.picks[:0], count)[:count]
	k := stream.Below(uint64(count))
	for i := range s.picks {
		s.picks[i] = uint16(first + k*step)
		if k++; k == uint64(count) {
			k = 0
		}
	}
	return s.picks
}
