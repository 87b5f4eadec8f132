package report

import (
	"fmt"
	"slices"
	"strings"

	"github.com/fivenines/fivenines/internal/point/parameter"
	"github.com/fivenines/fivenines/internal/present/results"
	"github.com/fivenines/fivenines/sweep"
)

// source is a sweep of one of the campaigns in a report.
type source struct {
	*results.Sweep
	campaign string // empty if there is only one
	block    string // its name in the sweep file
}

// sources is what one figure draws on.
type sources []source

// drawnWith returns s, the sweeps of its campaign that a plot names, and their
// counterparts in the other campaigns. Those are the sweeps of the same names, or
// failing that, the ones whose names s's campaign lacks.
func (all sources) drawnWith(s source, named []string) sources {
	has := func(campaign, block string) bool {
		return slices.ContainsFunc(all, func(o source) bool { return o.campaign == campaign && o.block == block })
	}
	return slices.DeleteFunc(slices.Clone(all), func(o source) bool {
		stranger := !has(o.campaign, s.block) && !has(s.campaign, o.block) && (o.Block.Find == nil) == (s.Block.Find == nil)
		return len(o.Points) == 0 || o.block != s.block && !slices.Contains(named, o.block) && !stranger
	})
}

// axes returns the parameters that tell curves apart: the sweeps' own axes, and what
// differs from sweep to sweep. Those that only follow an axis are dropped.
func (all sources) axes(varying func(*results.Sweep) []parameter.Parameter) []parameter.Parameter {
	joined, follows := *all[0].Sweep, map[string]bool{}
	for _, s := range all[1:] {
		joined.Points, joined.Boundaries = slices.Concat(joined.Points, s.Points), slices.Concat(joined.Boundaries, s.Boundaries)
	}
	for _, s := range all {
		for _, p := range varying(s.Sweep) {
			follows[p.Name] = s.Block.Name != ""
		}
	}
	return slices.DeleteFunc(varying(&joined), func(p parameter.Parameter) bool {
		return follows[p.Name] && !slices.ContainsFunc(all, func(s source) bool {
			return slices.Contains(s.Block.Axes, p.Name) || slices.Contains(s.Searched(), p.Name)
		})
	})
}

// key is the same for two figures that would show the same.
func (all sources) key(plot sweep.Plot) string {
	key := fmt.Sprintf("%q %q %q %q %v %q", plot.Name, plot.X, plot.Y, plot.Over, plot.Ratio, plot.Classes)
	for _, s := range all {
		key += fmt.Sprintf(" %q", s.Name)
	}
	return key
}

func joinLabels(labels ...string) string {
	return strings.Join(slices.DeleteFunc(labels, func(s string) bool { return s == "" }), ", ")
}
