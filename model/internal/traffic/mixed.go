package traffic

import "github.com/fivenines/fivenines/model/internal/sample"

// Source is the traffic of one class: periodic if it has a period, and otherwise random.
type Source struct {
	Users   int
	Period  uint64
	Counts  [Regimes]*sample.Count
	Repeats bool
}

// most is how many packets it can have in a phase.
func (c *Source) most() (packets int) {
	if c.Period > 0 {
		return c.Users
	}
	for _, law := range c.Counts {
		packets = max(packets, law.Least+len(law.Probability))
	}
	return packets
}

// Mixed is the traffic of several classes, which share the alarms and the clock.
type Mixed struct {
	sources []Source
	groups  []sample.Group
	alarms  Alarms
	cycle   uint64 // after which all periods start together again

	regimeAndClock [2]float64 // each plus 1, and 0 before the first phase
	slots          []uint16
}

// NewMixed returns the traffic of classes whose users follow each other.
func NewMixed(sources []Source, alarms Alarms) *Mixed {
	const longestCycle = 1 << 52
	m := &Mixed{sources: sources, alarms: alarms, cycle: 1}
	var g sample.Group
	for _, c := range sources {
		g.Users, g.Step, g.Repeats = c.Users, int(c.Period), c.Repeats
		m.groups = append(m.groups, g)
		g.First, g.Slot = g.First+c.Users, g.Slot+c.most()
		if c.Period > 0 {
			factor := c.Period / greatestDivisor(m.cycle, c.Period)
			m.cycle = min(m.cycle, longestCycle/factor) * factor
		}
	}
	return m
}

func greatestDivisor(a, b uint64) uint64 {
	for b > 0 {
		a, b = b, a%b
	}
	return a
}

// State implements [Model].
func (m *Mixed) State() []float64 { return m.regimeAndClock[:] }

// Arrive implements [Model].
func (m *Mixed) Arrive(s *sample.Sampler) (users []uint16, alarm bool) {
	regime, clock := m.alarms.next(s, &m.regimeAndClock[0]), &m.regimeAndClock[1]
	if *clock == 0 && m.cycle > 1 {
		*clock = float64(s.Clock(m.cycle))
	}
	now := uint64(*clock)
	*clock++
	for class := range m.sources {
		if c, g := &m.sources[class], &m.groups[class]; c.Period > 0 {
			g.Turn = int(now % c.Period)
			g.Packets = (c.Users + g.Step - 1 - g.Turn) / g.Step
		} else {
			g.Packets = s.ArrivalsOf(class, c.Counts[regime])
		}
	}
	users, m.slots = s.Mix(m.groups)
	return users, regime == Alarm
}

// Slots are those of the latest packets, or nil if they go by their order.
func (m *Mixed) Slots() []uint16 { return m.slots }

// Nearness implements [Clocked].
func (m *Mixed) Nearness(class int) float64 {
	return nearness(uint64(m.sources[class].Users), m.sources[class].Period, uint64(m.groups[class].Turn))
}
