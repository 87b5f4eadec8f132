package coordinator

import (
	"context"
	"errors"
	"fmt"
	"path/filepath"
	"time"

	"github.com/fivenines/fivenines/internal/base/build"
	"github.com/fivenines/fivenines/internal/campaign/schedule"
	"github.com/fivenines/fivenines/internal/point/shard"
	"github.com/fivenines/fivenines/internal/present/progress"
	"github.com/fivenines/fivenines/internal/present/results"
	"github.com/fivenines/fivenines/internal/store/folder"
	"github.com/fivenines/fivenines/internal/transport/secret"
	"github.com/fivenines/fivenines/model"
	"github.com/fivenines/fivenines/sweep"
)

var errOutOfTime = errors.New("the time limit was reached")

// run is one call of Run. All of it belongs to one goroutine.
type run struct {
	Options
	began     time.Time
	campaign  *sweep.Campaign
	broker    Broker
	folder    *folder.Folder
	store     *folder.Store
	scheduler *schedule.Scheduler
	display   *progress.Display
	watch     watch
	told      told

	manifest folder.Manifest
	earlier  folder.Cost // of the runs before this one
	reused   int         // shards read from the folder
	loadErr  error       // why the folder could not be read; ends the run
}

func (r *run) begin(source []byte) error {
	manifest, archive, err := r.folder.Begin(folder.Manifest{
		ModelVersion: model.Version, Build: build.Version(), Name: filepath.Base(r.File),
		Seed: r.campaign.Seed, Variables: r.campaign.Variables,
		Command: secret.CommandLine(r.Command), Started: timestamp(),
	}, source)
	if err != nil {
		return err
	}
	if archive != "" {
		r.say("The sweep, seed, variables or model changed. The earlier results are now in %s.", archive)
	}
	r.manifest, r.earlier = manifest, manifest.Cost
	r.told = told{warnings: map[string]int{}, mismatched: map[string]bool{}}
	r.store = r.folder.OpenStore(r.campaign.Seed, func(problem string) {
		r.warn("damaged or missing partials", "%s; it will be recomputed", problem)
	})
	return nil
}

// replay counts the stored shards. It leaves r.scheduler nil if it did not get
// through them, so that no results are written that know less than the folder.
func (r *run) replay(ctx context.Context) error {
	scheduler := schedule.New(r.campaign, func(spec shard.Spec) []shard.Row { return r.load(ctx, spec) })
	if r.loadErr != nil {
		return r.loadErr
	}
	r.scheduler = scheduler
	if r.reused > 0 {
		r.say("Reusing %s from %s.", results.Count(r.reused, "stored shard"), r.Dir)
	}
	return nil
}

func (r *run) load(ctx context.Context, spec shard.Spec) []shard.Row {
	replaying := r.scheduler == nil
	if replaying && r.loadErr == nil {
		r.loadErr = ctx.Err()
	}
	if r.loadErr != nil {
		return nil
	}
	rows, err := r.store.Load(spec)
	if err != nil {
		r.loadErr = storageError(err)
	}
	if rows != nil {
		if r.reused++; replaying && r.reused%1000 == 0 {
			r.display.Show(0, fmt.Sprintf("reading stored shards: %d", r.reused))
		}
	}
	return rows
}

func storageError(err error) error {
	if err == nil {
		return nil
	}
	return fmt.Errorf("%w\nWhat is stored is safe. Free some space or mend the fault, and the same command resumes", err)
}

func timestamp() time.Time { return time.Now().UTC().Truncate(time.Second) }
