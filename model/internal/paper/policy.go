// Package paper is the paper's policy: error targets that minimise expected
// power, admission by regret, and the cheapest pairs.
package paper

import (
	"slices"

	"github.com/fivenines/fivenines/internal/base/memo"
	"github.com/fivenines/fivenines/model/internal/cell"
	"github.com/fivenines/fivenines/model/internal/decode"
	"github.com/fivenines/fivenines/model/internal/packet"
	"github.com/fivenines/fivenines/model/internal/paper/finite"
	"github.com/fivenines/fivenines/model/internal/paper/targets"
)

// Config is all that the policy depends on.
type Config struct {
	Cell                       cell.Config
	Rate, TargetBLER, FadeDrop float64
	Symbols                    int
	NoiseDBm                   float64
	PairAll                    bool // pair as many packets as possible, not only as many as must be
}

// Tables take up to a tenth of a second to compute, and the points of a sweep
// share a few of them.
var (
	targetTables = memo.New[targets.Config, *targets.Policy](256)
	finiteTables = memo.New[finite.Config, *finite.Policy](32)
)

// Targets returns the plans under statistical channel knowledge.
func (c *Config) Targets() *targets.Policy {
	key := targets.Config{Incremental: c.Cell.Combining == decode.Incremental, Rate: c.Rate, TargetBLER: c.TargetBLER, Retransmissions: int(c.Cell.LastRound), Antennas: c.Cell.Antennas}
	return targetTables.Get(key, func() (*targets.Policy, bool) { return targets.NewPolicy(key), true })
}

// Finite returns the plans for known gains.
func (c *Config) Finite() *finite.Policy {
	key := finite.Config{Rate: c.Rate, TargetBLER: c.TargetBLER, FadeDrop: c.FadeDrop, Symbols: c.Symbols, Retransmissions: int(c.Cell.LastRound), Antennas: c.Cell.Antennas}
	return finiteTables.Get(key, func() (*finite.Policy, bool) { return finite.NewPolicy(key), true })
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
		p.planner = &knownGains{cell: c.Cell, finite: c.Finite(), fadeDrop: c.FadeDrop}
	} else {
		p.planner = &statistical{cell: c.Cell, targets: c.Targets()}
	}
	return p
}

func (p *policy) Decide(phase *cell.Phase, d *cell.Decision) error {
	p.tickets = p.planner.plan(phase, d, slices.Grow(p.tickets[:0], len(phase.Queue)))
	Rank(phase, d, p.tickets)
	d.Alone, d.Denied = Admit(p.tickets, p.capacity)
	return p.allotment.Allot(phase, d)
}
