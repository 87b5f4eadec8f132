package schedule

import (
	"cmp"
	"fmt"
	"slices"

	"github.com/fivenines/fivenines/internal/campaign/findings"
	"github.com/fivenines/fivenines/internal/campaign/search"
	"github.com/fivenines/fivenines/internal/estimate"
	"github.com/fivenines/fivenines/sweep"
)

// group is the work for one point of a sweep: that point, or the probes of a
// search from it.
type group struct {
	order    int
	sweep    *sweep.Sweep
	origin   *sweep.Point
	search   search.Search // may be nil
	jobs     []*job
	open     []*job // oldest first
	failed   bool
	compared bool
	baseline *group // what it is compared with; may be nil
}

func (s *Scheduler) startJob(g *group, point *sweep.Point, rule sweep.Rule) *job {
	t := s.newTracker(point.Scenario, rule)
	if g.compared {
		t.PrepareComparison()
	}
	j := &job{group: g, point: point, tracker: t, position: -1}
	j.follow()
	g.jobs, g.open = append(g.jobs, j), append(g.open, j)
	return j
}

// advance counts every shard of g that can be counted now. Racing probes take
// turns by nominal time, so the winner does not depend on the order of arrival.
func (s *Scheduler) advance(g *group) {
	for counted := g.search != nil && !g.search.Races(); counted; {
		counted = slices.ContainsFunc(g.open, s.countNext) // which ends the walk before the list changes
	}
	for len(g.open) > 0 && (g.search == nil || g.search.Races()) {
		j := g.open[0]
		for _, rival := range g.open[1:] {
			if rival.seconds < j.seconds {
				j = rival
			}
		}
		if !s.countNext(j) {
			break
		}
	}
	for _, j := range g.open {
		s.requeue(j)
	}
}

// countNext counts the next shard of j, and reports whether it was there.
func (s *Scheduler) countNext(j *job) bool {
	spec := s.spec(j, j.index)
	if j.issued == j.index {
		rows := s.stored(spec)
		if rows == nil {
			return false
		}
		j.hold(j.index, arrival{rows: rows})
		j.issued++
		j.effort += spec.Seconds()
	}
	a, arrived := j.held[j.index]
	if !arrived {
		return false
	}
	if g := j.group; a.rows == nil && g.search != nil && !g.search.Races() {
		s.conclude(j, estimate.StopFailed)
		return true
	} else if a.rows == nil {
		s.giveUp(j.group, Failure{j.group.sweep, spec.Scenario,
			fmt.Sprintf("%s failed %d times: %s", spec.Describe(spec.Index), mostAttempts, a.failure)})
		return true
	}
	if delete(j.held, j.index); len(j.held) == 0 {
		j.held = nil
	}
	delete(s.uncounted, j.key(j.index))
	j.tracker.Add(a.rows)
	j.shards++
	j.seconds += spec.Seconds()
	if j.tracker.Done() {
		s.conclude(j, "")
		return true
	}
	if method, index := j.tracker.Next(); method != j.method {
		s.release(j)
		j.issued = index
	}
	j.follow()
	s.requeue(j)
	return true
}

// conclude ends a job whose tracker is done, or else for that reason.
func (s *Scheduler) conclude(j *job, reason estimate.StopReason) {
	g := j.group
	s.end(j)
	if j.summary.Stop = cmp.Or(reason, j.summary.Stop); g.search != nil {
		g.search.Record(j.probe, &j.summary)
		s.followSearch(g)
	}
	if len(g.open) == 0 && !g.failed {
		s.open--
	}
}

// followSearch makes the open jobs of g those that its search wants.
func (s *Scheduler) followSearch(g *group) {
	wanted, err := g.search.Open()
	for _, j := range slices.Clone(g.open) {
		if !slices.ContainsFunc(wanted, func(p search.Probe) bool { return p.Key == j.probe }) {
			s.end(j)
			j.summary.Stop = findings.StopSuperseded
		}
	}
	for _, probe := range wanted[len(g.open):] {
		s.startJob(g, &probe.Point, probe.Rule).probe = probe.Key
	}
	if err != nil {
		s.giveUp(g, Failure{g.sweep, g.origin.Scenario, err.Error()})
	}
}

func (s *Scheduler) giveUp(g *group, f Failure) {
	for _, j := range slices.Clone(g.open) {
		s.end(j)
		j.summary.Stop = estimate.StopFailed
	}
	g.failed = true
	s.open--
	s.failures = append(s.failures, f)
}

func (s *Scheduler) end(j *job) {
	s.release(j)
	if j.group.compared {
		j.profile = j.tracker.Profile()
	}
	j.summary, j.tracker, j.plan = j.tracker.Summary(), nil, nil
	j.group.open = slices.DeleteFunc(j.group.open, func(other *job) bool { return other == j })
	s.requeue(j)
}
