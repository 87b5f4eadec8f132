package cell

import (
	"math/bits"

	"github.com/fivenines/fivenines/model/internal/blocklength"
)

// MostRounds bounds the rounds of a packet.
const MostRounds = 8

// Packet is one packet that waits to be decoded. A policy writes only its Plan.
type Packet struct {
	Header
	Residual float64 // γ, the SNR still missing, under Chase and Incremental
	Budget   float64 // Θ, under the same
	Price    float64 // the transmit power of one unit of received SNR
	Plan     Plan
	// rarity is about the probability of all the bad luck that it has had. Only splitting keeps it.
	rarity   float64
	Gain     float64           // z in this phase, under ShortBlocks
	fade     float64           // the quantile of that gain
	Gathered blocklength.State // under the same
}

// Header is the part of a packet that does not depend on how attempts are combined.
type Header struct {
	User  uint16
	Round uint8
	// History is a leading 1, then a bit for each past round: 1 if the packet was sent.
	History uint8
	denied  uint8 // how often it asked for a block and was not sent
	// For each past round, the number from 1 of its pair within that phase, or 0.
	pairedIn [MostRounds]uint16
}

// Plan is how a packet would be sent on a block of its own. It stays as it is
// until the policy writes it again.
type Plan struct {
	SNR     float64 // received; its mean unless gains are known
	Failure float64 // the probability of failing at that SNR
}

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
