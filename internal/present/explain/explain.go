// Package explain says how likely an event is, and what it is made of, from histories that lead to it.
package explain

import (
	"cmp"
	"context"
	"fmt"
	"maps"
	"math"
	"slices"
	"strconv"

	"github.com/fivenines/fivenines/internal/base/portable"
	"github.com/fivenines/fivenines/internal/point/certain"
	"github.com/fivenines/fivenines/internal/point/metric"
	"github.com/fivenines/fivenines/internal/point/shard"
	"github.com/fivenines/fivenines/internal/stats"
	"github.com/fivenines/fivenines/model"
)

// Events are the metrics that count them, by the names that users type.
var Events = map[string]string{
	"loss": metric.PacketLoss, "drop": metric.DropRate, "outage": metric.AvailabilityOutage,
	"service_failure": metric.ServiceFailureRate, "power": metric.PowerMW,
}

// Options say what to explain.
type Options struct {
	model.Question
	Confidence float64
	Seconds    float64 // the nominal CPU time after which the search ends
	Paths      int     // 0 for a summary
}

// Line is an estimate: of the event itself, of the share that one kind of history has in it, or of a queue's length.
type Line struct {
	Of       string  `json:"of"`
	Kind     string  `json:"kind"`
	Estimate float64 `json:"estimate"`
	Lower    float64 `json:"lower"`
	Upper    float64 `json:"upper"`
}

// Explanation is what a search found.
type Explanation struct {
	Event   Line
	Warning string
	Shares  []Line
	Queues  []Line
	// Paths are those that were asked for, or else one typical history.
	Paths []model.History
}

// search is the replications so far.
type search struct {
	Options
	scenario model.Scenario
	stories  [][]*story // by replication
	bottoms  []float64
}

// Explain returns [model.ErrNotFound] in place of anything that it did not find.
func Explain(ctx context.Context, s model.Scenario, o Options) (*Explanation, error) {
	const leastReplications, usualReplications, mostReplications, precision = 8, 24, 256, 0.2
	simulator, err := model.New(s)
	if err != nil {
		return nil, err
	}
	m, _ := metric.Named(o.Metric)
	if facts := certain.Of(s); facts.Load == 0 || len(m.Causes) == 1 && facts.Most[m.Causes[0]] == 0 {
		return nil, fmt.Errorf("%w: it cannot occur at this point", model.ErrNotFound)
	}
	x, err := simulator.NewExplainer(ctx, o.Question)
	if err != nil {
		return nil, err
	}
	episode := shard.ReplicationSeconds(s, shard.Method{Estimator: model.Subset, WarmUp: x.Batch.WarmUp, Episodes: 1})
	x.Batch.Episodes = min(x.Batch.Episodes, max(int(o.Seconds/episode/usualReplications), 128))
	found := &search{Options: o, scenario: s}
	for n := 1; n <= mostReplications; n++ {
		if err := found.replicate(ctx, x); err != nil {
			return nil, err
		}
		event := found.event()
		if n >= leastReplications && float64(n*x.Batch.Episodes)*episode > o.Seconds || n >= 2*usualReplications && event.Upper-event.Estimate < precision*event.Estimate {
			break
		}
	}
	e := found.summary(x)
	if e.Event.Estimate == 0 {
		return nil, model.ErrNotFound
	}
	if o.Paths > 0 {
		const fewestSteps, mostSteps, shareOfTheTime = 50, 600, 0.4
		e.Paths, err = x.Paths(ctx, o.Paths, int(min(max(shareOfTheTime*o.Seconds/episode/float64(o.Paths), fewestSteps), mostSteps)))
	}
	return e, err
}

func (s *search) replicate(ctx context.Context, x *model.Explainer) error {
	histories, bottom, err := x.Replicate(ctx)
	var stories []*story
	for i := range histories {
		stories = append(stories, newStory(&histories[i], &s.scenario))
	}
	s.stories, s.bottoms = append(s.stories, stories), append(s.bottoms, bottom)
	return err
}

// sums adds up a value of each story, with its weight, in each replication.
func (s *search) sums(value func(*story) float64) []float64 {
	sums := make([]float64, len(s.stories))
	for i, stories := range s.stories {
		for _, st := range stories {
			sums[i] += st.Weight * value(st)
		}
	}
	return sums
}

func each(*story) float64 { return 1 }

// ratio allows for one more unseen story that would move it by up to that much of the whole.
func (s *search) ratio(top, bottom []float64, unseen float64) (Line, stats.Fit) {
	f := stats.Sample{Top: top, Bottom: bottom, Size: slices.Repeat([]float64{1}, len(top))}.Fit()
	f.Caution = 2
	v := f.Interval(stats.NormalQuantile(s.Confidence), unseen, unseen)
	return Line{Estimate: v.Value, Lower: v.Lower, Upper: v.Upper}, f
}

func (s *search) event() Line {
	line, _ := s.ratio(s.sums(each), s.bottoms, 0)
	return line
}

func (s *search) summary(x *model.Explainer) *Explanation {
	const fewEvents, pilotError = 10, 1000
	weights, e := s.sums(each), &Explanation{}
	var fit stats.Fit
	if e.Event, fit = s.ratio(weights, s.bottoms, 0); !(e.Event.Estimate > 0) {
		return &Explanation{}
	}
	switch traits := s.scenario.Traits(); {
	case x.NoMean:
		e.Warning = "the rarest packets cost so much that the mean may be infinite"
	case fit.RestsOnAHandful() || fit.Events() < fewEvents:
		e.Warning = "it rests on a handful of histories, and the truth may be higher; raise --effort"
	case traits.Opaque || s.Metric != metric.PowerMW && pilotError*x.Unreached > e.Event.Estimate:
		e.Warning = "the search may not have followed every way through the policy; a run with a precision allows for that"
	}
	if e.Event.Of, e.Event.Kind = "event", s.Metric; s.Metric == metric.PowerMW {
		noise := portable.FromDecibels(s.scenario.NoiseDBm)
		e.Event.Estimate, e.Event.Lower, e.Event.Upper = e.Event.Estimate*noise, e.Event.Lower*noise, e.Event.Upper*noise
	}
	all := slices.Concat(s.stories...)
	// The stories of one replication may all come from a few.
	unseen := 1 / (4 * min(fit.Events(), float64(len(weights))))
	for _, f := range features {
		if f.name != "cause" || s.Metric != metric.PowerMW {
			e.Shares = append(e.Shares, s.shares(f, all, weights, unseen)...)
		}
	}
	for before := s.scenario.Rounds(); before >= 0; before-- {
		line, _ := s.ratio(s.sums(func(st *story) float64 { return st.queue(before) }), weights, 0)
		line.Of, line.Kind = "queue", strconv.Itoa(-before)
		e.Queues = append(e.Queues, line)
	}
	e.Paths = []model.History{*typical(all, e).History}
	return e
}

func (s *search) shares(f feature, all []*story, weights []float64, unseen float64) (lines []Line) {
	kinds := map[*story]string{}
	for _, st := range all {
		kinds[st] = f.kind(st)
	}
	for _, kind := range slices.Compact(slices.Sorted(maps.Values(kinds))) {
		line, _ := s.ratio(s.sums(func(st *story) float64 { return map[bool]float64{true: 1}[kinds[st] == kind] }), weights, unseen)
		if line.Of, line.Kind, line.Upper = f.name, kind, min(line.Upper, 1); kind != "" {
			lines = append(lines, line)
		}
	}
	slices.SortStableFunc(lines, func(a, b Line) int { return cmp.Compare(b.Estimate, a.Estimate) })
	return lines
}

// typical has the commonest history, and among those the queues that lie nearest to their means.
func typical(all []*story, e *Explanation) *story {
	history := features[slices.IndexFunc(features, func(f feature) bool { return f.name == "history" })]
	commonest := e.Shares[slices.IndexFunc(e.Shares, func(l Line) bool { return l.Of == history.name })].Kind
	oddness := func(st *story) (odd float64) {
		for i, queue := range e.Queues {
			odd += math.Abs(st.queue(len(e.Queues)-1-i) - queue.Estimate)
		}
		return odd
	}
	return slices.MinFunc(slices.DeleteFunc(all, func(st *story) bool { return history.kind(st) != commonest }), func(a, b *story) int {
		return cmp.Compare(oddness(a), oddness(b))
	})
}
