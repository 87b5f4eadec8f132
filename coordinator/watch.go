package coordinator

import (
	"fmt"
	"time"

	"github.com/fivenines/fivenines/internal/base/plaintext"
	"github.com/fivenines/fivenines/internal/present/progress"
	"github.com/fivenines/fivenines/internal/store/folder"
	"github.com/fivenines/fivenines/internal/transport/queue"
)

const (
	statusInterval = time.Second
	mostOpenListed = 50
)

// watch is what a run remembers in order to tell its user how it goes.
type watch struct {
	packets, work  progress.Rate
	quietUntil     time.Time // a very short run shows no progress
	published      time.Time
	workers        int // in the status then published
	nextCheckpoint time.Time
}

// observe does all that is due by the clock.
func (r *run) observe(workers []queue.Worker) {
	r.warnOfWorkers(workers)
	r.tellFailures()
	r.publishStatus(workers)
	r.tellRedone()
	r.checkpointIfDue()
}

func (r *run) publishStatus(workers []queue.Worker) {
	status := r.status(folder.StateRunning)
	for _, w := range workers {
		status.Workers = append(status.Workers, folder.Worker{Name: w.Name, Slots: w.Slots, ModelVersion: w.ModelVersion, Trouble: w.Trouble})
	}
	text := fmt.Sprintf("%d/%d points", status.PointsEnded, status.Points)
	if status.PacketsPerSecond > 0 {
		text += ", " + progress.Quantity(status.PacketsPerSecond, "") + " packets/s"
	}
	if queue.UsableSlots(workers) == 0 {
		status.SecondsLeft = 0
		text += ", waiting for workers"
	} else if status.SecondsLeft > 0 {
		text += ", " + progress.Duration(status.SecondsLeft) + " left"
	}
	if len(status.Best) > 0 {
		text += ", best so far " + plaintext.Terminal(status.Best[0].Label)
	}
	if status.StopsEarly() {
		text += ", stops in " + progress.Duration(status.SecondsToLimit)
	}
	if r.watch.quietUntil.IsZero() {
		r.watch.quietUntil = time.Now().Add(tick)
	} else if time.Now().After(r.watch.quietUntil) {
		r.display.Show(status.Fraction, text)
	}
	if time.Since(r.watch.published) < statusInterval-tick/2 && len(workers) == r.watch.workers {
		return
	}
	r.watch.published, r.watch.workers = time.Now(), len(workers)
	r.tolerate(r.folder.WriteStatus(status))
}

func (r *run) status(state folder.State) folder.Status {
	p, now := r.scheduler.Progress(mostOpenListed), time.Now()
	status := folder.Status{
		State: state, Updated: timestamp(), Fraction: 1,
		Points: p.Points, PointsEnded: p.Ended, PointsFailed: len(r.scheduler.Failures()), Shards: p.Shards,
		PacketsPerSecond: r.watch.packets.Observe(now, float64(r.manifest.Cost.Packets)),
	}
	if p.SecondsLeft > 0 {
		status.Fraction = p.Seconds / (p.Seconds + p.SecondsLeft)
	}
	if pace := r.watch.work.Observe(now, p.Seconds); pace > 0 {
		status.SecondsLeft = p.SecondsLeft / pace
	}
	if r.MaxTime > 0 && state == folder.StateRunning {
		status.SecondsToLimit = max(0, (r.MaxTime - now.Sub(r.began)).Seconds())
	}
	for _, best := range p.Best {
		status.Best = append(status.Best, folder.Best{Sweep: best.Sweep.Name, Label: best.Text})
	}
	for _, open := range p.Open {
		status.Open = append(status.Open, folder.OpenPoint{
			Sweep: open.Sweep.Name, Label: label(open.Sweep, open.Scenario), Shards: open.Shards,
		})
	}
	return status
}
