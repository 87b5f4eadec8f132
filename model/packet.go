package model

import (
	"github.com/fivenines/fivenines/model/internal/paper/finite"
	"github.com/fivenines/fivenines/model/internal/paper/targets"
)

// packet is one packet that waits to be decoded.
type packet struct {
	header
	statistical targets.State // under CC and IR
	finite      finite.Packet // under FiniteIR
}

// header is the part of a packet that does not depend on the HARQ mode.
type header struct {
	user   uint16
	round  uint8
	denied uint8 // how often it asked for a block and got none
	// For each past round, the number from 1 of its pair within that phase, or 0.
	pairedIn [maxRetransmissionsChase + 1]uint16
}

// wasPairedWith reports whether the two packets shared a block in an earlier phase.
func (p *header) wasPairedWith(other *header) bool {
	for ago := uint8(1); ago <= min(p.round, other.round); ago++ {
		if pair := p.pairedIn[p.round-ago]; pair != 0 && pair == other.pairedIn[other.round-ago] {
			return true
		}
	}
	return false
}
