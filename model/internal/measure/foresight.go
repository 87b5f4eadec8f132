package measure

import (
	"github.com/fivenines/fivenines/internal/point/metric"
	"github.com/fivenines/fivenines/model/internal/blocklength"
	"github.com/fivenines/fivenines/model/internal/cell"
	"github.com/fivenines/fivenines/model/internal/packet"
)

// Foresight counts a loss under short blocks by its conditional expectation, before it
// happens. A packet that has failed an attempt is booked with the loss that a last attempt
// at the target would leave it. Each attempt adds what it is expected to book, and takes
// back what was booked before. The last round takes that back too, and adds the true loss.
//
// So the mean is the loss under any policy. Under one that aims at the target, hardly
// anything is left that depends on rare chains of failures.
type Foresight struct {
	Target float64
	Code   *blocklength.Code
}

func (f *Foresight) booked(s *blocklength.State) float64 {
	if s.NeverSent() {
		return 0
	}
	return f.Target / max(s.Undecoded, f.Target)
}

// Book adds a phase's bookings, with that weight, to tallies that have counted the phase.
func (f *Foresight) Book(r *cell.Report, t *Tally, weight float64) {
	for i := range r.Events {
		e := &r.Events[i]
		before := &r.Queue[e.Place].Gathered
		change := -f.booked(before)
		switch {
		case e.InLastRound():
		case e.Outcome > packet.Failed:
			continue
		default:
			after, _ := f.Code.After(before, e.KnownSINR())
			change += float64(e.Failure * f.booked(&after))
		}
		t.UndecodedExpected += t.lose(e.User, metric.Undecoded, float64(weight*change))
	}
}
