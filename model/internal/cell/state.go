package cell

import (
	"slices"

	"github.com/fivenines/fivenines/model/internal/blocklength"
	"github.com/fivenines/fivenines/model/internal/packet"
)

// State is all that one phase hands to the next.
type State struct {
	waiting         []packet.Packet
	traffic, fading []float64
	users           []past
}

// Save copies the cell's state between two phases.
func (c *Cell) Save(s *State) {
	s.waiting = append(s.waiting[:0], c.waiting...)
	s.traffic = append(s.traffic[:0], c.Traffic.State()...)
	s.fading = append(s.fading[:0], c.receiver.Fading.State()...)
	s.users = append(s.users[:0], c.report.Memory.all()...)
}

// Load is the inverse of [Cell.Save].
func (c *Cell) Load(s *State) {
	c.waiting = append(c.waiting[:0], s.waiting...)
	copy(c.Traffic.State(), s.traffic)
	copy(c.receiver.Fading.State(), s.fading)
	copy(c.report.Memory.all(), s.users)
}

// Equal reports whether the same numbers would take two states the same way. It may say no where they would.
func (s *State) Equal(other *State) bool {
	return slices.Equal(s.waiting, other.waiting) && slices.Equal(s.traffic, other.traffic) &&
		slices.Equal(s.fading, other.fading) && slices.Equal(s.users, other.users)
}

// KeepsUsersPasts reports whether a state grows with the number of users.
func (c *Cell) KeepsUsersPasts() bool {
	return len(c.receiver.Fading.State()) > 0 || c.report.Memory != nil
}

// Empty removes every packet, and forgets the past.
func (c *Cell) Empty() {
	c.waiting, c.err = c.waiting[:0], nil
	clear(c.Traffic.State())
	clear(c.receiver.Fading.State())
	clear(c.report.Memory.all())
}

// Waiting returns the packets that wait for the next phase, in the order of their events.
func (c *Cell) Waiting() []packet.Packet { return c.waiting }

// Fill gives an empty cell its worst backlog: that many packets in each round but
// the first, none of them sent.
func (c *Cell) Fill(packets int) {
	users := make([]uint16, packets)
	for round := int(c.report.LastRound); round >= 1; round-- {
		for i := range users {
			users[i] = uint16((round*packets + i) % len(c.report.Users.Zone))
		}
		c.waiting = c.enqueue(c.waiting, users)
		for i := range users {
			p := &c.waiting[len(c.waiting)-1-i]
			p.Round, p.History, p.Gathered = uint8(round), 1<<round, blocklength.State{}
			p.Lacks, p.Heard, p.DecodedIn, p.Number = p.Residual, 0, 0, 0
		}
	}
	c.waiting = slices.DeleteFunc(c.waiting, func(p packet.Packet) bool { return p.Round > p.Last })
}
