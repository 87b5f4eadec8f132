// Package verify checks the partials of a result folder against fresh ones,
// with no sweep file and no broker.
package verify

import (
	"bytes"
	"context"
	"errors"
	"fmt"
	"math/rand/v2"
	"sync"

	"golang.org/x/sync/errgroup"

	"github.com/fivenines/fivenines/internal/point/shard"
	"github.com/fivenines/fivenines/internal/store/folder"
	"github.com/fivenines/fivenines/internal/store/partial"
)

var errDiffers = errors.New("differs from the recomputed shard")

// Options say how much to verify. The callbacks are never called concurrently.
type Options struct {
	Sample   int // shards to recompute, drawn at random; 0 means all
	Workers  int
	Problem  func(path string, problem error)
	Progress func(done, total float64) // in nominal seconds
}

// Tally counts partials.
type Tally struct{ Intact, Recomputed, Problems int }

// Folder checks the hash, schema and identity of every partial in dir, then
// recomputes some or all and compares their bytes. It writes nothing.
func Folder(ctx context.Context, dir string, o Options) (Tally, error) {
	v := &verifier{Options: o, damaged: map[string]bool{}}
	if err := folder.Walk(dir, func(e folder.Entry) error { v.inspect(e); return ctx.Err() }); err != nil {
		return v.tally, err
	}
	group, ctx := errgroup.WithContext(ctx)
	group.SetLimit(o.Workers)
	start := func(e folder.Entry) error {
		group.Go(func() error { return v.recompute(ctx, e) })
		return ctx.Err()
	}
	var err error
	if o.Sample > 0 {
		v.total = 0
		for _, e := range v.sample {
			v.total += e.Spec.Seconds()
		}
		for i := 0; i < len(v.sample) && err == nil; i++ {
			err = start(v.sample[i])
		}
	} else {
		// A second walk, since a night's entries would not fit in memory.
		err = folder.Walk(dir, func(e folder.Entry) error {
			if e.Problem == nil && !v.damaged[e.Path] {
				return start(e)
			}
			return nil
		})
	}
	if waitErr := group.Wait(); waitErr != nil {
		err = waitErr
	}
	return v.tally, err
}

type verifier struct {
	Options
	sample  []folder.Entry
	damaged map[string]bool

	mu          sync.Mutex
	tally       Tally
	done, total float64
}

// inspect checks one partial, and gives an intact one its chance to be sampled.
func (v *verifier) inspect(e folder.Entry) {
	if e.Problem == nil {
		data, err := e.Read()
		if err == nil {
			_, err = partial.Decode(e.Spec, data)
		}
		if err != nil {
			e.Problem = fmt.Errorf("damaged: %w", err)
		}
	}
	if e.Problem != nil {
		v.damaged[e.Path] = true
		v.tally.Problems++
		v.Problem(e.Path, e.Problem)
		return
	}
	v.tally.Intact++
	v.total += e.Spec.Seconds()
	if len(v.sample) < v.Sample {
		v.sample = append(v.sample, e)
	} else if i := rand.IntN(v.tally.Intact); i < v.Sample {
		v.sample[i] = e
	}
}

func (v *verifier) recompute(ctx context.Context, e folder.Entry) error {
	problem := compare(ctx, e)
	if ctx.Err() != nil {
		return ctx.Err()
	}
	v.mu.Lock()
	defer v.mu.Unlock()
	v.tally.Recomputed++
	if problem != nil {
		v.tally.Problems++
		v.Problem(e.Path, problem)
	}
	v.done += e.Spec.Seconds()
	v.Progress(v.done, max(v.done, v.total))
	return nil
}

func compare(ctx context.Context, e folder.Entry) error {
	stored, err := e.Read()
	if err != nil {
		return err
	}
	rows, err := shard.Compute(ctx, e.Spec)
	if err != nil {
		return fmt.Errorf("cannot be recomputed: %w", err)
	}
	fresh, err := partial.Encode(e.Spec, rows)
	if err == nil && !bytes.Equal(stored, fresh) {
		return errDiffers
	}
	return err
}
