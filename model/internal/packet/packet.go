// Package packet is the packets that wait in a cell, and the events that befall them.
package packet

import (
	"math/bits"

	"github.com/fivenines/fivenines/model/internal/blocklength"
	"github.com/fivenines/fivenines/model/internal/sample"
)

// MostRounds bounds the rounds of a packet.
const MostRounds = 8

// Packet is one packet that waits to be decoded. A policy writes only its Plan.
type Packet struct {
	Header
	Residual float64 // γ, the SNR still missing, where a threshold decides
	Budget   float64 // Θ, under the same
	Price    float64 // the transmit power of one unit of received SNR
	Plan     Plan
	Gain     float64           // z in this phase: known in advance under short blocks, and otherwise kept only on request
	Gathered blocklength.State // under short blocks

	// Under a code's curve: what its hidden threshold still lacks, the sum of its SINRs, and
	// whether that threshold lies beyond the curve's last row.
	Lacks, Heard float64
	Beyond       bool
	// DecodedIn is 1 + the round of its decoding, for a device that has yet to hear of it.
	DecodedIn uint8
	// Number counts its user's packets from 1, where the cell remembers.
	Number uint32
}

// Header is the part of a packet that does not depend on how attempts are combined.
type Header struct {
	sample.Owner
	// History is a leading 1, then a bit for each past round: 1 if the packet was sent.
	History uint8
	Class   uint8
	// For each past round, the number from 1 of its pair within that phase, or 0.
	pairedIn [MostRounds]uint16
}

// Plan is how a packet would be sent on a block of its own. It stays as it is
// until the policy writes it again.
type Plan struct {
	SNR     float64 // received; its mean unless gains are known
	Failure float64 // the probability of failing at that SNR
}

// MoveOn takes a packet to its next round, after that event.
func (h *Header) MoveOn(e *Event) {
	if e.Pair != 0 {
		h.pairedIn[e.Round%MostRounds] = e.Pair
	}
	h.Round, h.History = e.Round+1, h.History<<1|sentBit[e.Outcome%8]
}

var sentBit = [8]uint8{Decoded: 1, Failed: 1, Redundant: 1}

// Attempts is the number of transmissions that were made.
func (h *Header) Attempts() int { return bits.OnesCount8(h.History) - 1 }

// NeverSent reports whether the packet has skipped all its rounds so far.
func (h *Header) NeverSent() bool { return h.History&(h.History-1) == 0 }

// WasPaired reports whether the packet has ever shared a block.
func (h *Header) WasPaired() bool { return h.pairedIn != [MostRounds]uint16{} }

// WasPairedWith reports whether the two packets shared a block in an earlier phase.
func (h *Header) WasPairedWith(other *Header) bool {
	for ago := uint8(1); ago <= min(h.Round, other.Round); ago++ {
		if pair := h.pairedIn[h.Round-ago]; pair != 0 && pair == other.pairedIn[other.Round-ago] {
			return true
		}
	}
	return false
}
