package coordinator

import (
	"cmp"
	"time"

	"github.com/fivenines/fivenines/internal/campaign/findings"
	"github.com/fivenines/fivenines/internal/present/results"
)

// Checkpoints come at growing intervals, at least one in rarestCheckpoints,
// unless they would take more than one part in checkpointThrift of the time.
const (
	firstCheckpoint   = time.Second
	checkpointGrowth  = 3 // a pause, over the time so far
	rarestCheckpoints = time.Minute
	checkpointThrift  = 100
	checkpointOfPoint = 100 * time.Microsecond // a guess, until one has been timed
)

// checkpointIfDue writes the results so far, so that a campaign that is still
// running, or was killed, has something to show.
func (r *run) checkpointIfDue() {
	started := time.Now()
	if r.watch.nextCheckpoint.IsZero() {
		likely := time.Duration(r.scheduler.Progress(0).Points) * checkpointOfPoint
		r.watch.nextCheckpoint = started.Add(max(firstCheckpoint, checkpointThrift*likely))
	}
	if started.Before(r.watch.nextCheckpoint) {
		return
	}
	r.tolerate(r.save(r.scheduler.Results()))
	pause := max(min(checkpointGrowth*time.Since(r.began), rarestCheckpoints), checkpointThrift*time.Since(started))
	r.watch.nextCheckpoint = time.Now().Add(pause)
}

// save writes the results and then the manifest. Complete results are never
// replaced by partial ones, as could happen while lost partials are recomputed.
func (r *run) save(set findings.Set) (err error) {
	if complete := r.complete(); complete || r.manifest.Partial {
		if err = results.Write(r.Dir, set, r.folder.Held, r.tolerate); err == nil {
			r.manifest.Partial, r.manifest.Updated = !complete, timestamp()
		}
	}
	r.manifest.Cost.WallSeconds = r.earlier.WallSeconds + time.Since(r.began).Seconds()
	return cmp.Or(err, r.folder.WriteManifest(r.manifest))
}

func (r *run) complete() bool {
	return r.scheduler.Done() && !r.trust.unchecked && len(r.scheduler.Failures()) == 0
}
