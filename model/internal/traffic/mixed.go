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
	packets        []uint32   // slot and user
	users, slots   []uint16
}

// NewMixed returns the traffic of classes whose users follow each other.
func NewMixed(sources []Source, alarms Alarms) *Mixed {
	const longestCycle = 1 << 52
	m := &Mixed{sources: sources, alarms: alarms, cycle: 1}
	var g sample.Group
	for _, c := range sources {
		g.Users = c.Users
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
	now, packets := uint64(*clock), m.packets[:0]
	*clock++
	for class := range m.sources {
		c, g := &m.sources[class], m.groups[class]
		var picked []uint16
		switch {
		case c.Period > 0:
			for user := now % c.Period; user < uint64(c.Users); user += c.Period {
				packets = append(packets, uint32(g.Slot+int(user))<<16|uint32(g.First+int(user)))
			}
		case c.Repeats:
			picked = s.IndependentOf(g, s.ArrivalsOf(class, c.Counts[regime]))
		default:
			picked = s.DistinctOf(g, s.ArrivalsOf(class, c.Counts[regime]))
		}
		for i, user := range picked {
			packets = append(packets, uint32(g.Slot+i)<<16|uint32(user))
		}
	}
	sample.DrawLots(s, packets, max(len(packets)-1, 0))
	users, slots := m.users[:0], m.slots[:0]
	for _, p := range packets {
		users, slots = append(users, uint16(p)), append(slots, uint16(p>>16))
	}
	m.packets, m.users, m.slots = packets, users, slots
	return users, regime == Alarm
}

// Slots are those of the latest packets. Each class has its own, so that one more packet
// of a class leaves the others their random numbers.
func (m *Mixed) Slots() []uint16 { return m.slots }
