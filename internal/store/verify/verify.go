// Package verify checks the shards of a result folder against fresh ones, with no
// sweep file and no broker.
package verify

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"math/rand/v2"
	"reflect"
	"sync"

	"golang.org/x/sync/errgroup"

	"github.com/fivenines/fivenines/internal/point/shard"
	"github.com/fivenines/fivenines/internal/store/columns"
	"github.com/fivenines/fivenines/internal/store/folder"
	"github.com/fivenines/fivenines/internal/store/pack"
	"github.com/fivenines/fivenines/model"
)

// Options say how much to verify. The callbacks are never called concurrently.
type Options struct {
	Sample   int // shards to recompute, drawn at random; 0 means all
	Workers  int
	Problem  func(path string, problem error)
	Progress func(done, total float64) // in nominal seconds
}

// Tally counts shards.
type Tally struct {
	Intact, Recomputed, Problems int
	// Foreign are the intact ones that this build cannot recompute: those of another
	// revision, or of a Go policy that it lacks.
	Foreign int
}

// Folder checks the hash and identity of every shard in dir, then recomputes some or
// all and compares their bits. It writes nothing.
func Folder(ctx context.Context, dir string, o Options) (Tally, error) {
	v := &verifier{Options: o, dir: dir, told: map[string]bool{}}
	reader, err := folder.OpenReader(ctx, dir, v.problem)
	if err != nil {
		return v.tally, err
	}
	defer reader.Close()
	if err := reader.Walk(func(path string, s pack.Shard) error { v.inspect(path, s); return ctx.Err() }); err != nil {
		return v.tally, err
	}
	group, ctx := errgroup.WithContext(ctx)
	group.SetLimit(o.Workers)
	start := func(path string, s pack.Shard) error {
		if spec, ok := v.computable(s.Name); ok {
			group.Go(func() error { return v.recompute(ctx, stored{path, s, spec}) })
		}
		return ctx.Err()
	}
	if o.Sample > 0 {
		v.total = 0
		for _, s := range v.sample {
			v.total += s.spec.Seconds()
		}
		for i := 0; i < len(v.sample) && err == nil; i++ {
			err = start(v.sample[i].path, v.sample[i].Shard)
		}
	} else {
		err = reader.Walk(start) // a second walk, since a night's shards would not fit in memory
	}
	err = cmp.Or(group.Wait(), err)
	return v.tally, err
}

type stored struct {
	path string
	pack.Shard
	spec shard.Spec
}

type verifier struct {
	Options
	dir    string
	sample []stored

	// The scenario last seen, as a point's shards come together.
	text     string
	scenario model.Scenario
	known    bool

	mu          sync.Mutex
	told        map[string]bool
	tally       Tally
	done, total float64
}

func (v *verifier) problem(path string, problem error) {
	v.mu.Lock()
	defer v.mu.Unlock()
	if text := path + problem.Error(); !v.told[text] {
		v.told[text] = true
		v.tally.Problems++
		v.Problem(path, problem)
	}
}

func (v *verifier) computable(name shard.Name) (shard.Spec, bool) {
	if name.Scenario != v.text {
		spec, err := name.Spec()
		v.text, v.scenario, v.known = name.Scenario, spec.Scenario, err == nil
	}
	spec := shard.Spec{Scenario: v.scenario, Method: name.Method, Seed: name.Seed, Index: name.Index}
	return spec, v.known && spec.Computable() == nil
}

// inspect counts an intact shard, and gives it its chance to be sampled.
func (v *verifier) inspect(path string, s pack.Shard) {
	v.tally.Intact++
	spec, ok := v.computable(s.Name)
	if !ok {
		v.tally.Foreign++
		return
	}
	v.total += spec.Seconds()
	if len(v.sample) < v.Sample {
		v.sample = append(v.sample, stored{path, s, spec})
	} else if i := rand.IntN(v.tally.Intact - v.tally.Foreign); i < v.Sample {
		v.sample[i] = stored{path, s, spec}
	}
}

func (v *verifier) recompute(ctx context.Context, s stored) error {
	switch fresh, err := shard.ComputeGuarded(ctx, s.spec); {
	case ctx.Err() != nil:
		return ctx.Err()
	case err != nil:
		v.problem(s.path, fmt.Errorf("%s cannot be recomputed: %w", s.Name.Describe(), err))
	case !reflect.DeepEqual(columns.FromRows(fresh), columns.FromRows(s.Rows)):
		difference := s.Name.Describe() + " differs from the recomputed shard"
		if worker := folder.WhoComputed(v.dir, s.Name); worker != "" {
			difference += "; it came from the worker " + worker
		}
		v.problem(s.path, errors.New(difference))
	}
	v.mu.Lock()
	defer v.mu.Unlock()
	v.tally.Recomputed++
	v.done += s.spec.Seconds()
	v.Progress(v.done, max(v.done, v.total))
	return nil
}
