package rare

import (
	"context"
	"slices"

	"github.com/fivenines/fivenines/internal/point/metric"
	"github.com/fivenines/fivenines/model/internal/cell"
	"github.com/fivenines/fivenines/model/internal/packet"
	"github.com/fivenines/fivenines/model/internal/rare/subset"
	"github.com/fivenines/fivenines/model/internal/sample"
)

// Sought is an event whose histories are wanted.
type Sought struct {
	Cause metric.Cause // Undecoded for any loss, Dropped, Outage, InRow or Spent
	Class int          // from 1; 0 for any
}

// Sighting is one such event in an episode.
type Sighting struct {
	Phase   int
	Subject sample.Subject // for an outage, one of the packets that it drops
	Size    float64        // 1, or a transmission's power
}

// Witness is a sighting with its tape, and the weight that it stands for.
type Witness struct {
	Sighting
	Tape   *sample.Tape
	Weight float64
}

// sight appends the events of a phase.
func (s *Sought) sight(scene *scene, sightings []Sighting) []Sighting {
	for i := range scene.Events {
		e, size := &scene.Events[i], 0.0
		lost := e.InLastRound() && e.Undecoded()
		switch {
		case !scene.within(e.User, metric.Group{Class: s.Class}):
		case s.Cause == metric.Spent && e.Sent():
			size = e.Power
		case s.Cause == metric.Undecoded && lost, s.Cause == metric.Dropped && lost && e.Outcome == packet.Denied:
			size = 1
		case s.Cause == metric.Outage && scene.Outage && lost && e.Outcome == packet.Denied:
			return append(sightings, Sighting{scene.phase, scene.subject(e.Owner), 1})
		case s.Cause == metric.InRow && lost:
			run := scene.Runs[slices.IndexFunc(scene.Runs, func(r cell.Run) bool { return r.Place == e.Place })]
			size = float64(oneIf(run.Excess == 0 && run.Whole))
		}
		if size > 0 {
			sightings = append(sightings, Sighting{scene.phase, scene.subject(e.Owner), size})
		}
	}
	return sightings
}

// witnesses keeps a few sightings of a replication, each drawn by its weight from all of them.
type witnesses struct {
	kept  []Witness
	total float64
	lots  sample.Stream
}

func (w *witnesses) offer(e *episode, weight float64) {
	var tape *sample.Tape
	for _, sighting := range e.sightings {
		own := float64(weight * sighting.Size)
		w.total += own
		for i := range w.kept {
			if w.lots.Uniform()*w.total <= own {
				if tape == nil {
					tape = e.tape.Clone()
				}
				w.kept[i] = Witness{Sighting: sighting, Tape: tape}
			}
		}
	}
}

// Witness runs a replication like [Subset.Replicate], for a setup that has an event Sought. The
// weights of the witnesses add up to that of all its events.
func (s *Subset) Witness(ctx context.Context, seed, number uint64, size, wanted int) (Result, []Witness) {
	s.witnesses = witnesses{kept: make([]Witness, wanted)}
	s.witnesses.lots.Restart(seed, number, forWitnesses)
	result := s.Replicate(ctx, seed, number, size, func(string, ...float64) {})
	if s.witnesses.total == 0 {
		return result, nil
	}
	for i := range s.witnesses.kept {
		s.witnesses.kept[i].Weight = s.witnesses.total / float64(wanted)
	}
	return result, s.witnesses.kept
}

// Replay shows each phase of a witness's episode, up to that of its event.
func (s *Subset) Replay(w *Witness, visit func(phase int, r *cell.Report)) {
	var tape sample.Tape
	tape.Replay(w.Tape, sample.Move{}, &s.search.Noise)
	s.watcher = func(scene *scene) {
		if scene.phase <= w.Phase {
			visit(scene.phase, scene.Report)
		}
	}
	s.newEpisode().Run(&tape, nil, subset.Need{})
	s.watcher = nil
}

// Stir takes a witness that many steps of a Markov chain that keeps the law of the cell given the
// event. Several that were drawn from one then go their own ways.
func (s *Subset) Stir(w Witness, steps int, noise *sample.Stream) Witness {
	e, _ := s.newEpisode().(*episode)
	w.Tape = w.Tape.Clone()
	next, subject := new(sample.Tape), w.Subject
	for range steps {
		move := s.search.AnyMove(&subject, w.Tape.Sites(), noise)
		if !w.Tape.Changes(&move) {
			continue
		}
		if next.Replay(w.Tape, move, noise); !e.Run(next, nil, subset.Need{}) {
			continue
		}
		at := slices.IndexFunc(e.sightings, func(x Sighting) bool {
			return x.Phase == w.Phase && (s.Sought.Cause == metric.Outage || x.Subject.Arrival == subject.Arrival && x.Subject.Slot == subject.Slot)
		})
		if at >= 0 && noise.Uniform()*w.Size <= e.sightings[at].Size {
			w.Sighting, w.Tape, next = e.sightings[at], next, w.Tape
		}
	}
	return w
}
