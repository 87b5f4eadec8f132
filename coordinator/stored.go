package coordinator

import (
	"cmp"
	"context"
	"fmt"
	"maps"
	"slices"
	"strings"

	"github.com/fivenines/fivenines/internal/campaign/schedule"
	"github.com/fivenines/fivenines/internal/point/parameter"
	"github.com/fivenines/fivenines/internal/point/shard"
	"github.com/fivenines/fivenines/internal/present/results"
	"github.com/fivenines/fivenines/internal/store/folder"
)

// shards is where a run finds the shards that need no computing.
type shards struct {
	store    *folder.Store
	lenders  []*folder.Reader // the folders of Options.Reuse
	storeErr error            // ends the run

	missing          map[shard.Name]bool // the series that the folder did not have in full
	reused, borrowed int
	replayed         int                             // of those, before any shard was run
	earlierMethods   map[string]map[shard.Method]int // by point, as the run found them
	redone           map[string]int                  // stored shards that cannot be used, by reason; not yet told
}

func (r *run) openShards(ctx context.Context) (err error) {
	r.earlierMethods, r.redone, r.missing = map[string]map[shard.Method]int{}, map[string]int{}, map[shard.Name]bool{}
	problem := func(path string, problem error) {
		r.warnOnce("damaged or missing shards", path+problem.Error(), "%s is %v; what the sweep lacks will be recomputed", path, problem)
	}
	for _, dir := range r.Reuse {
		lender, err := folder.OpenReader(ctx, dir, problem)
		if err != nil {
			return fmt.Errorf("cannot reuse %s: %w", dir, err)
		}
		r.lenders = append(r.lenders, lender)
	}
	r.store, err = r.folder.OpenStore(ctx, folder.Events{
		Problem:   problem,
		Unpacked:  func(err error) { r.tolerate(fmt.Errorf("the shards are safe, but could not be packed: %w", err)) },
		Migrating: func() { r.say("Packing the shards of folder format 1 into a few files. This can be cut short safely.") },
	})
	return err
}

func (r *run) closeLenders() {
	for _, lender := range r.lenders {
		lender.Close()
	}
}

// replay counts the stored shards. It leaves r.scheduler nil if it did not get
// through them, so that no results are written that know less than the folder.
func (r *run) replay(ctx context.Context) error {
	scheduler, err := schedule.New(ctx, r.campaign, func(spec shard.Spec) []shard.Row { return r.load(ctx, spec) })
	if err != nil || r.storeErr != nil {
		return cmp.Or(err, r.storeErr)
	}
	r.scheduler = scheduler
	if r.replayed = r.reused + r.borrowed; r.reused > 0 {
		r.say("Reusing %s from %s.", results.Count(r.reused, "stored shard"), r.Dir)
	}
	if r.borrowed > 0 {
		r.say("Reusing %s from %s.", results.Count(r.borrowed, "stored shard"), strings.Join(r.Reuse, ", "))
	}
	r.tellRedone()
	return nil
}

func (r *run) load(ctx context.Context, spec shard.Spec) []shard.Row {
	replaying := r.scheduler == nil
	if r.storeErr != nil || replaying && ctx.Err() != nil {
		return nil
	}
	rows := r.store.Load(spec)
	if rows == nil {
		rows = r.borrow(spec)
		r.missing[seriesOf(spec)] = true // what this run stores for one sweep is not reused by the next
	} else if replaying || !r.missing[seriesOf(spec)] {
		r.reused++
	}
	if spec.Index == 0 {
		r.noteRedone(spec, rows == nil)
	}
	if found := r.reused + r.borrowed; rows != nil && replaying && found%1000 == 0 {
		r.display.Show(0, fmt.Sprintf("reading stored shards: %d", found))
	}
	return rows
}

func seriesOf(spec shard.Spec) shard.Name {
	spec.Index = 0
	return spec.Name()
}

// borrow copies a shard from another folder, so that this one is whole by itself.
func (r *run) borrow(spec shard.Spec) []shard.Row {
	for _, lender := range r.lenders {
		if rows := lender.Load(spec); rows != nil {
			_, err := r.store.Put(spec, rows, func() {})
			r.storeErr = storageError(err)
			r.borrowed++
			return rows
		}
	}
	return nil
}

// noteRedone is called for the first shard of each series that a point asks for.
func (r *run) noteRedone(spec shard.Spec, missing bool) {
	point := parameter.ID(spec.Scenario)
	methods, known := r.earlierMethods[point]
	if !known {
		methods = r.store.Methods(spec)
		r.earlierMethods[point] = methods
	}
	maps.DeleteFunc(methods, func(stored shard.Method, count int) bool {
		wanted := spec
		if revision := shard.CurrentRevision(spec.Scenario, stored.Estimator); stored.Revision != revision {
			wanted.Estimator, wanted.Revision = stored.Estimator, revision
		}
		why := wanted.WhyRedone(stored)
		if missing && why != "" {
			r.redone[why] += count
		}
		return missing && why != "" || stored.Serves(spec.Method)
	})
}

func (r *run) tellRedone() {
	for _, why := range slices.Sorted(maps.Keys(r.redone)) {
		if !r.told.once[why] {
			r.told.once[why] = true
			r.say("Redoing the work of %s, kept in the folder: %s.", results.Count(r.redone[why], "superseded shard"), why)
		}
	}
	clear(r.redone)
}
