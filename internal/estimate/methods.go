package estimate

import (
	"context"
	"math"
	"slices"
	"strings"

	"github.com/fivenines/fivenines/internal/base/portable"
	"github.com/fivenines/fivenines/internal/point/metric"
	"github.com/fivenines/fivenines/internal/point/shard"
	"github.com/fivenines/fivenines/model"
)

// aimFor names the aim of splitting that sharpens a metric, or is empty if none does.
func aimFor(name string) string {
	switch name {
	case metric.PerUser, metric.WorstUserLoss, metric.UsersSatisfied:
		return metric.PerUser
	case metric.DelayTail, metric.PowerTail:
		return name
	}
	if q := quantityOf(name); len(q.aims) > 0 {
		return q.aims[0]
	}
	return ""
}

// detailsFor names the group of [model.Details] that each optional metric needs.
var detailsFor = map[string]string{
	metric.PacketLossNear: "zones", metric.PacketLossMid: "zones", metric.PacketLossFar: "zones",
	metric.PerUser: "users", metric.WorstUserLoss: "users", metric.UsersSatisfied: "users",
	metric.PowerLimitedRate: "limited", metric.DelayTail: "delays", metric.PowerTail: "powers",
}

// method returns how an estimator is to run this point, before its warm-up is measured.
func (t *Tracker) method(estimator model.Estimator) shard.Method {
	var details []string
	for _, name := range t.rule.Measure {
		details = append(details, detailsFor[name])
	}
	m := shard.Method{Estimator: estimator, Revision: shard.CurrentRevision(t.scenario, estimator), Details: shard.Join(details)}
	if estimator == model.Splitting {
		m.Aims, m.Depth = shard.Join(t.aims), t.depth()
	}
	return m
}

// chooseAims takes the rule's metrics, or without any the three that rare events
// matter most to, and whatever else the sweep measures.
func (t *Tracker) chooseAims() (aims []string) {
	names := slices.Clone(t.rule.Measure)
	for _, l := range t.lines {
		names = append(names, l.metric)
	}
	if len(t.lines) == 0 {
		names = append(names, metric.PowerMW, metric.AvailabilityOutage, metric.PacketLoss)
	}
	v := view{Tracker: t, series: &series{}}
	for _, name := range names {
		if aim := aimFor(name); aim != "" && !v.impossible(name) && (name != metric.FadeDropRate || t.facts.FadeDrop > 0) {
			aims = append(aims, aim)
		}
	}
	// Counting cannot use a survey that had foresight, as that hides the rare losses.
	if t.facts.UnevenLoss && t.rule.Estimator != model.Plain && slices.ContainsFunc(aims, func(aim string) bool { return strings.Contains(aim, "_loss") }) {
		aims = append(aims, foresight)
	}
	return aims
}

// foresight is the aim of counting losses before they happen.
const foresight = "foresight"

// depth is how far splitting must reach for outages and drops if the rule is content
// with knowing that they are under some limit. It is otherwise 0.
func (t *Tracker) depth() int {
	const beyondTheLimit = 3 // powers of ten
	least := 1.0
	for _, l := range t.lines {
		if l.metric == metric.AvailabilityOutage || l.metric == metric.DropRate {
			least = min(least, l.enough)
		}
	}
	if least <= 0 || least == 1 || math.IsInf(t.facts.MostDropsPerOutage, 1) && slices.Contains(t.aims, metric.DropRate) {
		return 0
	}
	return min(int(math.Ceil(-portable.Log(least)/math.Ln10-1e-9))+beyondTheLimit, 100)
}

const usualSplittingWarmUp = 20

// settle measures the warm-up of a series. If the policy fails, the first shard will say how.
func (t *Tracker) settle(s *series) {
	s.settling = model.Settling{Settled: true}
	if t.rough {
		if s.splits() {
			s.settling.WarmUp = usualSplittingWarmUp
		}
	} else if sim, err := model.New(t.scenario); err == nil {
		if settling, err := sim.Settling(context.Background(), s.method.Estimator); err == nil {
			s.settling = settling
		}
	}
	s.method.WarmUp = s.settling.WarmUp
}
