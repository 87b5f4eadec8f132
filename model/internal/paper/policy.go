// Package paper is the paper's policy: error targets that minimise expected
// power, admission by regret, and the cheapest pairs.
package paper

import (
	"math"
	"slices"

	"github.com/fivenines/fivenines/internal/base/memo"
	"github.com/fivenines/fivenines/model/internal/cell"
	"github.com/fivenines/fivenines/model/internal/curve"
	"github.com/fivenines/fivenines/model/internal/decode"
	"github.com/fivenines/fivenines/model/internal/packet"
	"github.com/fivenines/fivenines/model/internal/paper/finite"
	"github.com/fivenines/fivenines/model/internal/paper/targets"
	"github.com/fivenines/fivenines/model/internal/sample"
)

// Config is all that the policy depends on.
type Config struct {
	Cell     cell.Config
	Symbols  int
	NoiseDBm float64
	PairAll  bool // pair as many packets as possible, not only as many as must be
	// CountsFades is set where known gains are not those of independent Rayleigh fading, so that
	// nothing can be counted by its mean under that.
	CountsFades bool
}

// Tables take up to a tenth of a second to compute, and the points of a sweep
// share a few of them.
var (
	targetTables = memo.New[targets.Config, *targets.Policy](256)
	finiteTables = memo.New[finite.Config, *finite.Policy](32)
)

// Targets returns each class's plans under statistical channel knowledge, or nil where the paper has none.
func (c *Config) Targets() (tables [sample.MostClasses]*targets.Policy) {
	for class, link := range c.Cell.Links {
		key := targets.Config{
			Incremental: c.Cell.Combining == decode.Incremental, Rate: link.Rate, TargetBLER: link.Budget,
			Retransmissions: int(link.LastRound), Antennas: c.Cell.Antennas,
		}
		if !c.Cell.GrantFree && link.Residual < curve.Never && (!key.Incremental || key.Retransmissions <= MostIncremental) {
			tables[class] = targetTables.Get(key, func() (*targets.Policy, bool) { return targets.NewPolicy(key), true })
		}
	}
	return tables
}

// MostIncremental is the most retransmissions that the paper plans for under incremental redundancy.
const MostIncremental = 2

// Finite returns each class's plans for known gains.
func (c *Config) Finite() (tables [sample.MostClasses]*finite.Policy) {
	for class, link := range c.Cell.Links {
		key := finite.Config{
			Rate: link.Rate, TargetBLER: link.Budget, FadeDrop: link.FadeDrop, Symbols: c.Symbols,
			Retransmissions: int(link.LastRound), Antennas: c.Cell.Antennas,
		}
		tables[class] = finiteTables.Get(key, func() (*finite.Policy, bool) { return finite.NewPolicy(key), true })
	}
	return tables
}

// SmoothsPower reports whether a packet's 1/gain may be counted by its mean.
func (c *Config) SmoothsPower(p *packet.Packet) bool {
	return !c.CountsFades && math.IsInf(c.Cell.Links[p.Class].MaxPower, 1)
}

// FadeRisk is what a packet in its last round adds to the fade drops.
func (c *Config) FadeRisk(p *packet.Packet, dropped, blind bool) float64 {
	switch {
	case blind && !c.CountsFades:
		return c.Cell.Links[p.Class].FadeDrop
	case dropped:
		return 1
	}
	return 0
}

// planner is the part of the policy that depends on the HARQ mode.
type planner interface {
	// plan gives each packet its plan for a block of its own, and appends a ticket
	// for it, or else names it in d.Held or d.Fades.
	plan(phase *cell.Phase, d *cell.Decision, tickets []packet.Ticket) []packet.Ticket
}

type policy struct {
	planner   planner
	allotment *Allotment
	capacity  int
	tickets   []packet.Ticket
}

// New returns the policy, for use by one goroutine.
func New(c Config) cell.Policy {
	p := &policy{allotment: NewAllotment(c, NewPricer(c), Admit), capacity: c.Cell.Capacity}
	if c.Cell.Combining == decode.ShortBlocks {
		p.planner = &knownGains{Config: c, finite: c.Finite()}
	} else {
		p.planner = newStatistical(c)
	}
	return p
}

func (p *policy) Decide(phase *cell.Phase, d *cell.Decision) error {
	p.tickets = p.planner.plan(phase, d, slices.Grow(p.tickets[:0], len(phase.Queue)))
	Rank(phase, d, p.tickets)
	d.Alone, d.Denied = Admit(p.tickets, p.capacity)
	return p.allotment.Allot(phase, d)
}
