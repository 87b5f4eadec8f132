package search

import (
	"cmp"
	"fmt"
	"math"
	"slices"
	"strings"

	"github.com/fivenines/fivenines/internal/campaign/findings"
	"github.com/fivenines/fivenines/internal/campaign/optimize"
	"github.com/fivenines/fivenines/internal/estimate"
	"github.com/fivenines/fivenines/internal/point/parameter"
	"github.com/fivenines/fivenines/model"
	"github.com/fivenines/fivenines/sweep"
)

// track is the search for one winner.
type track struct {
	*optimize.Track
	stage   stage
	batches int
	margin  float64 // by which the constraints are to hold
	effort  float64 // that placing took
	looks   int

	x             []float64
	winner        *findings.Point // as it was last confirmed
	outcome, note string          // empty until it has ended
	latitude      string
}

type stage int

const (
	scoutingStage stage = iota
	placingStage
	confirmingStage
)

// mostLooks bounds the confirmations of a track. Each has its share of the error that the confidence allows.
const mostLooks = 4

var errorShares = [mostLooks]float64{0.8, 0.1, 0.06, 0.04}

// finish proposes a track's next trial, once it has been scouted. Each has replications of its own.
func (o *optimiser) finish(t *track) {
	if t.stage != confirmingStage && o.place(t) {
		return
	}
	if len(o.distinct) < MostCandidates(o.Optimize) {
		t.x = t.Choose(o.scouted, t.margin)
	}
	t.stage, t.looks = confirmingStage, t.looks+1
	o.propose(t.x, t, func(s model.Scenario) sweep.Rule {
		rule := o.rule()
		rule.Look, rule.Confidence = 1+t.looks, 1-float64((1-rule.Confidence)*errorShares[t.looks-1])
		// A winner that was placed too near a limit is better moved than measured without end.
		const patience, leastPhases = 4, 2e6
		if t.effort > 0 && t.looks < mostLooks {
			rule.Phases = int64(min(max(patience*t.effort, leastPhases), float64(estimate.Budget(s, rule))))
		}
		return rule
	})
}

// place proposes a run that places the solution against its constraints, and reports false if none is needed.
// Such a run can show that they lie nearer than they seemed, which calls for a narrower margin and a longer run.
func (o *optimiser) place(t *track) bool {
	const placingError, muchNarrower = 0.3, 0.6 // of the margin
	margin := t.Margin(o.scouted)
	if t.stage == placingStage && (margin > muchNarrower*t.margin || len(o.distinct)+1 >= MostCandidates(o.Optimize)) {
		t.margin = min(t.margin, margin)
		return false
	}
	t.stage, t.margin, t.x = placingStage, margin, t.Choose(o.scouted, margin)
	if t.effort = t.EffortToPlace(o.scouted, t.x, margin, placingError*margin); t.effort > 0 {
		o.propose(t.x, t, func(s model.Scenario) sweep.Rule {
			rule := o.scoutingRule(s, t.effort)
			rule.Look = 1
			return rule
		})
	}
	return t.effort > 0
}

// follow takes the result of that trial.
func (o *optimiser) follow(t *track, c optimize.Candidate, p findings.Point) {
	if c.Values == nil {
		t.Bar(c.X)
	} else {
		t.Correct(o.scouted, c)
	}
	if t.stage != confirmingStage {
		return
	}
	if p.Confidence = o.sweep.Rule.Confidence; c.Values != nil {
		t.winner = &p
	}
	warning := o.warning(&p.Summary)
	switch {
	case c.Values != nil && warning == "" && (p.Verdict == "" || p.Verdict == estimate.Pass):
		t.outcome, t.note, t.latitude = findings.Found, o.edges(c.X), o.latitudeOf(t, c.X)
		if t.note != "" {
			t.outcome = findings.AtEdge
		}
	case p.Verdict == estimate.Fail && (t.looks == mostLooks || slices.Equal(o.values(t.Choose(o.scouted, t.margin)), o.values(c.X))):
		t.outcome, t.note = findings.Infeasible, o.obstacles(&p.Summary)
	case t.looks == mostLooks:
		t.outcome, t.note = findings.Undecided, cmp.Or(warning, "no look at a winner decided its constraints")+"; raise the budget, or narrow the ranges"
	case c.Values != nil && warning != "" && p.Stop != estimate.StopBudget:
		t.Bar(c.X)
	default:
		t.margin, t.effort = 1.5*t.margin, 2*t.effort
	}
}

// warning is the first on an objective or a constraint.
func (o *optimiser) warning(s *estimate.Summary) (warning string) {
	for _, objective := range o.Objectives {
		if !objective.IsParameter {
			warning = cmp.Or(warning, s.Estimate(estimate.Qualified(objective.Class, objective.Name)).Warning)
		}
	}
	for _, r := range o.constraints {
		warning = cmp.Or(warning, findings.Alarm(findings.Required(s, r)))
	}
	return warning
}

func (o *optimiser) edges(x []float64) string {
	var ends []string
	for i, value := range o.values(x) {
		if r := o.Over[i]; value == r.Low || value == r.High {
			ends = append(ends, fmt.Sprintf("%s is at the %s end of its range", r.Parameter, map[bool]string{true: "low", false: "high"}[value == r.Low]))
		}
	}
	return strings.Join(ends, ", and ")
}

func (o *optimiser) obstacles(s *estimate.Summary) string {
	var failed []string
	for _, r := range o.constraints {
		if findings.Required(s, r).Verdict == estimate.Fail {
			failed = append(failed, fmt.Sprintf("%s %s %g", estimate.Qualified(r.Class, r.Metric), map[bool]string{true: "≥", false: "≤"}[r.AtLeast], r.Limit))
		}
	}
	if len(o.constraints) > 1 { // another may have met these, and failed the rest
		return "no candidate met all its limits at once; this is the nearest, and it fails " + strings.Join(failed, " and ")
	}
	return "no candidate met " + strings.Join(failed, " and ") + "; this is the nearest"
}

func (o *optimiser) latitudeOf(t *track, x []float64) string {
	if len(o.Objectives) > 1 {
		return ""
	}
	var parts []string
	for i, ends := range t.Latitude(o.scouted, x, optimize.Slack) {
		r := o.Over[i]
		parts = append(parts, fmt.Sprintf("%s=%v..%v", r.Parameter, rounded(r, ends[0], 3), rounded(r, ends[1], 3)))
	}
	return strings.Join(parts, " ")
}

// leader is a track's best scouted candidate.
func (o *optimiser) leader(t *track) *findings.Point {
	best := t.Best(o.scouted)
	return &o.points[slices.IndexFunc(o.scouted, func(c optimize.Candidate) bool { return slices.Equal(c.X, best.X) })]
}

func (o *optimiser) Best() string {
	if len(o.tracks) == 0 {
		return ""
	}
	var parts []string
	p := o.leader(o.tracks[0])
	for _, r := range o.Over {
		parts = append(parts, r.Parameter+"="+parameter.In(&p.Scenario, r.Parameter).Format(&p.Scenario))
	}
	if e := p.Estimate(estimate.Qualified(o.Objectives[0].Class, o.Objectives[0].Name)); e.Value != nil {
		parts = append(parts, fmt.Sprintf("%s=%.3g", e.Name(), *e.Value))
	}
	return strings.Join(parts, " ")
}

func (o *optimiser) Report(set *findings.Set, _ int, _ bool) {
	if o.tracks == nil {
		o = o.cutShort()
	}
	var members []findings.Optimum
	for _, t := range o.tracks {
		m := findings.Optimum{Point: *cmp.Or(t.winner, o.leader(t)), Candidates: len(o.distinct), Outcome: t.outcome, Note: t.note, Latitude: t.latitude}
		if t.outcome == "" {
			m.Point, m.Outcome, m.Note = *o.leader(t), findings.Partial, "the best so far, which is yet to be confirmed and so looks better than it is"
		}
		if !slices.ContainsFunc(members, func(other findings.Optimum) bool { return other.ID == m.ID }) {
			members = append(members, m)
		}
	}
	for _, m := range members {
		if !slices.ContainsFunc(members, func(other findings.Optimum) bool { return o.beats(&other, &m) }) {
			set.Optima = append(set.Optima, m)
		}
	}
}

// cutShort returns the search as it would stand if its survey ended with the candidates that are done.
func (o *optimiser) cutShort() *optimiser {
	short := *o
	short.scouted, short.points = nil, nil
	for _, t := range o.batch {
		if t.summary != nil {
			short.digest(t)
		}
	}
	short.startTracks()
	return &short
}

// beats reports whether one member of a trade-off makes another needless: it won, and the other did not or is worse in both.
func (o *optimiser) beats(a, b *findings.Optimum) bool {
	won := func(m *findings.Optimum) bool { return m.Outcome == findings.Found || m.Outcome == findings.AtEdge }
	if !won(a) || !won(b) {
		return won(a) && b.Outcome != findings.Partial
	}
	value := func(m *findings.Optimum, objective sweep.Objective) float64 {
		if objective.IsParameter {
			return sign(objective.Maximize) * parameter.In(&m.Scenario, objective.Name).Get(&m.Scenario).Number
		}
		return sign(objective.Maximize) * *cmp.Or(m.Estimate(estimate.Qualified(objective.Class, objective.Name)).Value, new(math.Inf(1)))
	}
	return slices.ContainsFunc(o.Objectives, func(x sweep.Objective) bool { return value(a, x) < value(b, x) }) &&
		!slices.ContainsFunc(o.Objectives, func(x sweep.Objective) bool { return value(a, x) > value(b, x) })
}
