package schedule

import (
	"github.com/fivenines/fivenines/internal/estimate"
	"github.com/fivenines/fivenines/internal/point/shard"
	"github.com/fivenines/fivenines/model"
	"github.com/fivenines/fivenines/sweep"
)

// tracker is [estimate.Tracker], which tests replace with a scripted one.
type tracker interface {
	Next() (shard.Method, int)
	Plan() []float64
	Horizon() int
	Limit() int
	Add([]shard.Row)
	Done() bool
	Summary() estimate.Summary
	PrepareComparison()
	Profile() *estimate.Profile
}

func newEstimateTracker(s model.Scenario, rule sweep.Rule) tracker {
	return estimate.NewTracker(s, rule)
}

// job is one point of one sweep. Its shards below index are counted, and those
// from index up to issued are either requested or held.
type job struct {
	group   *group
	point   *sweep.Point
	probe   float64 // its key, in a search
	tracker tracker // nil once the job has ended
	summary estimate.Summary
	profile *estimate.Profile // of a compared point that has ended

	method         shard.Method
	plan           []float64
	index, issued  int
	horizon, limit int
	held           map[int]arrival

	shards   int     // counted, under both estimators
	seconds  float64 // nominal CPU time of the counted shards
	effort   float64 // the same, and of those issued
	forecast float64 // nominal CPU time from index to horizon; negative when stale
	position int     // in the heap, or -1
}

// arrival is a shard that came back: its rows, or else why it was given up.
type arrival struct {
	rows    []shard.Row
	failure string
}

func (j *job) key(index int) key { return key{j.point.ID, j.method, index} }

func (j *job) speculative() bool { return j.issued >= j.horizon }

func (j *job) hold(index int, a arrival) {
	if j.held == nil {
		j.held = map[int]arrival{}
	}
	j.held[index] = a
}

// follow takes over what the tracker wants next.
func (j *job) follow() {
	j.method, j.index = j.tracker.Next()
	j.plan = j.tracker.Plan()
	j.horizon, j.limit, j.forecast = j.tracker.Horizon(), j.tracker.Limit(), -1
}

func (j *job) currentSummary() estimate.Summary {
	if j.tracker == nil {
		return j.summary
	}
	return j.tracker.Summary()
}

func (j *job) currentProfile() *estimate.Profile {
	if j.tracker == nil {
		return j.profile
	}
	return j.tracker.Profile()
}

// jobHeap puts shards that are probably needed first, and among them the job
// that has had the least effort, which spreads precision over all points.
type jobHeap []*job

func (h jobHeap) Len() int { return len(h) }

func (h jobHeap) Less(a, b int) bool {
	x, y := h[a], h[b]
	switch {
	case x.speculative() != y.speculative():
		return y.speculative()
	case x.effort != y.effort:
		return x.effort < y.effort
	}
	return x.group.order < y.group.order
}

func (h jobHeap) Swap(a, b int) {
	h[a], h[b] = h[b], h[a]
	h[a].position, h[b].position = a, b
}

func (h *jobHeap) Push(x any) {
	j := x.(*job)
	j.position = len(*h)
	*h = append(*h, j)
}

func (h *jobHeap) Pop() any {
	j := (*h)[len(*h)-1]
	*h = (*h)[:len(*h)-1]
	j.position = -1
	return j
}
