package coordinator

import (
	"fmt"
	"slices"
	"strings"
	"time"

	"github.com/fivenines/fivenines/internal/folder"
	"github.com/fivenines/fivenines/internal/parameter"
	"github.com/fivenines/fivenines/internal/progress"
	"github.com/fivenines/fivenines/internal/queue"
	"github.com/fivenines/fivenines/internal/results"
	"github.com/fivenines/fivenines/internal/shard"
	"github.com/fivenines/fivenines/model"
	"github.com/fivenines/fivenines/sweep"
)

const (
	statusInterval   = time.Second
	mostOpenListed   = 50
	workerPatience   = 3 * time.Second // before the lack of workers is worth a warning
	workerRewarnings = 5 * time.Minute
)

// watch is what a run remembers in order to tell its user how it goes.
type watch struct {
	packets, work  progress.Rate
	quietUntil     time.Time // a very short run shows no progress
	published      time.Time
	workers        int       // in the status then published
	nextWarning    time.Time // of having no worker; zero while there is one
	nextCheckpoint time.Time
	mismatched     map[string]bool // workers of another model version, already named
	failuresTold   int
}

// observe does all that is due by the clock.
func (r *run) observe(workers []queue.Worker) error {
	r.warnOfWorkers(workers)
	r.tellFailures()
	r.publishStatus(workers)
	return r.checkpointIfDue()
}

func (r *run) publishStatus(workers []queue.Worker) {
	status := r.status(folder.StateRunning)
	for _, w := range workers {
		status.Workers = append(status.Workers, folder.Worker(w))
	}
	text := fmt.Sprintf("%d/%d points", status.PointsEnded, status.Points)
	if status.PacketsPerSecond > 0 {
		text += ", " + progress.Quantity(status.PacketsPerSecond, "") + " packets/s"
	}
	if usableSlots(workers) == 0 {
		status.SecondsLeft = 0
		text += ", waiting for workers"
	} else if status.SecondsLeft > 0 {
		text += ", " + progress.Duration(status.SecondsLeft) + " left"
	}
	if r.watch.quietUntil.IsZero() {
		r.watch.quietUntil = time.Now().Add(2 * tick)
	} else if time.Now().After(r.watch.quietUntil) {
		r.display.Show(status.Fraction, text)
	}
	if time.Since(r.watch.published) < statusInterval && len(workers) == r.watch.workers {
		return
	}
	r.watch.published, r.watch.workers = time.Now(), len(workers)
	r.tolerate(r.folder.WriteStatus(status))
}

// tolerate lets a run go on that only failed to tell its progress. On Windows,
// a file that is open in a spreadsheet cannot be replaced.
func (r *run) tolerate(err error) {
	if err != nil {
		r.warn("failed writes", "%v; the run goes on", err)
	}
}

func (r *run) status(state folder.State) folder.Status {
	p, now := r.scheduler.Progress(mostOpenListed), time.Now()
	status := folder.Status{
		State: state, Updated: timestamp(), Fraction: 1,
		Points: p.Points, PointsEnded: p.Ended, PointsFailed: len(r.scheduler.Failures()), Shards: p.Shards,
		PacketsPerSecond: r.watch.packets.Observe(now, float64(r.manifest.Cost.Packets)),
	}
	if p.SecondsLeft > 0 {
		status.Fraction = p.Seconds / (p.Seconds + p.SecondsLeft)
	}
	if pace := r.watch.work.Observe(now, p.Seconds); pace > 0 {
		status.SecondsLeft = p.SecondsLeft / pace
		if r.MaxTime > 0 && state == folder.StateRunning {
			status.SecondsLeft = min(status.SecondsLeft, max(0, (r.MaxTime-now.Sub(r.began)).Seconds()))
		}
	}
	for _, open := range p.Open {
		status.Open = append(status.Open, folder.OpenPoint{
			Sweep: open.Sweep.Name, Label: label(open.Sweep, open.Scenario), Shards: open.Shards,
		})
	}
	return status
}

func (r *run) warnOfWorkers(workers []queue.Worker) {
	for _, w := range workers {
		if w.ModelVersion != model.Version && !r.watch.mismatched[w.Name] {
			r.watch.mismatched[w.Name] = true
			r.warn("unusable workers", "worker %s takes no work: it has model version %d, and this campaign needs %d",
				w.Name, w.ModelVersion, model.Version)
		}
	}
	switch now := time.Now(); {
	case usableSlots(workers) > 0:
		r.watch.nextWarning = time.Time{}
	case r.watch.nextWarning.IsZero():
		r.watch.nextWarning = now.Add(workerPatience)
	case now.After(r.watch.nextWarning):
		r.watch.nextWarning = now.Add(workerRewarnings)
		r.say("warning: no usable workers; waiting. Start one with `fivenines worker --nats URL`, or add --workers N.")
	}
}

func (r *run) tellFailures() {
	failures := r.scheduler.Failures()
	for _, f := range failures[r.watch.failuresTold:] {
		r.warn("failed points", "gave up on sweep %q at %s (point %s): %s",
			f.Sweep.Name, label(f.Sweep, f.Scenario), parameter.ID(f.Scenario), f.Cause)
	}
	r.watch.failuresTold = len(failures)
}

// label tells a point from the others of its sweep.
func label(sw *sweep.Sweep, scenario model.Scenario) string {
	names := sw.Axes
	if sw.Find != nil {
		names = append(slices.Clone(names), sw.Find.Parameter)
	}
	if len(names) == 0 {
		names = []string{"harq", "access", "load"}
	}
	var settings []string
	for _, name := range names {
		if p, known := results.Parameter(name); known && p.AppliesTo(&scenario) {
			settings = append(settings, name+"="+results.FormatParameter(p, &scenario))
		}
	}
	return strings.Join(settings, " ")
}

func describeShard(spec shard.Spec) string {
	return fmt.Sprintf("%s shard %d of point %s", spec.Estimator, spec.Index, parameter.ID(spec.Scenario))
}
