package estimate

import (
	"math"
	"slices"

	"github.com/fivenines/fivenines/internal/point/shard"
	"github.com/fivenines/fivenines/model"
)

// onlySplittingServes holds where no survey can say what counting would miss: a
// rare user or alarm spoils a whole replication at once, or losses are foreseen.
func (t *Tracker) onlySplittingServes() bool {
	const phasesToCount = 32000
	return slices.Contains(t.aims, foresight) || t.facts.HasShadowing || t.facts.AlarmRate > 0 && t.facts.AlarmRate*phasesToCount < alarmsToSee
}

func (t *Tracker) surveying() bool { return !t.chosen && t.active == t.split }

// choose goes on counting for as long as that looks cheaper than a survey by
// splitting. After the survey it prefers counting, whose shards serve any rule,
// unless splitting would meet the rule much sooner.
func (t *Tracker) choose() {
	const preference = 2
	if t.plain.total().Phases == 0 || !t.plain.settling.Settled {
		return
	}
	counting, fits := t.secondsNeeded(t.plain)
	if t.split == nil {
		if (!fits || counting > t.surveySeconds()) && (t.rule.Estimator == "" || t.surveyHelpsCounting()) {
			t.split = t.newSeries(model.Splitting)
			t.active = t.split
		}
		return
	}
	t.active = t.plain
	if t.rule.Estimator == model.Plain {
		t.chosen = true
		return
	}
	splitting, splittingFits := t.secondsNeeded(t.split)
	// So short a survey may not show what splitting can do, but counting cannot do it.
	hopeless := !fits && math.IsInf(t.growthNeeded(t.plain, t.growthAllowed(t.plain)), 1) && t.view(t.plain, 1).missesEvents()
	if counting > preference*splitting || !fits && splittingFits || hopeless {
		t.active, t.chosen = t.split, true
	}
}

func (t *Tracker) surveyHelpsCounting() bool {
	return slices.ContainsFunc(t.lines, func(l line) bool { return quantityOf(l.metric).sizes != "" })
}

// surveySeconds is about what a survey costs, with its pilot run.
func (t *Tracker) surveySeconds() float64 {
	const replications = 50
	return replications * shard.ReplicationSeconds(t.scenario, shard.Method{Estimator: model.Splitting, WarmUp: usualSplittingWarmUp})
}

// secondsNeeded forecasts the nominal CPU time in which a series would meet the
// rule, and whether it would within the budget. The forecast is rough, so it must
// do so with room to spare.
func (t *Tracker) secondsNeeded(s *series) (seconds float64, fits bool) {
	const farthest = 1e9
	total, growth := s.total(), 1.0
	if !t.view(s, 1).ruleMet() {
		growth = t.growthNeeded(s, farthest)
	}
	each := shard.ReplicationSecondsWith(t.scenario, s.method, float64(total.BranchPhases)/float64(total.Phases))
	return growth * float64(total.Replications) * each, growth <= max(t.growthAllowed(s)/2, 1)
}

// missesEvents reports whether a metric of the rule rests on few events, or on none.
func (v view) missesEvents() bool {
	return slices.ContainsFunc(v.lines, func(l line) bool {
		result, ok := v.assess(l)
		return ok && aimFor(l.metric) != "" && (result.doubt != "" || result.margin() > result.value/2)
	})
}
