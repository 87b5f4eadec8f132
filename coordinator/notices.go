package coordinator

import (
	"fmt"
	"slices"
	"strings"
	"time"

	"github.com/fivenines/fivenines/internal/base/plaintext"
	"github.com/fivenines/fivenines/internal/point/parameter"
	"github.com/fivenines/fivenines/internal/point/shard"
	"github.com/fivenines/fivenines/internal/present/results"
	"github.com/fivenines/fivenines/internal/transport/queue"
	"github.com/fivenines/fivenines/model"
	"github.com/fivenines/fivenines/sweep"
)

const (
	mostNotices      = 100             // of one kind, so that none floods the log
	workerPatience   = 3 * time.Second // before the lack of workers is worth a warning
	workerRewarnings = 5 * time.Minute
)

// told is what the user has heard already.
type told struct {
	warnings    map[string]int  // by kind
	mismatched  map[string]bool // workers of another model version
	failures    int
	nextWarning time.Time // of having no worker; zero while there is one
}

// say prints a notice. Paths, names and causes in it may hold anything.
func (r *run) say(format string, args ...any) {
	fmt.Fprintln(r.display, plaintext.Terminal(fmt.Sprintf(format, args...)))
}

func (r *run) warn(kind, format string, args ...any) {
	r.told.warnings[kind]++
	if n := r.told.warnings[kind]; n <= mostNotices {
		r.say("warning: "+format, args...)
	} else if n == mostNotices+1 {
		r.say("warning: further %s are not listed", kind)
	}
}

// tolerate lets a run go on that only failed to tell its progress. On Windows,
// a file that is open in a spreadsheet cannot be replaced.
func (r *run) tolerate(err error) {
	if err != nil {
		r.warn("failed writes", "%v; the run goes on", err)
	}
}

func (r *run) warnOfWorkers(workers []queue.Worker) {
	for _, w := range workers {
		if w.ModelVersion != model.Version && !r.told.mismatched[w.Name] {
			r.told.mismatched[w.Name] = true
			r.warn("unusable workers", "worker %s takes no work: it has model version %d, and this campaign needs %d",
				w.Name, w.ModelVersion, model.Version)
		}
	}
	switch now := time.Now(); {
	case queue.UsableSlots(workers) > 0:
		r.told.nextWarning = time.Time{}
	case r.told.nextWarning.IsZero():
		r.told.nextWarning = now.Add(workerPatience)
	case now.After(r.told.nextWarning):
		r.told.nextWarning = now.Add(workerRewarnings)
		r.say("warning: no usable workers; waiting. Start one with `fivenines worker --nats URL`, or add --workers N.")
	}
}

func (r *run) tellFailures() {
	failures := r.scheduler.Failures()
	for _, f := range failures[r.told.failures:] {
		r.warn("failed points", "gave up on sweep %q at %s (point %s): %s",
			f.Sweep.Name, label(f.Sweep, f.Scenario), parameter.ID(f.Scenario), f.Cause)
	}
	r.told.failures = len(failures)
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
