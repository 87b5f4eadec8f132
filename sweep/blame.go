package sweep

import (
	"errors"
	"fmt"
	"slices"

	"github.com/hashicorp/hcl/v2"

	"github.com/fivenines/fivenines/model"
	"github.com/fivenines/fivenines/sweep/internal/problem"
)

// dependsOn lists, for a parameter, the others that decide its default or its range.
var dependsOn = map[string][]string{
	"load":            {activation, "users", "distances"},
	activation:        {"users"},
	"users":           {"distances", "pathlosses_db"},
	"pathlosses_db":   {"placement", "users"},
	"retransmissions": {"harq"},
	"fade_drop":       {"target_bler"},
	"min_distance":    {"max_distance"},
	"distances":       {"placement", "users"},
	"burst_load":      {"burst_start", "burst_length"},
	"burst_start":     {"burst_load", "burst_length"},
	"burst_length":    {"burst_load", "burst_start"},
}

// settingFor returns the line that answers for a parameter's value, or nil.
func (d *design) settingFor(name string) *setting {
	for _, name := range append([]string{name}, dependsOn[name]...) {
		if slot, known := d.known.slots[name]; known && d.settings[slot] != nil {
			return d.settings[slot]
		}
	}
	return nil
}

// blame records a setting's first problem. It would otherwise recur at many points.
func (r *resolver) blame(s *setting, err error) {
	switch {
	case errors.Is(err, problem.ErrReported):
	case s == nil:
		r.problems.Add(r.at, err)
	case !s.blamed:
		s.blamed = true
		r.problems.Add(s.at, err)
	}
}

// check reports whether a scenario is valid, and blames each fault on its line,
// unless it may only be the echo of another problem.
func (r *resolver) check(s model.Scenario, wanted bool) bool {
	found := faults(s)
	for _, fault := range found {
		name := r.known.parameter(fault.Parameter).Name
		if at, own := r.classLine(fault); own {
			if !r.faulty && !r.blamedInClass[at] {
				r.blamedInClass[at] = true
				r.problems.Add(at, fault)
			}
			continue
		}
		line := r.settingFor(name)
		doubtful := r.broken(name) || slices.ContainsFunc(dependsOn[name], r.broken) ||
			r.faulty && dependsOn[name] != nil ||
			!wanted && line != nil && (len(line.values) != 1 || dependsOn[name] != nil)
		switch {
		case doubtful || line != nil && line.blamed:
		case line != nil && line.name != name && name == "load":
			r.blame(line, fmt.Errorf("%w; set load too, or change %s", fault, line.name))
		case name == "load" && s.Load > float64(s.Users) && s.Traffic != model.Poisson:
			r.blame(line, fmt.Errorf("%w; lower it, raise users, or add exclude = load > users", fault))
		default:
			r.blame(line, fault)
		}
	}
	return len(found) == 0
}

// classLine returns the line of a class that answers for a fault, if one does.
func (d *design) classLine(fault *model.ParameterError) (at hcl.Range, found bool) {
	for _, c := range d.classes {
		if at = c.lineFor(fault.Parameter); c.name == fault.Class || fault.Class == "" && (at != c.at || fault.Parameter == "class") {
			return at, true
		}
	}
	return at, false
}

// broken reports whether a parameter that a line sets has no value at this point.
func (r *resolver) broken(name string) bool {
	state := r.states[r.known.slots[name]]
	return state.done && state.value == nil
}
