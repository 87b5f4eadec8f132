// Package decode is the receiver: it has a decoder for each way of combining a packet's
// attempts. Noise has power 1.
package decode

import (
	"slices"

	"github.com/fivenines/fivenines/model/internal/blocklength"
	"github.com/fivenines/fivenines/model/internal/curve"
	"github.com/fivenines/fivenines/model/internal/fading"
	"github.com/fivenines/fivenines/model/internal/packet"
	"github.com/fivenines/fivenines/model/internal/sample"
)

// Decoder settles attempts. An event comes to it with its SNR, and as Missed or else
// Decoded. It turns those that fail to Failed, and gives each of a last round its Risk.
type Decoder interface {
	// Observe tells the packets what the base station knows before it decides.
	Observe(queue []packet.Packet, pathloss []float64)
	// Alone settles attempts on a block each, and notes the setbacks among them. The first
	// is that far into the phase's events.
	Alone(queue []packet.Packet, events []packet.Event, from int, setbacks []int32) []int32
	// Pair settles two attempts on one block.
	Pair(queue []packet.Packet, events *[2]packet.Event)
	// Keep adds a failed attempt to what the receiver has of a packet.
	Keep(*packet.Packet, *packet.Event)
}

// Combining is how the receiver puts a packet's attempts together.
type Combining int

// The kinds of combining.
const (
	Chase       Combining = iota
	Incremental           // redundancy
	ShortBlocks           // incremental redundancy with finite blocklength and known gains
)

// Config describes the links from the devices to the receiver.
type Config struct {
	Combining   Combining
	Links       []Link // one for each class
	Antennas    int
	SICResidual float64 // β
	GrantLoss   float64
	GrantFree   bool // any number of packets can meet on a block
	KeepsGains  bool // each attempt's gain is to be left in its packet
}

// Link is how the packets of a class are sent.
type Link struct {
	// Deadline is the last round that a packet could use, and LastRound the last that it does.
	Deadline, LastRound uint8
	Rate                float64           // log₂(1 + γ)
	Residual, Budget    float64           // γ and Θ of a new packet
	Code                *blocklength.Code // under ShortBlocks
	FadeDrop            float64           // likewise
	Curve               *curve.Curve      // nil where γ is the threshold itself
	MaxPower            float64           // +Inf for no limit
	Survival            int               // the losses in a row that a machine survives

	// Under grant-free access.
	Rounds uint8   // a bit for each in which a packet is sent
	SNR    float64 // that a device aims at
}

// Sends reports whether a device under grant-free access sends in that round, unless it has heard of its success.
func (l *Link) Sends(round uint8) bool { return l.Rounds>>round&1 == 1 }

// HasCurves reports whether any class has one.
func (c *Config) HasCurves() bool {
	return slices.ContainsFunc(c.Links, func(l Link) bool { return l.Curve != nil })
}

// LastRound is the latest of any class.
func (c *Config) LastRound() (round uint8) {
	for i := range c.Links {
		round = max(round, c.Links[i].LastRound)
	}
	return round
}

// Detail is how much of an event a decoder works out. It moves no trajectory.
type Detail uint8

// The degrees of detail.
const (
	Usual    Detail = iota
	Outcomes        // without Risk, where that takes time
	Full            // with the SINR and Nearness of decoded attempts
)

// Receiver is what every decoder works with.
type Receiver struct {
	Config
	Fading  fading.Law
	Sampler *sample.Sampler
	Detail  Detail
}

// Zeta returns ζ, the share of a packet's interference that is left once its
// earlier copies have been used to cancel it.
func (c *Config) Zeta(p *packet.Packet) float64 {
	if c.Combining != Chase {
		return 1
	}
	if link := &c.Links[p.Class]; link.Curve == nil {
		return 1 / (1 + (link.Residual - p.Residual))
	}
	return 1 / (1 + p.Heard)
}

// Needs is the SINR that would decode a packet.
func (c *Config) Needs(p *packet.Packet) float64 {
	if c.Links[p.Class].Curve != nil {
		return p.Lacks
	}
	return p.Residual
}

// orMissed returns the probability of failing or missing the grant.
func (c *Config) orMissed(failure float64) float64 {
	return c.GrantLoss + float64((1-c.GrantLoss)*failure)
}

// besidePartner returns a paired packet's risk, from its probabilities of failing
// with its partner on the air and silent.
func (c *Config) besidePartner(together, alone float64) float64 {
	return c.orMissed(float64((1-c.GrantLoss)*together) + float64(c.GrantLoss*alone))
}

// count gives an attempt that has been settled the risk of its outcome.
func count(e *packet.Event) {
	if e.Risk = 0; e.Outcome == packet.Failed || e.Outcome == packet.Missed {
		e.Risk = 1
	}
}

// settle has no branch, which a random outcome would mislead.
func settle(e *packet.Event, failed bool) {
	outcome := packet.Decoded
	if failed {
		outcome = packet.Failed
	}
	e.Outcome = outcome
}
