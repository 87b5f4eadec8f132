package search

import (
	"cmp"
	"errors"
	"fmt"
	"slices"

	"github.com/fivenines/fivenines/internal/campaign/findings"
	"github.com/fivenines/fivenines/internal/campaign/optimize"
	"github.com/fivenines/fivenines/internal/estimate"
	"github.com/fivenines/fivenines/internal/point/metric"
	"github.com/fivenines/fivenines/model"
	"github.com/fivenines/fivenines/sweep"
)

// optimiser asks for batches of candidates. It scouts them on shared random numbers, places the
// winner of each track against the constraints, and then confirms it on replications of its own.
type optimiser struct {
	scales
	sweep   *sweep.Sweep
	origin  sweep.Point
	problem *optimize.Problem

	scouted  []optimize.Candidate
	points   []findings.Point // of those
	distinct map[string]bool
	tracks   []*track
	batch    []*trial // those that are not yet digested
	trials   int
}

// trial is one probe.
type trial struct {
	Probe
	x       []float64
	track   *track // nil while scouting
	summary *estimate.Summary
}

// MostCandidates is what the block allows, or else the default.
func MostCandidates(o *sweep.Optimize) int {
	return cmp.Or(o.Points, (60+40*len(o.Over))*(2*len(o.Objectives)-1))
}

func newOptimiser(sw *sweep.Sweep, origin sweep.Point) *optimiser {
	o := &optimiser{scales: scales{sw.Optimize, sw.Rule.Require}, sweep: sw, origin: origin, distinct: map[string]bool{}}
	o.problem = o.scales.problem()
	for _, x := range o.problem.Survey(max(o.room()/3, 1)) {
		o.scout(x, 0)
	}
	o.proceed()
	return o
}

// room is how many more candidates may be scouted, so that the tracks can still finish.
func (o *optimiser) room() int {
	most := MostCandidates(o.Optimize)
	return most - len(o.distinct) - min((1+mostLooks)*max(len(o.tracks), 1), most/2)
}

func (o *optimiser) Races() bool     { return false }
func (o *optimiser) MostProbes() int { return MostCandidates(o.Optimize) }

func (o *optimiser) LikelyProbes() int { return max(o.room()/2, 0) + len(o.distinct)/2 }

func (o *optimiser) Open() (probes []Probe, err error) {
	for _, t := range o.batch {
		if t.summary == nil {
			probes = append(probes, t.Probe)
		}
	}
	if probes == nil && len(o.tracks) == 0 {
		err = errors.New("no candidate could be estimated; try one of them as a point of its own to see why")
	}
	return probes, err
}

func (o *optimiser) Record(key float64, summary *estimate.Summary) {
	o.batch[slices.IndexFunc(o.batch, func(t *trial) bool { return t.Key == key })].summary = summary
	o.proceed()
}

// propose adds a trial to the batch. One that is no valid scenario has failed at once.
func (o *optimiser) propose(x []float64, track *track, rule func(model.Scenario) sweep.Rule) {
	point, err := o.sweep.Candidate(o.origin, o.values(x))
	o.trials++
	t := &trial{Probe: Probe{Key: float64(o.trials), Point: point}, x: x, track: track}
	if err != nil {
		t.summary, t.Point.ID = &estimate.Summary{Stop: estimate.StopFailed}, fmt.Sprint(x)
	} else {
		t.Rule = rule(point.Scenario)
	}
	o.distinct[t.Point.ID], o.batch = true, append(o.batch, t)
}

// scout leaves out a candidate that has been measured as well already, as whole numbers often have.
func (o *optimiser) scout(x []float64, effort float64) {
	values := o.values(x)
	same := func(other []float64) bool { return slices.Equal(o.values(other), values) }
	if !slices.ContainsFunc(o.batch, func(t *trial) bool { return same(t.x) }) &&
		!slices.ContainsFunc(o.scouted, func(c optimize.Candidate) bool { return (c.Values == nil || c.Effort >= effort/2) && same(c.X) }) {
		o.propose(x, nil, func(s model.Scenario) sweep.Rule { return o.scoutingRule(s, effort) })
	}
}

// proceed digests each batch that is complete, in the order in which it was proposed, and proposes the next.
func (o *optimiser) proceed() {
	for !slices.ContainsFunc(o.batch, func(t *trial) bool { return t.summary == nil }) {
		batch := o.batch
		o.batch = nil
		for _, t := range batch {
			o.digest(t)
		}
		if o.tracks == nil {
			o.startTracks()
		}
		if !slices.ContainsFunc(o.tracks, func(t *track) bool { return t.outcome == "" }) {
			return
		}
		o.advanceTracks()
	}
}

func (o *optimiser) startTracks() {
	const members = 7 // of a trade-off
	for _, t := range o.problem.NewTracks(o.scouted, min(members, max(len(o.scouted), 2))) {
		o.tracks = append(o.tracks, &track{Track: t})
	}
}

func (o *optimiser) digest(t *trial) {
	c := optimize.Candidate{X: t.x, Values: o.measured(t.x, t.summary), Effort: float64(t.summary.Phases)}
	p := findings.Point{Sweep: o.sweep.Name, ID: t.Point.ID, Scenario: t.Point.Scenario, Summary: *t.summary}
	if t.track != nil {
		o.follow(t.track, c, p)
		return
	}
	// A longer run of a candidate has the replications of the shorter in it.
	if at := slices.IndexFunc(o.points, func(earlier findings.Point) bool { return earlier.ID == p.ID }); at >= 0 {
		o.scouted[at], o.points[at] = c, p
	} else {
		o.scouted, o.points = append(o.scouted, c), append(o.points, p)
	}
}

func (o *optimiser) advanceTracks() {
	const mostBatches = 40
	var scouting []*track
	for _, t := range o.tracks {
		if t.stage == scoutingStage && t.batches > 0 {
			t.Learn(o.scouted)
		}
		if t.stage == scoutingStage && !t.Converged && t.batches < mostBatches {
			scouting = append(scouting, t)
		}
	}
	size := min(o.problem.BatchSize(), o.room()/max(len(scouting), 1))
	for _, t := range o.tracks {
		if t.batches++; slices.Contains(scouting, t) && size > len(o.Over) {
			for _, x := range t.Batch(size) {
				o.scout(x, t.Effort(o.scouted))
			}
		} else if t.outcome == "" {
			o.finish(t)
		}
	}
}

// scoutingRule runs about that many phases. An estimator of rare events gives even a poor candidate a value.
func (o *optimiser) scoutingRule(s model.Scenario, effort float64) sweep.Rule {
	const common, leastPhases = 1e-2, 2000
	rule := o.rule()
	rule.Scouting, rule.Phases = true, int64(min(max(effort, leastPhases), float64(estimate.Budget(s, rule))))
	var rare, inRow bool
	for _, name := range rule.Measure {
		m, _ := metric.Named(name)
		inRow = inRow || m.Has(metric.InRow)
	}
	for _, r := range rule.Require {
		m, _ := metric.Named(r.Metric)
		rare = rare || m.Probability && r.Limit < common
	}
	for _, objective := range o.Objectives {
		m, _ := metric.Named(objective.Name)
		rare = rare || m.Probability
	}
	switch {
	case rule.Estimator != "":
	case s.Traits().Usual && !inRow:
		rule.Estimator = model.Splitting
	case rare || inRow:
		rule.Estimator = model.Subset
	default:
		rule.Estimator = model.Plain
	}
	return rule
}

// rule is the sweep's, with a precision on each objective that has none.
func (o *optimiser) rule() sweep.Rule {
	const ofAMean, ofAProbability = 0.02, 0.2
	rule := o.sweep.Rule
	for _, objective := range o.Objectives {
		m, _ := metric.Named(objective.Name)
		p := sweep.Precision{Metric: m.Name, Class: objective.Class, Relative: ofAMean}
		if m.Probability || m.Kind == metric.YearsBetween {
			p.Relative = ofAProbability
		}
		given := slices.ContainsFunc(rule.Precision, func(own sweep.Precision) bool {
			other, _ := metric.Named(own.Metric)
			return own.Class == p.Class && cmp.Or(other.Of, other.Name) == cmp.Or(m.Of, m.Name)
		})
		if !objective.IsParameter && !given {
			rule.Precision = append(slices.Clip(rule.Precision), p)
		}
	}
	return rule
}
