package coordinator

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"path/filepath"
	"slices"
	"time"

	"github.com/fivenines/fivenines/internal/campaign/findings"
	"github.com/fivenines/fivenines/internal/estimate"
	"github.com/fivenines/fivenines/internal/present/progress"
	"github.com/fivenines/fivenines/internal/present/report"
	"github.com/fivenines/fivenines/internal/present/results"
	"github.com/fivenines/fivenines/internal/store/folder"
)

const (
	mostTableRows = 200
	slowToWrite   = 10_000 // points
)

// finish writes what the run found, whatever stopped it, and returns its error.
func (r *run) finish(ctx context.Context, stop error) error {
	if lost := r.folder.Held(); lost != nil {
		r.store.Abandon()
		return lost
	}
	flushErr := storageError(r.store.Close())
	r.display.Clear()
	if r.scheduler == nil {
		return stop
	}
	r.tellFailures()
	r.tellRedone()
	gaveUp := r.gaveUp()
	if gaveUp != nil && stop == nil {
		stop = fmt.Errorf("%w; the others are complete", gaveUp)
	}
	state := stateAfter(ctx, stop)
	if points := r.scheduler.Progress(0).Points; points >= slowToWrite {
		r.say("Writing the results of %d points. The shards are safe if you cut this short.", points)
	}
	set := r.scheduler.Results()
	err := cmp.Or(flushErr, storageError(r.save(set)))
	if state == folder.StateFailed && !r.scheduler.Done() {
		err = stop // seen first, and most likely the cause of any other
	}
	if err != nil {
		state = folder.StateFailed
	}
	r.tolerate(r.folder.WriteStatus(r.status(state)))
	if err != nil {
		return err
	}
	r.present(set, state)
	switch state {
	case folder.StateFinished, folder.StateOutOfTime:
		return cmp.Or(gaveUp, r.checkRequirements(set))
	case folder.StateInterrupted:
		return ctx.Err()
	}
	return stop
}

func (r *run) gaveUp() error {
	if failed := len(r.scheduler.Failures()); failed > 0 {
		return fmt.Errorf("gave up on %s, named above", results.Count(failed, "point"))
	}
	return nil
}

func stateAfter(ctx context.Context, stop error) folder.State {
	switch {
	case stop == nil:
		return folder.StateFinished
	case errors.Is(stop, errOutOfTime):
		return folder.StateOutOfTime
	case ctx.Err() != nil && (errors.Is(stop, ctx.Err()) || errors.Is(stop, context.Cause(ctx))):
		return folder.StateInterrupted
	}
	return folder.StateFailed
}

// present prints the table and writes the report. The results are stored by now, so
// nothing here can fail the run.
func (r *run) present(set findings.Set, state folder.State) {
	if r.Table != nil {
		r.tolerate(results.Print(r.Table, set, results.Options{Campaign: r.campaign, MaxRows: mostTableRows}))
		r.say("")
	}
	for _, failure := range results.SelfCheckFailures(set) {
		r.say("WARNING: %s", failure)
	}
	if all := r.reused + r.borrowed; all > r.replayed { // some waited for a shard that was missing
		r.say("Reused %s in all.", results.Count(all, "stored shard"))
	}
	cost := r.manifest.Cost
	r.say("Simulated %s packets in %s (%s, %s of CPU).",
		progress.Quantity(float64(cost.Packets-r.earlier.Packets), ""), progress.Duration(time.Since(r.began).Seconds()),
		results.Count(int(cost.Shards-r.earlier.Shards), "new shard"), progress.Duration(cost.CPUSeconds-r.earlier.CPUSeconds))
	all := cost.CPUSeconds - r.earlier.CPUSeconds
	if unused := cost.UnusedSeconds - r.earlier.UnusedSeconds; unused > all/100 {
		r.say("Of that CPU, %.0f%% ran ahead and was not needed.", 100*unused/all)
	}
	if checks := cost.CheckSeconds - r.earlier.CheckSeconds; checks > all/100 {
		r.say("Of that CPU, %.0f%% went on checking the workers.", 100*checks/all)
	}
	switch {
	case !r.complete() && !r.manifest.Partial:
		r.say("The complete results of an earlier run are still in %s.", r.Dir)
		return
	case state == folder.StateInterrupted:
		r.say("The results in %s are partial. The same command resumes.", r.Dir)
	case state == folder.StateOutOfTime:
		r.say("Stopped at the time limit of %v: the results are partial. The same command resumes.", r.MaxTime)
	}
	if r.folder.Held() != nil {
		return
	}
	if err := report.Write(r.Dir, report.Campaign{Manifest: r.manifest, Sweeps: r.campaign, Set: set}); err != nil {
		r.say("warning: the results are in %s, but the report is not whole: %v. `fivenines report` makes it again, anywhere with --out.", r.Dir, err)
		return
	}
	r.say("Results and report: %s", filepath.Join(r.Dir, report.PageName))
}

// checkRequirements passes over searches, whose probes are meant to fail.
func (r *run) checkRequirements(set findings.Set) error {
	required := map[string]bool{}
	judged := set.Points
	for _, sw := range r.campaign.Sweeps {
		if required[sw.Name] = len(sw.Rule.Require) > 0 && sw.Find == nil; sw.Optimize != nil {
			judged = slices.DeleteFunc(slices.Clone(judged), func(p findings.Point) bool { return p.Sweep == sw.Name })
		}
	}
	for _, o := range set.Optima {
		judged = append(judged, o.Point)
	}
	failed, undecided := 0, 0
	for i := range judged {
		switch p := &judged[i]; {
		case !required[p.Sweep] || p.Verdict == estimate.Pass:
		case p.Verdict == estimate.Fail:
			failed++
		default:
			undecided++
		}
	}
	if failed+undecided == 0 {
		return nil
	}
	return fmt.Errorf("%w: %s failed, %d undecided", ErrRequire, results.Count(failed, "point"), undecided)
}
