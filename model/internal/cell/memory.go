package cell

import (
	"cmp"
	"slices"

	"github.com/fivenines/fivenines/model/internal/packet"
)

// Memory is what the cell remembers of each user: its run of losses, and its last gain.
type Memory struct {
	users    []past
	antennas float64
	ending   []*packet.Event
}

// past is one user's. Its packets are numbered in their order of arrival, which is also the
// order in which they reach their last round.
type past struct {
	arrived    uint32 // the number of its latest packet
	oldest     uint32 // and of the oldest whose fate is open
	latestLost uint32
	run        uint32 // of losses that ends with that one
	ending     uint32 // its packets in their last round, while a phase is resolved
	gain       float64
	copies     float64 // of this phase, that gain is the mean of so far
}

// Run is about a packet in its last round.
type Run struct {
	Place int32 // in the queue
	User  uint16
	Risk  float64 // that it is lost, given the fates before it
	// Excess is by how many the losses right before it exceed those that a machine survives.
	Excess int
	// Whole is false if those losses go back to the start, so that there may have been more.
	Whole bool
}

// FollowRuns says whether reports are to have their Runs. The cell must be emptied after it.
func (c *Cell) FollowRuns(wanted bool) {
	r := &c.report
	if !wanted && !c.config.Remembers {
		r.Memory = nil
	} else if r.Memory == nil {
		r.Memory = &Memory{users: make([]past, len(r.Users.Zone)), antennas: float64(c.config.Antennas)}
	}
}

func (m *Memory) all() []past {
	if m == nil {
		return nil
	}
	return m.users
}

// LastGain is the mean gain of a user's transmissions in the latest phase in which it sent.
func (m *Memory) LastGain(user uint16) float64 { return cmp.Or(m.users[user].gain, m.antennas) }

// LossesInRow is the run of a waiting packet's user, as far as its packets' fates are known in order.
func (m *Memory) LossesInRow(user uint16) int {
	u := &m.users[user]
	return int(u.runBefore(u.oldest))
}

func (u *past) runBefore(number uint32) uint32 {
	if u.latestLost+1 != number {
		return 0
	}
	return u.run
}

// meet numbers that many new packets, and finds each user's oldest if a policy will ask.
func (m *Memory) meet(queue []packet.Packet, arrivals int, asked bool) {
	for i := len(queue) - arrivals; i < len(queue); i++ {
		u := &m.users[queue[i].User]
		u.arrived++
		queue[i].Number = u.arrived
	}
	if !asked {
		return
	}
	for i := range queue {
		u := &m.users[queue[i].User]
		u.oldest, u.copies = u.arrived+1, 0
	}
	for i := range queue {
		if p := &queue[i]; p.Round == 0 || p.DecodedIn == 0 {
			m.users[p.User].oldest = min(m.users[p.User].oldest, p.Number)
		}
	}
}

// note learns from a phase's events, and gives the report its Runs.
func (m *Memory) note(r *Report, config *Config) {
	for i := 0; i < len(r.Events) && config.Remembers; i++ {
		if e := &r.Events[i]; e.Sent() {
			u := &m.users[e.User]
			u.gain, u.copies = (float64(u.gain*u.copies)+r.Queue[e.Place].Gain)/(u.copies+1), u.copies+1
		}
	}
	m.ending, r.Runs = m.ending[:0], r.Runs[:0]
	for i := range r.Events {
		if e := &r.Events[i]; e.InLastRound() {
			m.ending = append(m.ending, e)
			m.users[e.User].ending++
		}
	}
	if slices.ContainsFunc(m.ending, (*packet.Event).Undecoded) { // otherwise their order makes no difference
		slices.SortFunc(m.ending, func(a, b *packet.Event) int {
			return cmp.Or(cmp.Compare(a.User, b.User), cmp.Compare(r.Queue[a.Place].Number, r.Queue[b.Place].Number))
		})
	}
	for _, e := range m.ending {
		r.Runs = append(r.Runs, m.end(&r.Queue[e.Place], e, config))
	}
	for _, e := range m.ending {
		m.users[e.User].ending = 0
	}
}

// end follows a packet's last round. Its loss is counted if another of its user's ends in the same
// phase, since its risk was worked out without regard to that one's fate.
func (m *Memory) end(p *packet.Packet, e *packet.Event, config *Config) Run {
	u := &m.users[e.User]
	before := u.runBefore(p.Number)
	run := Run{Place: e.Place, User: e.User, Risk: e.Risk, Excess: int(before) - config.Links[p.Class].Survival, Whole: p.Number > before+1}
	if u.ending > 1 || e.Outcome == packet.FadeDropped {
		run.Risk = 0
		if e.Undecoded() {
			run.Risk = 1
		}
	}
	if e.Undecoded() {
		u.latestLost, u.run = p.Number, before+1
	}
	return run
}

// Burden gives each user of an empty cell a run of that many losses.
func (c *Cell) Burden(losses uint32) {
	for user := range c.report.Memory.all() {
		c.report.Memory.users[user] = past{arrived: losses, latestLost: losses, run: losses}
	}
}

// Stuck counts the users that have had many packets, and lost them all.
func (c *Cell) Stuck() (users int) {
	for _, u := range c.report.Memory.all() {
		if u.run > packet.MostRounds && u.run == u.latestLost && u.arrived <= u.run+packet.MostRounds {
			users++
		}
	}
	return users
}
