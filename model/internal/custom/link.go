// Package custom runs users' policies: those in formulas, and those in Go.
package custom

import (
	"github.com/fivenines/fivenines/internal/base/portable"
	"github.com/fivenines/fivenines/model/internal/channel"
	"github.com/fivenines/fivenines/model/internal/decode"
	"github.com/fivenines/fivenines/model/internal/layout"
	"github.com/fivenines/fivenines/model/internal/packet"
	"github.com/fivenines/fivenines/model/internal/paper"
	"github.com/fivenines/fivenines/model/internal/paper/finite"
	"github.com/fivenines/fivenines/model/internal/paper/targets"
	"github.com/fivenines/fivenines/model/internal/sample"
)

// Link answers what a policy may ask about one packet on a block of its own.
type Link struct {
	paper.Config
	law        *channel.Law
	milliwatts float64 // of the noise
	targets    [sample.MostClasses]*targets.Policy
	finite     [sample.MostClasses]*finite.Policy
	knowsGains bool
}

// NewLink returns the link of a cell.
func NewLink(c paper.Config) *Link {
	l := &Link{Config: c, law: channel.NewLaw(c.Cell.Antennas), milliwatts: portable.FromDecibels(c.NoiseDBm)}
	if l.knowsGains = c.Cell.Combining == decode.ShortBlocks; l.knowsGains {
		l.finite = c.Finite()
	} else {
		l.targets = c.Targets()
	}
	return l
}

// Paper returns the paper's plan from the packet's present state, and its regret in mW.
func (l *Link) Paper(p *packet.Packet, users *layout.Users) (plan packet.Plan, regret float64) {
	perSNR := float64(users.Pathloss[p.User] * l.milliwatts)
	if l.knowsGains {
		f := l.finite[p.Class].Plan(&p.Gathered, int(p.Round), p.Gain)
		return packet.Plan{SNR: f.SNR, Failure: f.Failure}, max(f.Regret, 0) * perSNR
	}
	var t targets.Plan
	switch {
	case p.Residual == 0:
		t.Target = 1
	case p.NeverSent():
		t = l.targets[p.Class].Plan(p.History, p.Residual, 0)
	default:
		t = l.targets[p.Class].PlanFrom(p.Residual, p.Budget, int(p.Last-p.Round)+1)
	}
	return packet.Plan{SNR: t.SNR, Failure: t.Target}, t.Regret * perSNR
}

// HasPaper reports whether the paper has a plan for a packet.
func (l *Link) HasPaper(p *packet.Packet) bool { return l.knowsGains || l.targets[p.Class] != nil }

// Budget is Θ.
func (l *Link) Budget(p *packet.Packet) float64 {
	if l.knowsGains {
		return l.finite[p.Class].LastFailure(&p.Gathered)
	}
	return p.Budget
}

// LeastTarget is the strictest error target that pairs can be planned for.
const LeastTarget = 1e-20

// ForTarget returns the plan that meets an error target. At 1 it needs no power.
func (l *Link) ForTarget(p *packet.Packet, target float64) packet.Plan {
	switch {
	case target >= 1:
		return packet.Plan{Failure: 1}
	case l.knowsGains:
		return l.forSNR(p, l.Cell.Links[p.Class].Code.SINRFor(&p.Gathered, target))
	}
	return packet.Plan{SNR: 1 / l.law.Threshold(target) * p.Residual, Failure: target}
}

// MostDBm bounds a power, so that no sum overflows.
const MostDBm = 500

// ForPower returns the plan of sending at that power.
func (l *Link) ForPower(p *packet.Packet, dBm float64) packet.Plan { return l.forSNR(p, l.SNR(p, dBm)) }

// SNR is what a power gives.
func (l *Link) SNR(p *packet.Packet, dBm float64) float64 {
	return portable.FromDecibels(max(dBm, -MostDBm)-l.NoiseDBm) / p.Price
}

func (l *Link) forSNR(p *packet.Packet, snr float64) packet.Plan {
	if l.knowsGains {
		_, failure := l.Cell.Links[p.Class].Code.After(&p.Gathered, snr)
		return packet.Plan{SNR: snr, Failure: failure}
	}
	return packet.Plan{SNR: snr, Failure: l.law.Below(p.Residual / snr)}
}

// PowerDBm is what an SNR costs; −Inf for 0.
func (l *Link) PowerDBm(p *packet.Packet, snr float64) float64 {
	return portable.Log(snr*p.Price)/portable.NepersPerDB + l.NoiseDBm
}
