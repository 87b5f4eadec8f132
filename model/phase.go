package model

import (
	"cmp"
	"fmt"
	"math"

	"github.com/fivenines/fivenines/model/internal/cell"
	"github.com/fivenines/fivenines/model/internal/curve"
	"github.com/fivenines/fivenines/model/internal/custom"
	"github.com/fivenines/fivenines/model/internal/decode"
	"github.com/fivenines/fivenines/model/internal/packet"
	"github.com/fivenines/fivenines/model/internal/paper"
)

// Phase is what a [Policy] sees, and takes its decisions. Its methods name packets
// by their places in Packets. An impossible decision ends the simulation with an error.
type Phase struct {
	Packets []Packet // all that wait, the older first
	Blocks  int

	link     *custom.Link
	classes  []Class
	places   []int // of Packets, in the queue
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
	Residual, ErrorBudget       float64 // Residual is 0 under [FiniteIR], and both under [GrantFree]
	Gain                        float64 // 0 except under [FiniteIR]
	Class                       string  // its name; empty where there are no classes
}

func (p *Phase) begin(phase *cell.Phase, d *cell.Decision) {
	config := &p.link.Cell
	p.phase, p.decision, p.err, p.Blocks = phase, d, nil, config.Blocks
	p.Packets, p.decided, p.places = p.Packets[:0], p.decided[:0], p.places[:0]
	for place := range phase.Queue {
		q := &phase.Queue[place]
		link := &config.Links[q.Class]
		packet := Packet{
			User: int(q.User), Round: int(q.Round), RoundsLeft: int(link.Deadline - q.Round), Attempts: q.Attempts(),
			Distance: phase.Users.Distance[q.User], PathlossDB: phase.Users.PathlossDB[q.User], Residual: q.Residual, ErrorBudget: p.link.Budget(q),
		}
		switch {
		case !link.Sends(q.Round):
			continue
		case config.GrantFree:
			packet.Residual, packet.ErrorBudget = 0, 0
		case config.Combining == decode.ShortBlocks:
			packet.Residual, packet.Gain = 0, q.Gain
		case link.Residual == curve.Never:
			packet.Residual = math.Inf(1)
		}
		if p.classes != nil {
			packet.Class = p.classes[q.Class].Name
		}
		p.Packets, p.decided, p.places = append(p.Packets, packet), append(p.decided, false), append(p.places, place)
	}
}

func (p *Phase) packet(i int) *packet.Packet { return &p.phase.Queue[p.places[i]] }

// scheduled refuses a call that needs a base station that schedules.
func (p *Phase) scheduled(call string) bool {
	if p.link.Cell.GrantFree {
		p.refuse("calls %s, which cannot be combined with access = \"grant_free\"", call)
	}
	return !p.link.Cell.GrantFree
}

// LastGain is |h|² in the latest phase in which a packet's user sent, or the number of antennas
// before that. It needs [RegisterPolicyWithMemory].
func (p *Phase) LastGain(i int) float64 {
	if !p.remembers() {
		return math.NaN()
	}
	return p.phase.Memory.LastGain(p.packet(i).User)
}

// LossesInRow is the present run of losses of a packet's user. It needs [RegisterPolicyWithMemory].
func (p *Phase) LossesInRow(i int) int {
	if !p.remembers() {
		return 0
	}
	return p.phase.Memory.LossesInRow(p.packet(i).User)
}

func (p *Phase) remembers() bool {
	if !p.link.Cell.Remembers {
		p.refuse("asks for a user's past; register it with RegisterPolicyWithMemory")
	}
	return p.link.Cell.Remembers
}

func (p *Phase) end() error {
	d := p.decision
	if p.link.Cell.GrantFree {
		return p.err
	}
	if used := len(d.Alone) + len(d.Pairs); used > p.link.Cell.Blocks {
		p.refuse("uses %d blocks, and there are %d", used, p.link.Cell.Blocks)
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
	packet := p.packet(i)
	if p.scheduled("Paper") && !p.link.HasPaper(packet) {
		p.refuse("asks for the paper's plan, which has none for over %d retransmissions under ir, or for a code whose floor is over a tenth of target_bler", paper.MostIncremental)
	}
	if p.err != nil {
		return math.NaN(), math.NaN(), math.NaN()
	}
	plan, regret := p.link.Paper(packet, p.phase.Users)
	return plan.Failure, p.link.PowerDBm(packet, plan.SNR), regret
}

// PowerFor returns the power in dBm at which a packet alone fails with that probability.
func (p *Phase) PowerFor(i int, target float64) float64 {
	if !(target >= custom.LeastTarget && target <= 1) {
		p.refuse("asks for an error target of %g", target)
		return math.NaN()
	}
	packet := p.packet(i)
	if p.scheduled("PowerFor") && math.IsInf(p.Packets[i].Residual, 1) {
		p.refuse("asks for the power of an error target, but the code's floor is over a tenth of target_bler")
	}
	return p.link.PowerDBm(packet, p.link.ForTarget(packet, target).SNR)
}

// CanPair reports whether two packets may share a block: under NOMA, of two users,
// and under [CC] not for a second time.
func (p *Phase) CanPair(i, j int) bool {
	a, b := p.packet(i), p.packet(j)
	return p.link.Cell.Capacity > p.link.Cell.Blocks && a.User != b.User && (p.link.Cell.Combining != decode.Chase || !a.WasPairedWith(&b.Header))
}

// Hold postpones a packet by choice. In its last round that is a decode loss, and no drop.
func (p *Phase) Hold(i int) {
	if p.scheduled("Hold") && p.take(i, 0) {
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
	case !p.scheduled("SendPair") || !p.take(i, firstDBm) || !p.take(j, secondDBm):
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
		p.decided[i], p.packet(i).Plan = true, p.link.ForPower(p.packet(i), powerDBm)
		return true
	}
	return false
}
