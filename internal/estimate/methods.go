package estimate

import (
	"math"
	"slices"

	"github.com/fivenines/fivenines/internal/base/portable"
	"github.com/fivenines/fivenines/internal/point/metric"
	"github.com/fivenines/fivenines/internal/point/shard"
	"github.com/fivenines/fivenines/internal/point/survey"
	"github.com/fivenines/fivenines/model"
)

// usualSplittingWarmUp stands for one that has not been measured.
const usualSplittingWarmUp = 20

// methodFor returns how an estimator is to run this point, before it has been prepared.
func (t *Tracker) methodFor(estimator model.Estimator) shard.Method {
	var details []string
	for _, name := range t.rule.Measure {
		if group := define(name).Details; group != "" {
			details = append(details, group)
		}
	}
	if t.facts.HasRows {
		details = append(details, "curve")
	}
	m := shard.Method{Estimator: estimator, Revision: shard.CurrentRevision(t.scenario, estimator), Details: shard.Join(details), Look: t.rule.Look}
	if aims := t.aims; estimator != model.Plain {
		if estimator == model.Splitting && t.foresees() {
			aims = append(slices.Clone(aims), survey.Foresight)
		}
		m.Aims, m.Depth = shard.Join(aims), t.depth()
	}
	return m
}

// chooseAims takes the rule's metrics, or without any the three that rare events
// matter most to, and whatever else the sweep measures.
func (t *Tracker) chooseAims() (aims []string) {
	// What only a class's line asks for needs no search in the whole cell.
	names := slices.DeleteFunc(slices.Clone(t.rule.Measure), func(name string) bool {
		return slices.ContainsFunc(t.lines, func(l line) bool { whole, _ := metric.SplitClass(l.metric.Name); return whole == name })
	})
	for _, l := range t.lines {
		names = append(names, l.metric.Name)
	}
	if len(t.lines) == 0 {
		names = append(names, metric.PowerMW, metric.AvailabilityOutage, metric.PacketLoss)
	}
	for _, name := range names {
		if m := define(name); m.Aim() != "" && (m.Zone == metric.Anywhere || !t.facts.Zoneless) && !t.impossible(quantityOf(m)) && !slices.Contains(aims, m.Aim()) {
			aims = append(aims, m.Aim())
		}
	}
	return aims
}

func (t *Tracker) followsRuns() bool {
	return slices.ContainsFunc(t.rule.Measure, func(name string) bool { return define(name).Has(metric.InRow) })
}

// foresees reports whether splitting is to count losses before they happen. That hides the rare
// ones from a survey, so counting cannot use it.
func (t *Tracker) foresees() bool {
	return t.facts.UnevenLoss && t.rule.Estimator != model.Plain && slices.ContainsFunc(t.aims, func(aim string) bool {
		return define(aim).Has(metric.Undecoded) && !metric.IsTable(aim)
	})
}

// depth is how far a search must reach for outages and drops if the rule is content
// with knowing that they are under some limit. It is otherwise 0.
func (t *Tracker) depth() int {
	const beyondTheLimit = 3 // powers of ten
	least := 1.0
	for _, l := range t.lines {
		if len(l.metric.Causes) == 1 && l.metric.Has(metric.Outage, metric.Dropped) {
			least = min(least, l.enough)
		}
	}
	if least <= 0 || least == 1 {
		return 0
	}
	return min(int(math.Ceil(-portable.Log(least)/math.Ln10-1e-9))+beyondTheLimit, 100)
}
