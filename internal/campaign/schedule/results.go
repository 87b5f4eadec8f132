package schedule

import (
	"cmp"
	"slices"

	"github.com/fivenines/fivenines/internal/campaign/findings"
)

// Results returns what is known now, in the order of the sweep file, with the
// probes of each search by rising value.
func (s *Scheduler) Results() findings.Set {
	set := findings.Set{Points: make([]findings.Point, 0, len(s.groups))}
	for _, g := range s.groups {
		jobs := g.jobs
		if g.search != nil {
			jobs = g.listedProbes()
			set.Boundaries = append(set.Boundaries, g.boundary(len(jobs)))
		}
		if g.baseline != nil {
			set.Comparisons = append(set.Comparisons, g.comparison())
		}
		for _, j := range jobs {
			set.Points = append(set.Points, findings.Point{
				Sweep: g.sweep.Name, ID: j.point.ID, Scenario: j.point.Scenario, PhaseMS: g.sweep.PhaseMS, Summary: j.currentSummary(),
			})
		}
	}
	return set
}

func (g *group) listedProbes() []*job {
	probes := slices.DeleteFunc(slices.Clone(g.jobs), func(j *job) bool {
		return j.shards == 0 && j.summary.Stop == findings.StopSuperseded
	})
	slices.SortFunc(probes, func(a, b *job) int { return cmp.Compare(a.value, b.value) })
	return probes
}

func (g *group) boundary(probes int) findings.Boundary {
	outcome, lower, upper := g.search.Bracket()
	if g.failed {
		outcome = findings.Failed
	}
	return findings.Boundary{
		Sweep: g.sweep.Name, Scenario: g.origin.Scenario,
		Parameter: g.sweep.Find.Parameter, Largest: g.sweep.Find.Largest,
		Lower: lower, Upper: upper, Confidence: g.sweep.Rule.Confidence, Outcome: outcome, Probes: probes,
	}
}
