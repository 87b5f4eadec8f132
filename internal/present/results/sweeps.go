package results

import (
	"math"
	"slices"

	"github.com/fivenines/fivenines/internal/campaign/findings"
	"github.com/fivenines/fivenines/internal/point/metric"
	"github.com/fivenines/fivenines/internal/point/parameter"
	"github.com/fivenines/fivenines/model"
	"github.com/fivenines/fivenines/sweep"
)

// Sweep is the part of a set that belongs to one sweep block.
type Sweep struct {
	findings.Set
	Name  string
	Block sweep.Sweep // zero if the sweep file is not at hand
}

// Sweeps splits the set by sweep, in the order of the campaign, which may be nil.
func Sweeps(s findings.Set, campaign *sweep.Campaign) []*Sweep {
	var sweeps []*Sweep
	byName := map[string]*Sweep{}
	named := func(name string) *Sweep {
		if byName[name] == nil {
			byName[name] = &Sweep{Name: name}
			sweeps = append(sweeps, byName[name])
		}
		return byName[name]
	}
	if campaign != nil {
		for _, block := range campaign.Sweeps {
			named(block.Name).Block = block
		}
	}
	for _, p := range s.Points {
		part := named(p.Sweep)
		part.Points = append(part.Points, p)
	}
	for _, b := range s.Boundaries {
		part := named(b.Sweep)
		part.Boundaries = append(part.Boundaries, b)
	}
	for _, c := range s.Comparisons {
		part := named(c.Sweep)
		part.Comparisons = append(part.Comparisons, c)
	}
	for _, o := range s.Optima {
		part := named(o.Sweep)
		part.Optima = append(part.Optima, o)
	}
	return sweeps
}

// IsSearch reports whether the sweep's points are probes or candidates, which are meant to fail in part.
func (s *Sweep) IsSearch() bool { return len(s.Boundaries)+len(s.Optima) > 0 }

// Searched names the parameters that the sweep's search chooses.
func (s *Sweep) Searched() (names []string) {
	if s.Block.Find != nil {
		return []string{s.Block.Find.Parameter}
	}
	for i := 0; s.Block.Optimize != nil && i < len(s.Block.Optimize.Over); i++ {
		names = append(names, s.Block.Optimize.Over[i].Parameter)
	}
	return names
}

// Metrics returns the metrics that the sweep's rule and plots name, or else a
// usual few, in the order of the rows.
func (s *Sweep) Metrics() []string {
	named := map[string]bool{}
	for _, line := range s.Block.Rule.Precision {
		named[line.Metric] = true
	}
	for _, line := range s.Block.Rule.Require {
		named[line.Metric] = true
	}
	if s.Block.Compare != nil {
		for _, line := range s.Block.Compare.Precision {
			named[line.Metric] = true
		}
	}
	for i := 0; s.Block.Optimize != nil && i < len(s.Block.Optimize.Objectives); i++ {
		named[s.Block.Optimize.Objectives[i].Name] = true
	}
	if named[metric.PowerMW] && !s.Requires(metric.PowerMW) { // the same figure, easier to read
		named[metric.PowerMW], named[metric.PowerDBm] = false, true
	}
	for _, plot := range s.Block.Plots {
		for _, y := range append([]string{plot.X}, plot.Y...) {
			named[y] = true
		}
	}
	var names []string
	for _, m := range metric.All {
		if named[m.Name] {
			names = append(names, m.Name)
		}
	}
	if names == nil && !slices.ContainsFunc(metric.Optional, func(m metric.Metric) bool { return named[m.Name] }) {
		names = []string{metric.PowerDBm, metric.AvailabilityOutage, metric.PacketLoss}
	}
	for _, m := range metric.Optional {
		if slices.Contains(s.Block.Rule.Measure, m.Name) {
			names = append(names, m.Name)
		}
	}
	return names
}

// Parameter returns the parameter or the policy's setting that a name means in the sweep.
func (s *Sweep) Parameter(name string) parameter.Parameter {
	for i := range s.Points {
		if _, has := s.Points[i].Scenario.Policy.Setting(name); has {
			return parameter.Setting(name)
		}
	}
	return ParameterIn(&model.Scenario{}, name)
}

// Requires reports whether the sweep has a requirement on the metric.
func (s *Sweep) Requires(name string) bool {
	return slices.ContainsFunc(s.Block.Rule.Require, func(r sweep.Requirement) bool { return r.Metric == name })
}

// Varying returns the parameters that differ between the sweep's points: its
// axes, then those that follow from them.
func (s *Sweep) Varying() []parameter.Parameter {
	return s.varying(len(s.Points), func(i int) *model.Scenario { return &s.Points[i].Scenario })
}

// VaryingBetweenSearches is [Sweep.Varying] for the sweep's boundaries.
func (s *Sweep) VaryingBetweenSearches() []parameter.Parameter {
	return slices.DeleteFunc(
		s.varying(len(s.Boundaries), func(i int) *model.Scenario { return &s.Boundaries[i].Scenario }),
		func(p parameter.Parameter) bool { return p.Name == s.Boundaries[0].Parameter })
}

func (s *Sweep) varying(n int, at func(int) *model.Scenario) []parameter.Parameter {
	axes := slices.Concat(s.Block.Axes, s.Searched())
	var varying []parameter.Parameter
	for _, name := range axes {
		if p := s.Parameter(name); varies(p, n, at) {
			varying = append(varying, p)
		}
	}
	// A setting that differs only between policies says nothing that their names do not.
	settings := slices.DeleteFunc(parameter.Settings(func(yield func(*model.Scenario) bool) {
		for i := 0; i < n && yield(at(i)); {
			i++
		}
	}), func(p parameter.Parameter) bool { return !variesWithinAPolicy(p, n, at) })
	for i, p := range slices.Concat(parameter.All, settings) {
		if i < len(parameter.All) && !s.Parameter(p.Name).Is(p) {
			p.Name = parameter.Aside + p.Name
		}
		if p.Name == "frequency_correlation" && !slices.Contains(axes, p.Name) && correlationIsDefault(n, at) {
			continue
		}
		if !slices.Contains(axes, p.Name) && varies(p, n, at) && (p.Name != "fade_drop" || !fadeDropIsDefault(n, at)) {
			varying = append(varying, p)
		}
	}
	return varying
}

func varies(p parameter.Parameter, n int, at func(int) *model.Scenario) bool {
	var first *parameter.Value
	for i := range n {
		if p.Optional && p.AppliesTo(at(i)) != p.AppliesTo(at(0)) {
			return true
		} else if !p.AppliesTo(at(i)) {
			continue
		}
		v := p.Get(at(i))
		if first == nil {
			first = new(v)
		} else if v.Text != first.Text || v.Number != first.Number || !slices.Equal(v.List, first.List) {
			return true
		}
	}
	return false
}

func variesWithinAPolicy(p parameter.Parameter, n int, at func(int) *model.Scenario) bool {
	seen := map[string]float64{}
	for i := range n {
		s := at(i)
		if value, known := seen[s.Policy.Name]; known && value != p.Get(s).Number {
			return true
		}
		seen[s.Policy.Name] = p.Get(s).Number
	}
	return false
}

func fadeDropIsDefault(n int, at func(int) *model.Scenario) bool {
	for i := range n {
		if s := at(i); s.HARQ == model.FiniteIR && math.Abs(10*s.FadeDrop/s.TargetBLER-1) > 1e-9 {
			return false
		}
	}
	return true
}

func correlationIsDefault(n int, at func(int) *model.Scenario) bool {
	for i := range n {
		if at(i).FrequencyCorrelation != nil {
			return false
		}
	}
	return true
}
