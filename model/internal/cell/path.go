package cell

import "github.com/fivenines/fivenines/model/internal/rare"

// Path is a cell as splitting sees it.
type Path struct {
	*Cell
	// OwnExpected is UndecodedExpected along this path alone, without weights.
	OwnExpected float64

	sums   *Weighted
	slots  *Slots
	redone bool
	scores rare.Scores
	sure   [1]float64
}

// Slots hold saved states. The zero value is ready, and any paths may use it again.
type Slots []state

// NewPaths returns a trunk and a branch that add to the same sums.
func NewPaths(config Config, users *Users, policy Policy, sums *Weighted, slots *Slots) (trunk, branch *Path) {
	newPath := func() *Path {
		p := &Path{Cell: New(config, users, policy), sums: sums, slots: slots, sure: [1]float64{1}}
		if sums.Tails != nil {
			p.watch = func(*Report) {}
		}
		return p
	}
	return newPath(), newPath()
}

// Save copies the state to a slot.
func (p *Path) Save(slot int) {
	for len(*p.slots) <= slot {
		*p.slots = append(*p.slots, state{})
	}
	saved := &(*p.slots)[slot]
	saved.queue, saved.clock = append(saved.queue[:0], p.phase.Queue...), p.clock
}

// Load takes the state from a slot.
func (p *Path) Load(slot int) {
	saved := &(*p.slots)[slot]
	p.phase.Queue, p.clock = append(p.phase.Queue[:0], saved.queue...), saved.clock
}

// Gauges is the number of gauges that [Path.Read] fills. Together they follow a
// burst of traffic from its arrival, through the rounds, to the outage or the
// costly last attempts that it causes. The first counts all packets. For k from 1
// to L, gauge k counts those in round k or later, and gauge L + k those that were
// denied a block k times or more.
func (c *Config) Gauges() int { return 2*int(c.LastRound) + 1 }

// Read describes the packets that wait, and the law of those to come.
func (p *Path) Read(r *rare.Reading) {
	last, queue := int(p.config.LastRound), p.phase.Queue
	var rounds, denials [MostRounds]int
	r.Rarity = 1
	for i := range queue {
		rounds[queue[i].Round%MostRounds]++
		denials[queue[i].denied%MostRounds]++
		r.Rarity = smaller(r.Rarity, queue[i].rarity)
	}
	r.Gauges[0] = len(queue)
	for k, older, denied := last, 0, 0; k >= 1; k-- {
		older, denied = older+rounds[k], denied+denials[k]
		r.Gauges[k], r.Gauges[last+k] = older, denied
	}
	if p.config.Traffic.Period > 0 {
		r.Inflows = [rare.Regimes]rare.Inflow{{Chance: 1, Probability: p.sure[:], Least: p.due()}}
		return
	}
	chance := p.alarmChance()
	for regime, count := range p.config.Traffic.Counts {
		if r.Inflows[regime].Chance = [...]float64{1 - chance, chance}[regime]; count != nil {
			r.Inflows[regime].Probability, r.Inflows[regime].Least = count.Probability, count.Least
		}
	}
}

// Draw returns the next phase's traffic.
func (p *Path) Draw() rare.Input { return p.drawInput() }

// Step simulates a phase with that traffic.
func (p *Path) Step(in rare.Input) *rare.Luck {
	p.arrive(in)
	p.track(rare.Natural)
	p.decide()
	p.carryOut()
	p.redone = false
	p.OwnExpected += p.Tally.UndecodedExpected
	if p.config.Combining != ShortBlocks && p.sentInLastRound(p.carried) == 2*len(p.decision.Pairs)+len(p.decision.Alone) {
		return nil // whatever befell them, they are gone, and were counted in expectation
	}
	return &p.luck.Luck
}

// Redo simulates the latest phase again, with other luck. Unless the policy saw
// the gains, its decision stands.
func (p *Path) Redo(law int) *rare.Luck {
	counts := p.Tally.Counts
	p.phase.Queue, p.carried = p.carried, p.phase.Queue
	p.track(law)
	if p.config.Combining == ShortBlocks {
		for i := range p.phase.Queue {
			packet := &p.phase.Queue[i]
			packet.pairedIn[packet.Round] = 0
		}
		p.decide()
	}
	p.carryOut()
	p.Tally.Counts, p.redone = counts, true
	return &p.luck.Luck
}

func (p *Path) track(law int) {
	p.luck.track(p.phase.Queue, p.config.Capacity, law)
	p.foresight.begin(len(p.phase.Queue))
}
