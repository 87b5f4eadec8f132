package queue

import (
	"cmp"
	"encoding/json"
	"maps"
	"slices"
	"sync"
	"time"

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
}

// UsableSlots counts the slots of those workers that have this model version.
func UsableSlots(workers []Worker) (slots int) {
	for _, w := range workers {
		if w.ModelVersion == model.Version {
			slots += w.Slots
		}
	}
	return slots
}

// A roster holds the workers that have lately answered an announcement.
type roster struct {
	mu    sync.Mutex
	heard map[string]sighting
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
		r.heard = map[string]sighting{}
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
		workers = append(workers, s.Worker)
	}
	slices.SortFunc(workers, func(a, b Worker) int { return cmp.Compare(a.Name, b.Name) })
	return workers
}

// anyIdle reports whether a worker that could take our tasks is asking for one.
func (r *roster) anyIdle() bool {
	return slices.ContainsFunc(r.present(), func(s sighting) bool { return s.Idle && s.ModelVersion == model.Version })
}

// holding returns how many of our tasks the workers say they have.
func (r *roster) holding() (tasks int) {
	for _, s := range r.present() {
		tasks += s.Holding
	}
	return tasks
}
