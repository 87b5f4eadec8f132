package model

import (
	"cmp"
	"fmt"
	"math"

	"github.com/fivenines/fivenines/model/internal/cell"
	"github.com/fivenines/fivenines/model/internal/custom"
	"github.com/fivenines/fivenines/model/internal/decode"
	"github.com/fivenines/fivenines/model/internal/packet"
)

// Phase is what a [Policy] sees, and takes its decisions. Its methods name packets
// by their places in Packets. An impossible decision ends the simulation with an error.
type Phase struct {
	Packets []Packet // all that wait, the older first
	Blocks  int

	link     *custom.Link
	config   cell.Config
	name     string
	phase    *cell.Phase
	decision *cell.Decision
	decided  []bool
	err      error
}

// Packet is a waiting packet, with the values that formulas know by the same names.
type Packet struct {
	User                        int // from 0
	Round, RoundsLeft, Attempts int
	Distance, PathlossDB        float64
	Residual, ErrorBudget       float64 // Residual is 0 under [FiniteIR]
	Gain                        float64 // 0 except under [FiniteIR]
}

func (p *Phase) begin(phase *cell.Phase, d *cell.Decision) {
	p.phase, p.decision, p.err, p.Blocks = phase, d, nil, p.config.Blocks
	p.Packets, p.decided = p.Packets[:0], p.decided[:0]
	for i := range phase.Queue {
		q := &phase.Queue[i]
		packet := Packet{
			User: int(q.User), Round: int(q.Round), RoundsLeft: int(p.config.LastRound - q.Round), Attempts: q.Attempts(),
			Distance: phase.Users.Distance[q.User], PathlossDB: phase.Users.PathlossDB[q.User], Residual: q.Residual, ErrorBudget: p.link.Budget(q),
		}
		if p.config.Combining == decode.ShortBlocks {
			packet.Residual, packet.Gain = 0, q.Gain
		}
		p.Packets, p.decided = append(p.Packets, packet), append(p.decided, false)
	}
}

func (p *Phase) end() error {
	d := p.decision
	if used := len(d.Alone) + len(d.Pairs); used > p.config.Blocks {
		p.refuse("uses %d blocks, and there are %d", used, p.config.Blocks)
	}
	for place, decided := range p.decided {
		if !decided {
			d.Denied = append(d.Denied, packet.Ticket(place))
		}
	}
	return p.err
}

func (p *Phase) refuse(format string, args ...any) {
	p.err = cmp.Or(p.err, fmt.Errorf("the policy %s %s", p.name, fmt.Sprintf(format, args...)))
}

// Random returns a number that is uniform on (0, 1).
func (p *Phase) Random() float64 { return p.phase.Sampler.Choice() }

// Paper returns the paper's plan for a packet on a block of its own. Its power is
// −Inf if the paper's policy would not send it, and the regret is in mW.
func (p *Phase) Paper(i int) (target, powerDBm, regret float64) {
	packet := &p.phase.Queue[i]
	plan, regret := p.link.Paper(packet, p.phase.Users)
	return plan.Failure, p.link.PowerDBm(packet, plan.SNR), regret
}

// PowerFor returns the power in dBm at which a packet alone fails with that probability.
func (p *Phase) PowerFor(i int, target float64) float64 {
	if !(target >= custom.LeastTarget && target <= 1) {
		p.refuse("asks for an error target of %g", target)
		return math.NaN()
	}
	packet := &p.phase.Queue[i]
	return p.link.PowerDBm(packet, p.link.ForTarget(packet, target).SNR)
}

// CanPair reports whether two packets may share a block: under NOMA, of two users,
// and under [CC] not for a second time.
func (p *Phase) CanPair(i, j int) bool {
	a, b := &p.phase.Queue[i], &p.phase.Queue[j]
	return p.config.Capacity > p.config.Blocks && a.User != b.User && (p.config.Combining != decode.Chase || !a.WasPairedWith(&b.Header))
}

// Hold postpones a packet by choice. In its last round that is a decode loss, and no drop.
func (p *Phase) Hold(i int) {
	if p.take(i, 0) {
		p.decision.Held = append(p.decision.Held, packet.Ticket(i))
	}
}

// Send gives a packet a block of its own.
func (p *Phase) Send(i int, powerDBm float64) {
	if p.take(i, powerDBm) {
		p.decision.Alone = append(p.decision.Alone, packet.Ticket(i))
	}
}

// SendPair puts two packets on one block. Under [FiniteIR] the first is decoded first.
func (p *Phase) SendPair(i int, firstDBm float64, j int, secondDBm float64) {
	switch {
	case !p.take(i, firstDBm) || !p.take(j, secondDBm):
	case !p.CanPair(i, j):
		p.refuse("pairs packets of users %d and %d, but a pair needs NOMA, two users, and under cc packets that have not been paired before",
			p.phase.Queue[i].User, p.phase.Queue[j].User)
	default:
		p.decision.Pairs = append(p.decision.Pairs, cell.Pair{Places: [2]int{i, j}, SNRs: [2]float64{p.phase.Queue[i].Plan.SNR, p.phase.Queue[j].Plan.SNR}})
	}
}

// take plans a packet at a power, and reports whether it could.
func (p *Phase) take(i int, powerDBm float64) bool {
	switch {
	case i < 0 || i >= len(p.decided):
		p.refuse("names packet %d, and %d are waiting", i, len(p.decided))
	case p.decided[i]:
		p.refuse("decides on packet %d twice", i)
	case !(powerDBm <= custom.MostDBm):
		p.refuse("gives packet %d a power of %g dBm", i, powerDBm)
	default:
		p.decided[i], p.phase.Queue[i].Plan = true, p.link.ForPower(&p.phase.Queue[i], powerDBm)
		return true
	}
	return false
}
