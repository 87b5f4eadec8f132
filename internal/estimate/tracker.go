package estimate

import (
	"slices"

	"github.com/fivenines/fivenines/internal/point/certain"
	"github.com/fivenines/fivenines/internal/point/shard"
	"github.com/fivenines/fivenines/model"
	"github.com/fivenines/fivenines/sweep"
)

// Tracker follows one point under one rule. It takes shards in the order that it
// names them, and all that it says is a pure function of those taken so far.
type Tracker struct {
	scenario model.Scenario
	facts    certain.Facts
	rule     sweep.Rule
	lines    []line
	aims     []string
	z        float64
	compared bool
	rough    bool // nothing is simulated, so warm-ups are guesses

	// Either is nil until it is needed. While plain is the active one, split is its
	// survey: it shows how rare and how large the events are that counting has missed.
	plain, split *series
	active       *series // whose shard comes next
	chosen       bool    // the active series is final
	horizon      int     // 0 until it is asked for
	stop         StopReason
}

// NewTracker starts on a valid scenario. It simulates a little, to measure the warm-up.
func NewTracker(s model.Scenario, rule sweep.Rule) *Tracker { return newTracker(s, rule, false) }

// Foresee is [NewTracker] for telling the cost of a point. It simulates nothing, and must take no shards.
func Foresee(s model.Scenario, rule sweep.Rule) *Tracker { return newTracker(s, rule, true) }

func newTracker(s model.Scenario, rule sweep.Rule, rough bool) *Tracker {
	t := &Tracker{rough: rough, scenario: s, facts: certain.Of(s), rule: rule, lines: linesOf(rule), z: normalQuantile(rule.Confidence)}
	t.aims = t.chooseAims()
	t.chosen = !Adapts(rule) || len(t.aims) == 0
	if rule.Estimator == model.Splitting || rule.Estimator == "" && !t.chosen && t.onlySplittingServes() {
		t.split = t.newSeries(model.Splitting)
		t.active, t.chosen = t.split, true
	} else {
		t.plain = t.newSeries(model.Plain)
		t.active = t.plain
	}
	return t
}

// Adapts reports whether a rule can stop a point before its budget.
func Adapts(rule sweep.Rule) bool { return len(rule.Precision)+len(rule.Require) > 0 }

// Budget is the most phases that a point may measure under one estimator.
func Budget(s model.Scenario, rule sweep.Rule) int64 {
	const withRule, withoutRule, nomaDivisor = 1e8, 1e6, 10 // NOMA's phases cost more
	if rule.Phases > 0 {
		return rule.Phases
	}
	budget := int64(withoutRule)
	if Adapts(rule) {
		budget = withRule
	}
	if s.Capacity() > s.Blocks {
		budget /= nomaDivisor
	}
	return budget
}

// Next names the shard that [Tracker.Add] takes next. The method may change, and
// the index then goes on where that method left off.
func (t *Tracker) Next() (method shard.Method, index int) { return t.active.method, t.active.shards }

// Limit is the budget in shards of that method: none at or past it is ever needed.
func (t *Tracker) Limit() int {
	if t.surveying() { // and none beyond the survey is worth a guess
		return t.Horizon()
	}
	return t.active.limit
}

// Done reports whether the point has stopped.
func (t *Tracker) Done() bool { return t.stop != "" }

// Add takes the rows of the shard that [Tracker.Next] named.
func (t *Tracker) Add(rows []shard.Row) {
	t.active.add(rows)
	t.horizon = 0
	if t.surveying() && !t.surveyIsOver() && t.split.shards < t.split.limit {
		return
	}
	if !t.chosen && (t.surveying() || t.judge() == "") {
		t.choose()
	}
	if !t.surveying() {
		t.stop = t.judge()
	}
}

// judge says why the active series should stop, if it should.
func (t *Tracker) judge() StopReason {
	v := t.view(t.active, 1)
	switch met := v.ruleMet(); {
	case met && slices.ContainsFunc(t.lines, func(l line) bool { return v.unanswerable(l) != "" }):
		return StopUndecidable
	case met && len(t.rule.Precision) > 0:
		return StopPrecision
	case met:
		return StopRequire
	case Adapts(t.rule) && !t.active.settling.Settled && t.enough(t.active, 1):
		return StopUnsettled
	case t.active.shards >= t.active.limit:
		return StopBudget
	}
	return ""
}
