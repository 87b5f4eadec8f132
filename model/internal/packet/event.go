package packet

import "github.com/fivenines/fivenines/model/internal/sample"

// Outcome is what became of a packet in one phase. Unless it was decoded, it waits for
// its next round, or in its last is lost.
type Outcome uint8

// The outcomes.
const (
	Decoded     Outcome = iota
	Failed              // sent, and not decoded
	Redundant           // sent, though it had been decoded
	Missed              // its device did not hear the grant
	Held                // it asked for no block: postponed, or given up
	Denied              // it found no room: postponed, or dropped
	FadeDropped         // its gain was under the policy's threshold, in its last round
	Outcomes
)

// Event is one packet's phase.
type Event struct {
	Place int32 // in the queue
	sample.Owner
	Outcome Outcome
	Limited bool   // its planned power was over the limit
	Pair    uint16 // the number of its pair, from 1; 0 if it had none
	Block   uint16 // under grant-free access, the one that it picked, from 1

	SNR float64 // received, within the power limit; its mean unless gains are known
	// Power is what it spent. A silent device has none, and takes back any offset that the
	// policy counted for it.
	Power   float64
	Failure float64 // the probability of failing at that SNR, alone or where gains are known
	// Risk means something only in its last round: the probability that it is lost, given all that came
	// before the attempt. That has the mean of a count of losses, and far less variance.
	Risk float64
	// SINR is that of a pair, or of any attempt if the cell was asked for detail. Otherwise
	// the decoder may keep there what it needs.
	SINR float64
	// Nearness, on request too, is how near a decoded attempt came to failing, from 0 to 1.
	// Under grant-free access a failed one has it too: the factor by which it fell short.
	Nearness float64
}

// Begin makes it the event of a packet that is sent as planned.
func (e *Event) Begin(place int, p *Packet) {
	*e = Event{}
	e.Place, e.Owner, e.Failure, e.SNR, e.Power = int32(place), p.Owner, p.Plan.Failure, p.Plan.SNR, float64(p.Plan.SNR*p.Price)
}

// KnownSINR is the SINR of an attempt whose gain was known in advance.
func (e *Event) KnownSINR() float64 {
	if e.Pair == 0 {
		return e.SNR
	}
	return e.SINR
}

// Sent reports whether the packet went on the air.
func (e *Event) Sent() bool { return e.Outcome <= Redundant }

// Undecoded reports whether the packet still is.
func (e *Event) Undecoded() bool { return e.Outcome != Decoded && e.Outcome != Redundant }

// NoteSetback appends the place of an event unless it is Decoded. The list must have room.
// It has no branch, which a random outcome would mislead.
func NoteSetback(places []int32, place int, outcome Outcome) []int32 {
	n := len(places)
	places[:n+1][n] = int32(place)
	return places[:n+(int(outcome)+7)>>3]
}
