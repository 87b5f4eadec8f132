package estimate

import (
	"math"
	"slices"

	"github.com/fivenines/fivenines/internal/point/shard"
	"github.com/fivenines/fivenines/internal/point/survey"
	"github.com/fivenines/fivenines/model"
)

// A point starts by counting, whose shards serve any rule. It sends for a survey by another
// estimator once that looks cheaper than going on, and turns to the one that would meet the
// rule much sooner.

// preference is how much sooner that must be.
const preference = 2

// outlook is what a series would take to meet the rule.
type outlook struct {
	spent, seconds float64 // nominal CPU time so far, and in all
	fits           bool    // within the budget, with room to spare, since the forecast is rough
}

func (t *Tracker) outlookOf(s *series) outlook {
	const farthest = 1e9
	if s.outlook == nil {
		total, growth := s.total(), 1.0
		if !t.view(s, 1).ruleMet() {
			growth = t.growthNeeded(s, farthest)
		}
		spent := float64(total.Replications) * shard.ReplicationSecondsWith(t.scenario, s.method, float64(total.BranchPhases)/float64(total.Phases))
		s.outlook = &outlook{spent, growth * spent, growth <= max(t.growthAllowed(s)/2, 1)}
	}
	return *s.outlook
}

// first returns the estimator that a point starts with.
func (t *Tracker) first() model.Estimator {
	switch wanted := t.rule.Estimator; {
	case !t.fitsATape:
	case wanted == model.Subset, wanted == model.Splitting && !t.facts.Usual:
		return model.Subset
	case wanted == model.Splitting, wanted == "" && Adapts(t.rule) && t.foresees():
		return model.Splitting
	}
	return model.Plain
}

// choose comes after a shard that did not meet the rule, and after an errand.
func (t *Tracker) choose() {
	if !Adapts(t.rule) || len(t.aims) == 0 || !t.main.settling.Settled || t.rule.Estimator == model.Subset || t.hasNoMean() || !t.fitsATape {
		return
	}
	if t.sendForSurvey() || t.rule.Estimator == model.Plain {
		return
	}
	for _, rival := range []*series{t.split, t.subset} {
		if rival != nil && rival != t.main && t.surveyIsOver(rival) && rival.settling.Settled && t.prefers(rival) {
			t.main = rival
		}
	}
	if !t.main.is(model.Subset) && (t.subset == nil || !t.surveyIsOver(t.subset)) && t.subsetIsWorthATry() {
		t.send(model.Subset, false)
	}
}

// sendForSurvey starts a search that could vouch for the series, and reports whether it did.
func (t *Tracker) sendForSurvey() bool {
	now := t.outlookOf(t.main)
	worth := func(estimator model.Estimator, replications float64) bool {
		return !now.fits || now.seconds > t.errandSeconds(estimator, replications)
	}
	const usualSurvey = 24
	switch {
	case t.needsSubset && t.subset == nil && worth(model.Subset, 0):
		t.send(model.Subset, true)
	case t.main.is(model.Plain) && t.split == nil && t.facts.Usual && worth(model.Splitting, usualSurvey) && t.view(t.main, 1).mayBeSurveyed():
		t.send(model.Splitting, false)
	}
	return t.errand != nil
}

// mayBeSurveyed is false where only counting is allowed, and no survey would help it.
func (v view) mayBeSurveyed() bool {
	return v.rule.Estimator != model.Plain || slices.ContainsFunc(v.aims, func(aim string) bool { return v.surveysSizes(define(aim), quantityOf(define(aim))) })
}

func (t *Tracker) send(estimator model.Estimator, onlyPilot bool) {
	t.errand, t.onlyPilot = t.seriesUnder(estimator), onlyPilot
}

func (t *Tracker) errandIsOver() bool {
	return t.errand.task == "" && t.onlyPilot || t.surveyIsOver(t.errand)
}

// errandSeconds is about what a pilot and that many replications cost.
func (t *Tracker) errandSeconds(estimator model.Estimator, replications float64) float64 {
	m := shard.Method{Estimator: estimator, WarmUp: min(usualSplittingWarmUp, usualSplittingWarmUp*(t.facts.Rounds-1))}
	if s := t.subset; estimator == model.Subset && s != nil {
		return replications * shard.ReplicationSeconds(t.scenario, s.method)
	}
	return shard.ReplicationSeconds(t.scenario, m.Preparation(shard.Pilot)) + float64(replications*shard.ReplicationSeconds(t.scenario, m))
}

func (t *Tracker) prefers(rival *series) bool {
	now, other := t.outlookOf(t.main), t.outlookOf(rival)
	if now.seconds-now.spent > preference*(other.seconds-other.spent) && rival.shards < rival.limit || !now.fits && other.fits {
		return true
	}
	// So short a survey may not show what its estimator can do, but this one cannot do it.
	if now.fits || !math.IsInf(t.growthNeeded(t.main, t.growthAllowed(t.main)), 1) || !t.view(t.main, 1).missesEvents() {
		return false
	}
	if rival.is(model.Subset) {
		return t.isBlind() || t.main.is(model.Plain) && !t.facts.Usual
	}
	return t.main.is(model.Plain)
}

// isBlind reports whether much of some aim comes from where only subset simulation goes.
func (t *Tracker) isBlind() bool {
	const much, usualTrials = 0.1, 1000
	found := t.subsetSurvey()
	return found != nil && slices.ContainsFunc(t.aims, func(name string) bool {
		aim := found.Aims[name]
		return aim.NoVariance || survey.Unseen(aim.Lasting, usualTrials)+survey.Unseen(aim.Passing, usualTrials) > much
	})
}

// subsetIsWorthATry holds once the main series has cost as much as a try, or cannot see the
// events, and has much more ahead of it.
func (t *Tracker) subsetIsWorthATry() bool {
	const usualSurvey, muchMore = 12, 8
	now, try := t.outlookOf(t.main), t.errandSeconds(model.Subset, usualSurvey)
	if now.fits && now.seconds < muchMore*try {
		return false
	}
	return t.isBlind() || !t.facts.Usual || (now.spent > try || t.main.shards >= t.main.limit) && t.view(t.main, 1).missesEvents()
}

// missesEvents reports whether a metric of the rule rests on few events, or on none.
func (v view) missesEvents() bool {
	return slices.ContainsFunc(v.lines, func(l line) bool {
		result, ok := v.assess(l)
		return ok && l.metric.Aim() != "" && !v.holds(l, result) && (result.doubt != "" || result.Margin() > result.Value/2)
	})
}
