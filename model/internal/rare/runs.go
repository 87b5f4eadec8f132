package rare

import (
	"math"

	"github.com/fivenines/fivenines/internal/point/metric"
	"github.com/fivenines/fivenines/model/internal/packet"
	"github.com/fivenines/fivenines/model/internal/rare/subset"
	"github.com/fivenines/fivenines/model/internal/sample"
)

// fates notes how near each packet of an episode came to being lost. A run of losses is judged
// with hindsight, when it is known which packets follow each other and end in time.
type fates struct {
	packets  []fate
	latest   []int32 // by user: 1 + the place of its latest packet
	capacity float64
	passes   bool
}

type fate struct {
	sample.Subject
	number   uint32
	previous int32 // 1 + the place of its user's packet before it
	measured bool
	lost     bool
	got      [ways]float64 // how far towards a loss, from 0 to under 1
}

// A way is one by which a packet nears a loss.
type way uint8

const (
	byChannel way = iota // its rounds, and then how near a setback came
	byRisk               // the same, and at last its risk
	byQueue
	byFailures // see [failures]
	ways
)

func newFates(s *Subset) *fates {
	return &fates{latest: make([]int32, len(s.Users.Zone)), capacity: float64(s.Capacity), passes: s.Passes}
}

func (f *fates) reset() {
	if f != nil {
		for i := range f.packets {
			f.latest[f.packets[i].User] = 0
		}
		f.packets = f.packets[:0]
	}
}

func (f *fates) restore(packets []fate) {
	for i := range packets {
		f.packets, f.latest[packets[i].User] = append(f.packets, packets[i]), int32(i+1)
	}
}

func (f *fates) note(s *scene) {
	if f == nil {
		return
	}
	for i := range s.Queue {
		if p := &s.Queue[i]; p.Round == 0 {
			subject := sample.Subject{Arrival: int32(s.phase), Slot: p.Slot, User: p.User}
			f.packets = append(f.packets, fate{Subject: subject, number: p.Number, previous: f.latest[p.User], measured: s.counts(p.Owner)})
			f.latest[p.User] = int32(len(f.packets))
		}
	}
	crowded := min((float64(len(s.Queue))+closeness(s.leans[s.phase].MoreArrivals))/(2*f.capacity+2), 0.99)
	for i := range s.Events {
		e := &s.Events[i]
		if e.Outcome == packet.Redundant {
			continue
		}
		own := &f.packets[f.latest[e.User]-1]
		for own.number != s.Queue[e.Place].Number {
			own = &f.packets[own.previous-1]
		}
		reached := func(within float64) float64 { return (float64(e.Round) + within) / float64(e.Last+1) }
		own.lost, own.got[byQueue] = e.InLastRound() && e.Undecoded(), reached(crowded)
		own.got[byChannel] = reached(closeness(max(s.NearestSetback(e), float64(oneIf(e.Undecoded())))))
		if own.got[byRisk] = own.got[byChannel]; e.InLastRound() && e.Risk > 0 {
			own.got[byRisk] = reached(closeness(e.Risk))
		}
		if f.passes {
			own.got[byFailures] = s.failed(e) / float64(e.Last+1)
		}
	}
}

// longestRun bounds the losses before the one that a run ends with.
const longestRun = 5

// run is that many losses of one user, and then a measured packet that is lost too.
type run struct {
	group
	before int
	whole  bool // the packet before them is not lost
	way    way
}

// watch counts the first packets of such a run that are lost, and adds how far the next one got.
func (r run) watch() watch {
	goal := float64(r.before) + float64(r.lastRound)/float64(r.lastRound+1)
	w := towards(goal, passing, func(s *scene, m *subset.Margin) {
		if s.await(m, r.group); s.phase < s.last {
			return
		}
		packets := s.fates.packets
		for i := range packets {
			if own := &packets[i]; own.measured && s.within(own.User, r.Group) {
				if value := r.margin(packets, own); value > max(m.Value, belowAll) {
					m.Value, m.Subject, m.Earlier = value, own.Subject, m.Earlier[:r.before]
					m.Round = int(r.lastRound)
					for place := r.before - 1; place >= 0; place-- {
						own = &packets[own.previous-1]
						m.Earlier[place] = own.Subject
					}
				}
			}
		}
	})
	w.runLength = r.length()
	return w
}

// length is the runLength of its watches.
func (r run) length() int {
	if r.Group == (metric.Group{}) && !r.whole && r.way != byRisk {
		return r.before
	}
	return 0
}

// detour is the same run by a way that need not lead there.
func (r run) detour(by way) watch {
	other := r
	other.way = by
	w := other.watch()
	w.Goal, w.runLength = math.NaN(), r.length()
	return w
}

func (r run) margin(packets []fate, last *fate) float64 {
	own, next, lost := last, last, r.before
	for place := r.before - 1; place >= 0; place-- {
		if own.previous == 0 {
			return belowAll
		}
		if own = &packets[own.previous-1]; !own.lost {
			next, lost = own, place
		}
	}
	switch {
	case r.whole && (own.previous == 0 || packets[own.previous-1].lost):
		return belowAll
	case r.way == byRisk && next != last:
		return float64(lost) + next.got[byChannel]
	}
	return float64(lost) + next.got[r.way]
}
