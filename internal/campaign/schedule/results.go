package schedule

import (
	"cmp"
	"slices"

	"github.com/fivenines/fivenines/internal/campaign/findings"
)

// Results returns what is known now, in the order of the sweep file, with the
// probes of each search in the order of their keys.
func (s *Scheduler) Results() findings.Set {
	set := findings.Set{Points: make([]findings.Point, 0, len(s.groups))}
	for _, g := range s.groups {
		jobs := g.jobs
		if g.search != nil {
			jobs = g.listedProbes()
			g.search.Report(&set, len(jobs), g.failed)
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
		return j.summary.Shards == 0 && j.summary.Stop == findings.StopSuperseded
	})
	slices.SortFunc(probes, func(a, b *job) int { return cmp.Compare(a.probe, b.probe) })
	// A candidate that was estimated again is listed as it was last, unless that run was cut short.
	listed := map[string]*job{}
	for _, j := range probes {
		if j.tracker == nil || listed[j.point.ID] == nil {
			listed[j.point.ID] = j
		}
	}
	return slices.DeleteFunc(probes, func(j *job) bool { return !g.search.Races() && listed[j.point.ID] != j })
}
