package queue

import (
	"cmp"
	"encoding/json"
	"fmt"
	"maps"
	"os"
	"slices"
	"sync"
	"time"

	"github.com/fivenines/fivenines/internal/point/shard"
	"github.com/fivenines/fivenines/model"
)

// MaxSlots bounds the shards that one worker runs at once.
const MaxSlots = 1 << 14

// A Worker is a process that serves the broker's campaigns. Its Name comes from
// the network: escape it before printing it.
type Worker struct {
	Name         string `json:"name"`
	Slots        int    `json:"slots"`
	ModelVersion int    `json:"model_version"`
	Trouble      string `json:"trouble,omitempty"` // why it gets no tasks, or cannot return them
	Cut          bool   `json:"cut,omitempty"`     // it cannot reach the campaign's stream
	FirstRelease bool   `json:"-"`
	// Signature is on each of its replies: its name, and what tells it from others of that name. Older releases have none.
	Signature string `json:"signature,omitempty"`
}

// Usable reports whether the worker can take any of a campaign's tasks.
func (w Worker) Usable() bool { return w.ModelVersion == model.Version && !w.Cut }

// UsableSlots counts the slots of the usable workers.
func UsableSlots(workers []Worker) (slots int) {
	for _, w := range workers {
		if w.Usable() {
			slots += w.Slots
		}
	}
	return slots
}

// A roster holds the workers that have lately answered an announcement.
type roster struct {
	mu        sync.Mutex
	heard     map[string]sighting
	barred    []string
	abandoned map[string]float64 // by ID, of those that have left too
}

type sighting struct {
	presence
	expires time.Time
}

func (r *roster) hear(data []byte, lifetime time.Duration) {
	var p presence
	if json.Unmarshal(data, &p) != nil || p.Slots < 1 || p.Slots > MaxSlots {
		return
	}
	r.mu.Lock()
	defer r.mu.Unlock()
	if r.heard == nil {
		r.heard, r.abandoned = map[string]sighting{}, map[string]float64{}
	}
	if p.Abandoned > r.abandoned[p.ID] && p.Abandoned < mostSeconds {
		r.abandoned[p.ID] = p.Abandoned
	}
	if slices.Contains(r.barred, cmp.Or(p.Signature, Unsigned)) {
		p.Trouble, p.Cut = barredTrouble, true
	}
	if r.heard[p.ID] = (sighting{p, time.Now().Add(lifetime)}); p.Gone {
		delete(r.heard, p.ID)
	}
}

func (r *roster) present() []sighting {
	r.mu.Lock()
	defer r.mu.Unlock()
	now := time.Now()
	maps.DeleteFunc(r.heard, func(_ string, s sighting) bool { return now.After(s.expires) })
	return slices.Collect(maps.Values(r.heard))
}

func (r *roster) workers() []Worker {
	var workers []Worker
	for _, s := range r.present() {
		s.FirstRelease = s.Leaves == nil
		workers = append(workers, s.Worker)
	}
	slices.SortFunc(workers, func(a, b Worker) int { return cmp.Compare(a.Name, b.Name) })
	return workers
}

func (r *roster) usable() []sighting {
	return slices.DeleteFunc(r.present(), func(s sighting) bool { return !s.Usable() })
}

// anyIdle reports whether a worker that could take a lane's tasks is asking for one.
func (r *roster) anyIdle(lane shard.Needs) bool {
	return slices.ContainsFunc(r.usable(), func(s sighting) bool { return s.Idle && !s.leaves(lane) })
}

// holding returns how many of our tasks the workers say they have.
func (r *roster) holding() (tasks int) {
	for _, s := range r.present() {
		tasks += s.Holding
	}
	return tasks
}

// NameOfThisProcess is a worker's usual name.
func NameOfThisProcess() string {
	host, _ := os.Hostname() // the name is only for display
	return fmt.Sprintf("%s-%d", host, os.Getpid())
}
