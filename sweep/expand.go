package sweep

import (
	"slices"

	"github.com/hashicorp/hcl/v2"

	"github.com/fivenines/fivenines/internal/point/parameter"
	"github.com/fivenines/fivenines/model"
	"github.com/fivenines/fivenines/sweep/internal/expr"
)

// What expansion charges to the evaluator's allowance.
const (
	pointSteps     = 30
	axisValueSteps = 6
	distanceSteps  = 3
)

// How long to keep looking once there are problems to report.
const (
	maxFaultyValues = 5    // on one line
	maxFaultyPoints = 5000 // in the file
)

// expand returns the design's points, without identities.
func (l *loader) expand(d *design) []Point {
	r := &resolver{loader: l, design: d, states: make([]resolution, len(d.known.parameters)), blamedInClass: map[hcl.Range]bool{}}
	points := make([]Point, 0, int(d.size()))
	for more := true; more && !l.problems.Full(); more = d.advance() {
		if err := l.evaluator.Spend(pointSteps); err != nil {
			l.problems.Add(d.at, err)
			return nil
		}
		clear(r.states)
		excluded, decided := r.excluded()
		if excluded {
			continue
		}
		points = append(points, Point{})
		if !r.fill(&points[len(points)-1].Scenario, decided) || !decided {
			if l.faultyPoints++; l.faultyPoints > maxFaultyPoints {
				break
			}
		}
	}
	if !d.faulty && len(points) == 0 && d.exclude != nil {
		l.problems.Addf(d.exclude.NameRange, "exclude is true at every point, so the sweep has no points left; it must be true only for those to leave out")
	}
	return points
}

// advance moves to the next point, with the last axis fastest, and reports
// whether there is one.
func (d *design) advance() bool {
	for _, a := range slices.Backward(d.axes) {
		next := (a[0].position + 1) % len(a[0].values)
		for _, s := range a {
			s.position = next
		}
		if next > 0 {
			return true
		}
	}
	return false
}

// excluded evaluates exclude at the current point. It is undecided if exclude
// has a problem, here or at an earlier point.
func (r *resolver) excluded() (excluded, decided bool) {
	if r.exclude == nil || r.excludeFailed {
		return false, !r.excludeFailed
	}
	var verdict expr.Bool
	v, err := r.evaluator.Evaluate(r.exclude.Expr, r.scope)
	if err == nil {
		verdict, err = expr.AsBool(v)
	}
	r.problems.Add(r.exclude.NameRange, about("exclude", err))
	r.excludeFailed = err != nil
	return bool(verdict), err == nil
}

// fill makes s the current point's scenario and reports whether it is valid.
// A point that exclude may have been meant to drop is not wanted for certain.
func (r *resolver) fill(s *model.Scenario, wanted bool) bool {
	*s = model.Default()
	valid := true
	for slot := range r.known.parameters {
		p := &r.known.parameters[slot]
		if (p.Optional || p.Kind == parameter.List || slot >= r.known.slots[activation]) && r.settings[slot] == nil || r.known.isSetting(slot) && !p.AppliesTo(s) {
			continue
		}
		v, err := r.resolve(slot)
		if err == nil {
			if err = r.known.store(p, s, v); err != nil {
				r.states[slot].value = nil
				r.blame(r.settings[slot], err)
			}
		}
		if chosen := r.known.policies[s.Policy.Name]; p.Name == "policy" && chosen != nil {
			s.Policy = chosen.PolicyChoice
		}
		valid = valid && err == nil
	}
	if r.calm && s.BurstStart == 0 { // so that a grid can hold a cell without alarms
		s.BurstLoad, s.BurstLength = 0, 0
	}
	if valid {
		err := r.complete(s, &r.evaluator)
		r.problems.Add(r.at, err)
		valid = err == nil
	}
	if err := r.evaluator.Spend(distanceSteps * (len(s.Distances) + len(s.PathlossesDB))); err != nil {
		r.problems.Add(r.at, err)
	}
	if !valid && len(s.Classes) < len(r.classes) { // the point's own values then say nothing
		return false
	}
	valid = r.check(*s, wanted) && valid
	if valid && r.searched != nil {
		return r.checkSearch(*s)
	}
	return valid
}
