// Package coordinator runs a campaign: it asks workers for the shards that a
// sweep file needs, stores them in a result folder, and merges them into results
// and a report.
package coordinator

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"io"
	"time"

	"github.com/fivenines/fivenines/internal/present/progress"
	"github.com/fivenines/fivenines/internal/store/folder"
	"github.com/fivenines/fivenines/sweep"
)

// Options describe a run. File and Dir are required.
type Options struct {
	File   string        // the sweep file
	Sweep  sweep.Options // its variables and seed
	Dir    string        // the result folder: new, empty, or from an earlier run
	Source []byte        // the sweep file's text, if it is not to be read from File; default none
	Reuse  []string      // other result folders, whose shards are copied where they serve; default none

	// Connect reaches the broker, once the sweep file has been found valid. What
	// it writes to log appears above the progress bar. The default is an embedded
	// broker that opens no port.
	Connect func(ctx context.Context, log io.Writer) (Broker, error)
	Workers int // shards run at once in this process; default one a core, or none with Connect

	MaxTime time.Duration // stop after this long, with partial results; default none
	Command []string      // for the manifest, which masks the credentials in it
	Table   io.Writer     // takes the table of estimates; default none
	Log     io.Writer     // takes progress and notices; default none
}

// ErrRequire is returned when all went well, but a requirement of a sweep
// without a find block failed or is undecided. Under optimize only the winners count.
var ErrRequire = errors.New("a require did not pass")

// InputError means that the sweep file or the choice of folder is at fault.
// Nothing has been written.
type InputError struct{ error }

func (e InputError) Unwrap() error { return e.error }

// Run runs, resumes or extends the campaign in o.Dir, and reports whether its
// results are complete. If ctx ends first, it writes partial results and returns
// the context's error; reaching o.MaxTime is no error.
func Run(ctx context.Context, o Options) (complete bool, err error) {
	r := &run{Options: o, began: time.Now(), display: progress.New(cmp.Or(o.Log, io.Discard))}
	r.told = told{warnings: map[string]int{}, once: map[string]bool{}}
	defer r.display.Clear()
	source, err := r.readInput()
	if err != nil {
		return false, err
	}
	for _, notice := range r.campaign.Notices {
		r.say("notice: %s", notice)
	}
	limited := ctx
	if o.MaxTime > 0 {
		var cancel context.CancelFunc
		limited, cancel = context.WithTimeoutCause(ctx, o.MaxTime, errOutOfTime)
		defer cancel()
	}
	if err := r.connect(limited); err != nil {
		return false, err
	}
	defer r.broker.Close()
	if r.folder, err = folder.Open(o.Dir); err != nil {
		return false, err
	}
	defer r.folder.Close()
	if err := r.begin(source); err != nil {
		return false, storageError(err)
	}
	defer r.closeLenders()
	if err := r.openShards(ctx); err != nil {
		return false, cmp.Or(ctx.Err(), err)
	}
	err = r.finish(ctx, r.work(ctx, limited))
	return !r.manifest.Partial, err
}

// readInput finds all that can be found wrong without writing or connecting.
func (r *run) readInput() (source []byte, err error) {
	if source = r.Source; source == nil {
		if source, err = sweep.Read(r.File); err != nil {
			return nil, InputError{err}
		}
	}
	for _, dir := range r.Reuse {
		if err := folder.CheckHasShards(dir); err != nil {
			return nil, InputError{fmt.Errorf("cannot reuse %s: %w", dir, err)}
		}
	}
	if r.Sweep.Folder == nil {
		r.Sweep.Folder = folder.TablesOf(r.File)
	}
	if r.campaign, err = sweep.Load(r.File, source, r.Sweep); err != nil {
		return nil, InputError{err}
	}
	if r.Dir == "" {
		return nil, InputError{errors.New("no result folder is named")}
	}
	if err = folder.Check(r.Dir); errors.Is(err, folder.ErrForeign) {
		return nil, InputError{err}
	}
	if err == nil && folder.Running(r.Dir) {
		err = folder.InUse(r.Dir)
	}
	return source, err
}
