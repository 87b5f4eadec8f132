package coordinator

import (
	"errors"
	"fmt"
	"io/fs"
	"path/filepath"
	"syscall"
	"time"

	"github.com/fivenines/fivenines/internal/base/build"
	"github.com/fivenines/fivenines/internal/campaign/schedule"
	"github.com/fivenines/fivenines/internal/estimate"
	"github.com/fivenines/fivenines/internal/present/progress"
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
	scheduler *schedule.Scheduler
	display   *progress.Display
	watch     watch
	told      told
	trust     trust
	localName string // of the worker in this process, if it has one

	manifest folder.Manifest
	earlier  folder.Cost // of the runs before this one
	shards
}

func (r *run) begin(source []byte) error {
	manifest, archive, err := r.folder.Begin(folder.Manifest{
		ModelVersion: model.Version, Statistics: estimate.Version, Build: build.Version(), Name: filepath.Base(r.File),
		Seed: r.campaign.Seed, Variables: r.campaign.Variables,
		Command: secret.CommandLine(r.Command), Started: timestamp(),
	}, source, r.campaign.Tables)
	if err != nil {
		return err
	}
	if archive != "" {
		r.say("The sweep, its tables, seed, variables or release changed. The earlier results are now in %s.", archive)
	}
	r.manifest, r.earlier = manifest, manifest.Cost
	return nil
}

// storageError names the remedy for a failure to write.
func storageError(err error) error {
	remedy := "Mend the fault"
	switch {
	case err == nil, errors.Is(err, folder.ErrLost):
		return err
	case errors.Is(err, syscall.ENOSPC), errors.Is(err, syscall.EDQUOT), errors.Is(err, syscall.EFBIG):
		remedy = "Free some space"
	case errors.Is(err, fs.ErrPermission), errors.Is(err, syscall.EROFS):
		return fmt.Errorf("%w\nWhat is stored is safe. Make the folder writable, or name another with --out and this one with --reuse", err)
	}
	return fmt.Errorf("%w\nWhat is stored is safe. %s, and the same command resumes", err, remedy)
}

func timestamp() time.Time { return time.Now().UTC().Truncate(time.Second) }
