package cell

import (
	"slices"

	"github.com/fivenines/fivenines/model/internal/blocklength"
	"github.com/fivenines/fivenines/model/internal/random"
	"github.com/fivenines/fivenines/model/internal/rare"
)

// The regimes of the traffic.
const (
	calm = iota
	alarm
)

// Traffic is how packets arrive.
type Traffic struct {
	Counts  [rare.Regimes]*random.Count // of a phase's packets, when calm and in an alarm; none with a Period
	Repeats bool                        // a user may get several packets in one phase
	Period  uint64                      // if positive, user i gets one in the phases t ≡ i
	// The probabilities that an alarm starts and ends, at the start of a phase.
	AlarmStart, AlarmEnd float64
}

// clock is the state of the traffic. It starts as it would be at a random time.
type clock struct {
	started bool
	regime  int
	turn    uint64 // the next phase's place in the period
}

// alarmChance is the probability that the next phase is in an alarm.
func (c *Cell) alarmChance() float64 {
	switch t := &c.config.Traffic; {
	case t.AlarmStart == 0:
		return 0
	case !c.clock.started:
		return t.AlarmStart / (t.AlarmStart + t.AlarmEnd)
	case c.clock.regime == alarm:
		return 1 - t.AlarmEnd
	default:
		return t.AlarmStart
	}
}

func (c *Cell) drawInput() (in rare.Input) {
	t := &c.config.Traffic
	if t.Period > 0 {
		return rare.Input{Count: c.due()}
	}
	if t.AlarmStart > 0 && c.traffic.Uniform() < c.alarmChance() {
		in.Regime = alarm
	}
	in.Count = t.Counts[in.Regime].Draw(&c.traffic)
	return in
}

// due is the number of users whose turn it is under periodic traffic.
func (c *Cell) due() int {
	period := c.config.Traffic.Period
	if !c.clock.started {
		c.clock = clock{started: true, turn: c.traffic.Below(period)}
	}
	return int((uint64(len(c.Tally.Arrived)) + period - 1 - c.clock.turn) / period)
}

// arrive adds a phase's new packets, in a random order.
func (c *Cell) arrive(in rare.Input) {
	var users []uint16
	switch t := &c.config.Traffic; {
	case t.Period > 0:
		users = c.subset.Every(&c.traffic, in.Count, c.clock.turn, t.Period)
		if c.clock.turn++; c.clock.turn == t.Period {
			c.clock.turn = 0
		}
	case t.Repeats:
		users = c.subset.DrawWithRepeats(&c.traffic, in.Count)
	default:
		users = c.subset.Draw(&c.traffic, in.Count)
	}
	c.clock.started, c.clock.regime = true, in.Regime
	c.enqueue(users)
}

func (c *Cell) enqueue(users []uint16) {
	waiting := len(c.phase.Queue)
	c.phase.Queue = slices.Grow(c.phase.Queue, len(users))[:waiting+len(users)]
	arrivals, arrived, pathloss := c.phase.Queue[waiting:][:len(users)], c.Tally.Arrived, c.phase.Users.Pathloss
	residual, budget := c.config.Residual, c.config.Budget
	for i, user := range users {
		p := &arrivals[i]
		p.Header = Header{User: user, History: 1}
		p.Residual, p.Budget, p.Price, p.rarity = residual, budget, pathloss[user], 1
		arrived[user]++
	}
}

// Fill gives an empty cell its worst backlog: that many packets in each round but
// the first, none of them sent.
func (c *Cell) Fill(packets int) {
	users := make([]uint16, packets)
	for round := int(c.config.LastRound); round >= 1; round-- {
		for i := range users {
			users[i] = uint16((round*packets + i) % len(c.Tally.Arrived))
		}
		c.enqueue(users)
		for i := range users {
			p := &c.phase.Queue[len(c.phase.Queue)-1-i]
			p.Round, p.History, p.denied, p.Gathered = uint8(round), 1<<round, uint8(round), blocklength.State{}
		}
	}
}

// Backlog is the number of phases that the waiting packets have waited, together.
func (c *Cell) Backlog() (phases int) {
	for i := range c.phase.Queue {
		phases += int(c.phase.Queue[i].Round)
	}
	return phases
}
