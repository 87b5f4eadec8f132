package sample

import "github.com/fivenines/fivenines/model/internal/blocklength"

// A meeting moves another copy onto the subject's block, or off it. A copy that drew its block anew
// would mostly go from one other block to another, which costs a replay and changes nothing.

// meet works out the number that a meeting changes, and reports false if Hastings's ratio refuses it.
func (t *Tape) meet(m *Move) bool {
	own, other := t.partiesTo(m)
	if own == nil || other == nil {
		return false
	}
	blockOf := func(e *entry) int { return min(int(e.u*float64(m.Blocks)), m.Blocks-1) }
	// There is one way to join, and a way to leave for each other block.
	block, way := blockOf(own), int(below(scramble(m.Seed+1), uint64(m.Blocks-1)))
	if blockOf(other) == block {
		block = (block + 1 + way) % m.Blocks
	} else if way > 0 {
		return false
	}
	u := (float64(block) + unit(scramble(m.Seed+2))) / float64(m.Blocks)
	m.met = entry{other.key, -blocklength.MarginFor(u), u}
	return true
}

// partiesTo finds the subject's block in a move's round, and that of one other copy, by lot.
// Which copies are sent in that phase does not depend on these numbers.
func (t *Tape) partiesTo(m *Move) (own, other *entry) {
	entries, highest := t.during(int(m.Only.Arrival)+m.Round), uint64(0)
	for i := range entries {
		switch e := &entries[i]; {
		case e.key.site() != Block:
		case e.key.isOf(m.Only):
			own = e
		case scramble(uint64(e.key)+m.Seed) >= highest:
			other, highest = e, scramble(uint64(e.key)+m.Seed)
		}
	}
	return own, other
}
