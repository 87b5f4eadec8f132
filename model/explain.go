package model

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"slices"

	"github.com/fivenines/fivenines/internal/point/metric"
	"github.com/fivenines/fivenines/internal/point/survey"
	"github.com/fivenines/fivenines/model/internal/cell"
	"github.com/fivenines/fivenines/model/internal/measure"
	"github.com/fivenines/fivenines/model/internal/rare"
	"github.com/fivenines/fivenines/model/internal/sample"
)

// Question names an event whose histories are wanted.
type Question struct {
	// Metric is what counts the event: packet_loss, drop_rate, availability_outage or
	// service_failure_rate, or power_mw for transmissions in proportion to their power.
	Metric string
	Class  string // empty for any
	Seed   uint64
}

// History is what led up to one event.
type History struct {
	// Phases begin before its subject arrives, or for a run of losses before the first of those
	// does, and end with the event's. They are numbered from 0.
	Phases  []TracedPhase
	Subject int // the Number of the packet that it is about; for an outage, one that is dropped
	Zone    int // its user's, from 0; −1 for a measured path loss
	Weight  float64
}

// Explainer finds histories by subset simulation. It is not safe for concurrent use.
type Explainer struct {
	// Batch has the warm-up and the size of its replications.
	Batch Batch
	// Unreached is about the most probability that a phase has of trouble which the search could not follow.
	Unreached float64
	// NoMean is set where the mean power may be infinite.
	NoMean bool

	sim       *Simulator
	run       *rare.Subset
	of        metric.Metric
	witnesses []rare.Witness
}

// ErrNotFound is the error for an event that a search has not met.
var ErrNotFound = errors.New("the search did not find the event")

var soughtCauses = map[string]metric.Cause{
	metric.PacketLoss: metric.Undecoded, metric.DropRate: metric.Dropped, metric.AvailabilityOutage: metric.Outage,
	metric.ServiceFailureRate: metric.InRow, metric.PowerMW: metric.Spent,
}

// leadIn is how many phases a history has before its subject arrives.
const leadIn = 2

// NewExplainer measures the warm-up, and makes the pilot run.
func (sim *Simulator) NewExplainer(ctx context.Context, q Question) (*Explainer, error) {
	const fewestEpisodes, mostEpisodes = 256, 1 << 15
	s := sim.scenario
	cause, known := soughtCauses[q.Metric]
	class := 1 + slices.IndexFunc(s.Classes, func(c Class) bool { return c.Name == q.Class })
	if !known || q.Class != "" && (class == 0 || cause == metric.Outage) {
		return nil, fmt.Errorf("the cell has no %s of the class %q to explain", q.Metric, q.Class)
	}
	settling, err := sim.Settling(ctx, Subset)
	if err == nil && !settling.Settled {
		err = errors.New("the cell does not settle in any time that can be simulated, so it has no typical history")
	}
	if err != nil {
		return nil, err
	}
	// The whole of a history must be as in a cell that has run for long.
	x := &Explainer{sim: sim, Batch: Batch{Seed: q.Seed, Estimator: Subset, WarmUp: settling.WarmUp + s.Rounds() - 1 + leadIn}}
	if x.of, _ = metric.Named(q.Metric); len(s.Classes) < 2 {
		class = 0
	}
	if x.of = x.of.OfClass(class); cause == metric.InRow {
		x.Batch.WarmUp += s.RunWarmUp()
	}
	if !s.FitsATape(cause == metric.InRow) {
		return nil, errors.New("its users' packets lie too many phases apart for a search to hold their pasts; use fewer users, or trace --until")
	}
	traits := s.Traits()
	setup := sim.newSetup(x.Batch, Study{Aims: []string{x.of.Name}}, traits)
	if setup.Sought = (&rare.Sought{Cause: cause, Class: class}); s.isOpenLoop() || settling.WarmUp == 0 {
		setup.Measured = 1
	}
	randomness := sim.randomness(traits)
	randomness.Counts, randomness.FadesCount = true, traits.DropsFades && cause != metric.Spent
	x.run = rare.NewSubset(setup, randomness)
	var pilot Details
	if x.run.Pilot(ctx, q.Seed, pilot.add); pilot == nil {
		return nil, cmp.Or(x.run.Err(), ctx.Err())
	}
	found := survey.Read(pilot, []string{x.of.Name})
	if !found.Aims[x.of.Name].Found {
		return nil, ErrNotFound
	}
	x.Batch.Episodes, x.Unreached, x.NoMean = int(min(max(found.Size, fewestEpisodes), mostEpisodes)), found.Unreached, found.Aims[x.of.Name].NoMean
	return x, x.run.Follow(pilot[survey.Plan])
}

// Replicate runs the next of its independent replications. The histories' weights over the
// number that it returns with them are an estimate of the metric, with power in units of the noise.
func (x *Explainer) Replicate(ctx context.Context) (histories []History, bottom float64, err error) {
	const kept = 24
	result, witnesses := x.run.Witness(ctx, x.Batch.Seed, uint64(x.Batch.Replications), x.Batch.Episodes, kept)
	if err := cmp.Or(x.run.Err(), ctx.Err()); err != nil {
		return nil, 0, err
	}
	if bottom = float64(result.Phases); x.of.Bottom.Name != "phases" {
		bottom = measure.Read(x.of.Bottom)(result.Weighted)
	}
	x.Batch.Replications, x.witnesses = x.Batch.Replications+1, append(x.witnesses, witnesses...)
	for i := range witnesses {
		histories = append(histories, x.history(&witnesses[i]))
	}
	return histories, bottom, nil
}

// Paths draws that many histories of equal weight from the law of the cell given the event, by way
// of the replications so far. Each then takes that many steps of a chain, which sets it apart from the others.
func (x *Explainer) Paths(ctx context.Context, paths, steps int) (histories []History, err error) {
	const forPaths = 16
	if len(x.witnesses) == 0 {
		return nil, ErrNotFound
	}
	var noise sample.Stream
	noise.Restart(x.Batch.Seed, 0, forPaths)
	reached := make([]float64, len(x.witnesses))
	for i, total := 0, 0.0; i < len(reached); i++ {
		total += x.witnesses[i].Weight
		reached[i] = total
	}
	for len(histories) < paths && ctx.Err() == nil {
		at, _ := slices.BinarySearch(reached, noise.Uniform()*reached[len(reached)-1])
		h := x.history(new(x.run.Stir(x.witnesses[at], steps, &noise)))
		h.Weight = 1
		histories = append(histories, h)
	}
	return histories, ctx.Err()
}

func (x *Explainer) history(w *rare.Witness) History {
	s := &x.sim.scenario
	h, t := History{Weight: w.Weight}, tracer{scenario: s}
	var arrivals []int // of the subject's user, by their places in the phases
	t.begin()
	x.run.Replay(w, func(phase int, r *cell.Report) {
		t.read(r)
		for place := range r.Queue {
			if p := &r.Queue[place]; p.Round == 0 && p.User == w.Subject.User && phase <= int(w.Subject.Arrival) {
				if arrivals = append(arrivals, len(h.Phases)); phase == int(w.Subject.Arrival) && p.Slot == w.Subject.Slot {
					h.Subject, h.Zone = t.Packets[place].Number, int(r.Users.Zone[p.User])
				}
			}
		}
		h.Phases = append(h.Phases, t.TracedPhase)
		t.Packets = nil
	})
	own, earlier := s.ByClass()[x.sim.users.Class[w.Subject.User]], 0
	if x.of.Has(metric.InRow) {
		earlier = or(own.SurvivalPackets, 1) + len(arrivals) - 1 - slices.Index(arrivals, arrivals[len(arrivals)-1])
	}
	if h.Phases = h.Phases[max(arrivals[max(len(arrivals)-1-earlier, 0)]-leadIn, 0):]; own.measured() {
		h.Zone = -1
	}
	for i := range h.Phases {
		h.Phases[i].Phase = i
	}
	return h
}
