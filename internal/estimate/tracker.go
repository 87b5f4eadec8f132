package estimate

import (
	"sync"

	"github.com/fivenines/fivenines/internal/point/outlook"
	"github.com/fivenines/fivenines/internal/point/shard"
	"github.com/fivenines/fivenines/model"
	"github.com/fivenines/fivenines/sweep"
)

// The default budgets, in phases. NOMA gets a tenth, since its phases cost more.
const (
	budgetWithRule    = 1e8
	budgetWithoutRule = 1e6
	nomaBudgetDivisor = 10
)

// Tracker follows one point under one rule. It takes shards in index order, and
// all that it says is a pure function of those taken so far.
type Tracker struct {
	scenario   model.Scenario
	rule       sweep.Rule
	z          float64
	congestion outlook.Congestion
	outlook    func() outlook.Outlook

	estimator model.Estimator
	chosen    bool // the estimator is final
	units     units
	shards    int
	limit     int
	horizon   int      // 0 until it is asked for
	pilot     *Summary // of the plain shards, shown while splitting has too few of its own
	stop      StopReason
}

// NewTracker starts on a valid scenario.
func NewTracker(s model.Scenario, rule sweep.Rule) *Tracker {
	t := &Tracker{
		scenario: s, rule: rule, z: normalQuantile(rule.Confidence), congestion: outlook.NewCongestion(s),
		chosen: rule.Estimator != "" || !Adapts(rule),
	}
	t.outlook = sync.OnceValue(func() outlook.Outlook { return outlook.New(s, t.congestion.DropBurst) })
	if rule.Estimator == model.Splitting {
		t.startOver(model.Splitting)
	} else {
		t.startOver(model.Plain)
	}
	return t
}

// Adapts reports whether a rule can stop a point before its budget.
func Adapts(rule sweep.Rule) bool { return len(rule.Precision)+len(rule.Require) > 0 }

func (t *Tracker) startOver(estimator model.Estimator) {
	t.estimator, t.units, t.shards = estimator, units{}, 0
	t.limit = t.shardsFor(t.budget())
}

func (t *Tracker) budget() int64 {
	if t.rule.Phases > 0 {
		return t.rule.Phases
	}
	budget := int64(budgetWithoutRule)
	if Adapts(t.rule) {
		budget = budgetWithRule
	}
	if t.scenario.Access != model.OMA {
		budget /= nomaBudgetDivisor
	}
	return budget
}

func (t *Tracker) shardsFor(phases int64) int {
	return shard.NewSeries(t.scenario, t.estimator).ShardsFor(phases)
}

// Next names the shard that [Tracker.Add] takes next. The estimator may change
// once, from plain to splitting, and the index then starts again from 0.
func (t *Tracker) Next() (method shard.Method, index int) {
	return shard.Method{Estimator: t.estimator}, t.shards
}

// Limit is the budget in shards: none at or past it is ever needed.
func (t *Tracker) Limit() int { return t.limit }

// Done reports whether the point has stopped.
func (t *Tracker) Done() bool { return t.stop != "" }

// Add takes the rows of the shard that [Tracker.Next] named.
func (t *Tracker) Add(rows []shard.Row) {
	for _, row := range rows {
		t.units.add(row.Sums)
	}
	t.shards++
	t.horizon = 0
	switch met := t.ruleMet(1); {
	case met && len(t.rule.Precision) > 0:
		t.stop = StopPrecision
	case met:
		t.stop = StopRequire
	case t.shards >= t.limit:
		t.stop = StopBudget
	case !t.chosen && t.units.total.Replications >= leastReplications:
		t.chosen = true
		if t.needsSplitting() {
			t.pilot = new(t.Summary())
			t.startOver(model.Splitting)
		}
	case t.units.total.Replications >= leastReplications:
		t.pilot = nil
	}
}
