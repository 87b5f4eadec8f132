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
	once        map[string]bool // what needs no repeating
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

// tolerate lets a run go on that failed at something it can do without. On Windows,
// a file that is open in a spreadsheet cannot be replaced.
func (r *run) tolerate(err error) {
	if err != nil {
		r.warnOnce("failed writes", err.Error(), "%v; the run goes on without it", err)
	}
}

// warnOnce passes over a subject that it has warned of.
func (r *run) warnOnce(kind, subject, format string, args ...any) {
	if r.told.warnings[kind] <= mostNotices && !r.told.once[kind+subject] {
		r.told.once[kind+subject] = true
		r.warn(kind, format, args...)
	}
}

// setAsideStranded lets the rest of the campaign go on past tasks that no worker can take.
func (r *run) setAsideStranded(stranded map[shard.Needs]int) {
	total := 0
	for needs, tasks := range stranded {
		total += tasks
		r.warnOnce("stranded shards", needs.String(), "some shards wait for %s. Start one, or add --workers N", needs)
	}
	r.scheduler.SetStranded(total)
}

func (r *run) warnOfWorkers(workers []queue.Worker) {
	for _, w := range workers {
		switch {
		case w.ModelVersion != model.Version:
			r.warnOnce("unusable workers", w.Name, "worker %s takes no work: it has model version %d, and this campaign needs %d",
				w.Name, w.ModelVersion, model.Version)
		case w.Trouble != "":
			r.warnOnce("workers in trouble", w.Trouble, "worker %s does no work: %s", w.Name, w.Trouble)
		case w.FirstRelease:
			r.warnOnce("older workers", "", "worker %s is of the first release, and takes only plain shards of the paper's cell", w.Name)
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
		if p := results.ParameterIn(&scenario, name); p.AppliesTo(&scenario) {
			settings = append(settings, name+"="+results.FormatParameter(p, &scenario))
		}
	}
	return strings.Join(settings, " ")
}
